"""Where a typed word or number may have been cut into several words."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import TypeAlias

from lmdesk.query.regrouping import Span

# Whether what lies between two places may be one of the pieces.
MayCut: TypeAlias = Callable[[int, int], bool]
SHORTEST_GROUPED = 4
_LONG_NUMBER, _CODE_DIGITS = 10, 4
_SHORTEST_HALF = 3
_LONGEST_SPELLED = 12
_PARTICLES = ("in", "up", "on", "out", "off")
_ARTICLES = ("a", "an", "the")


def spans_of(words: Sequence[str]) -> frozenset[Span]:
    return frozenset(pairwise(accumulate(map(len, words), initial=0)))


def anywhere(word: str) -> MayCut:
    """Into any words, as U.S.A. and van den Berg. No word takes in the article before it."""
    shortest = 1 if len(word) <= _LONGEST_SPELLED else 2

    def may_cut(start: int, stop: int) -> bool:
        is_article = start == 0 and word[:stop] in _ARTICLES and len(word) - stop >= _SHORTEST_HALF
        return shortest <= stop - start < len(word) and not is_article

    return may_cut


def in_halves(word: str, stop_list: frozenset[str]) -> MayCut:
    """Into two words that say something, or a verb and its particle."""

    def may_cut(start: int, stop: int) -> bool:
        half = word[start:stop]
        if (start == 0) == (stop == len(word)) or 0 < start < _SHORTEST_HALF:
            return False
        is_word = len(half) >= _SHORTEST_HALF and half not in stop_list
        return is_word or (start > 0 and half in _PARTICLES)

    return may_cut


def in_groups(text: str) -> MayCut:
    """Where letters meet digits; and a long number anywhere, though not into single digits."""
    digits = sum(map(str.isdecimal, text))

    def is_cut(at: int) -> bool:
        if at in (0, len(text)) or text[at - 1].isdecimal() != text[at].isdecimal():
            return True
        # Four digits are an amount in thousands, or else a year, which 20:24 is not.
        is_thousands = digits == SHORTEST_GROUPED and at == len(text) - 3
        return text[at].isdecimal() and (digits > SHORTEST_GROUPED or is_thousands)

    def may_cut(start: int, stop: int) -> bool:
        is_lone = stop - start == 1 and start > 0 and text[start - 1 : stop + 1].isdecimal()
        # As the 0 of the ISBN 978-0-306-40615-7, or the 1 of +353 1 234 5678.
        is_code = digits >= _LONG_NUMBER and stop <= _CODE_DIGITS
        return is_cut(start) and is_cut(stop) and not (is_lone and stop < len(text) and not is_code)

    return may_cut
