"""The channel of the noisy-channel model: which words may have been meant, and how likely so.

No list of real slips is at hand to learn from, so the weights are set by the kind of slip.
"""

from itertools import pairwise, zip_longest

import regex

from lmdesk.ngrams.scripts import is_unspaced
from lmdesk.store.strings import StringTable

_LETTERS = regex.compile(r"[\p{L}\p{M}]+")
_KEYBOARD = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_CONFUSED = {frozenset(pair) for row in _KEYBOARD for pair in pairwise(row)} | {
    frozenset((one, other)) for one in "aeiouy" for other in "aeiouy"
}
# Relative to a slip that puts in one wrong letter out of all that there are.
_LEFT_OUT = 10
_SWAPPED_OR_DOUBLED = 20
_NEAR_MISS = 5
_AT_THE_START = 0.2
_SECOND_SLIP = 0.01


def is_spelled(word: str) -> bool:
    """Whether it can be misspelt. A number cannot, nor can one character of Chinese."""
    return word.isalpha() if word.isascii() else _is_letters(word) and not is_unspaced(word)


def near_words(words: StringTable, typed: str, edits: int) -> list[tuple[int, float]]:
    """The place of each word within so many edits, and the weight of typing it that way."""
    # Imported here because it is slow to load.
    from rapidfuzz.distance import OSA
    from rapidfuzz.process import extract

    likely = words.roughly_like(typed, edits)
    found = extract(
        typed, words.take(likely).to_list(), scorer=OSA.distance, score_cutoff=edits, limit=None
    )
    weighed = (
        (int(likely[at]), _slip_weight(word, typed) if distance == 1 else _two_slips(word, typed))
        for word, distance, at in found
        if distance
    )
    return [(place, weight) for place, weight in weighed if weight]


def _is_letters(word: str) -> bool:
    return _LETTERS.fullmatch(word) is not None


def _slip_weight(meant: str, typed: str) -> float:
    at = next(at for at, pair in enumerate(zip_longest(meant, typed)) if pair[0] != pair[1])
    longer = max(meant, typed, key=len)
    if len(meant) != len(typed):
        weight = _LEFT_OUT if longer == meant else 1
        if at > 0 and longer[at - 1] == longer[at]:
            weight = _SWAPPED_OR_DOUBLED
    elif meant[at + 1 :] != typed[at + 1 :]:
        weight = _SWAPPED_OR_DOUBLED
    else:
        weight = _NEAR_MISS if frozenset((meant[at], typed[at])) in _CONFUSED else 1
    return weight * (1 if at else _AT_THE_START)


def _two_slips(meant: str, typed: str) -> float:
    """Letters that are only moved, doubled or left out are likelier slips than foreign ones."""
    has_same_start = meant[0] == typed[0]
    if set(typed) <= set(meant):
        return _SECOND_SLIP * _LEFT_OUT * (1 if has_same_start else _AT_THE_START)
    # With another start as well it is simply another word, as “fifteen” is beside “sixteen”.
    return _SECOND_SLIP if has_same_start else 0
