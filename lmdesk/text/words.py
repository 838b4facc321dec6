"""The definition of a word and of a sentence end. ``stream`` gives the same answer faster."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import regex

from lmdesk.text.folding import fold

LONGEST_WORD = 64
SENTENCE_END = "."
UNSPLIT = " "

_UNSPACED = (
    r"[[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{Hangul}"
    r"\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]&&[\p{L}\p{Nl}]]"
)
_SPACED = rf"[[\p{{L}}\p{{N}}]--{_UNSPACED}]"
# Marks, soft hyphens and joiners belong to their letters; the zero-width space separates.
_ATTACHED = r"[[\p{M}\p{Default_Ignorable_Code_Point}]--\u200b]"
_SYMBOL = r"[A-Za-zＡ-Ｚａ-ｚ](?:[+＋]{2}|[#＃])(?![A-Za-z])"
_SPACED_RUN = rf"{_SPACED}[{_SPACED}{_ATTACHED}]*"
_RUN = regex.compile(
    rf"(?P<symbol>{_SYMBOL})|(?P<spaced>{_SPACED_RUN})|(?:(?={_UNSPACED})(?P<character>\X))+",
    regex.VERSION1,
)
_FOLDED_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{N}\p{M}]*")

# Han, kana and Hangul characters that folding leaves as they are, one code point each.
_PLAIN = r"[\u4e00-\u9fa5\u3041-\u3096\u30a1-\u30fa\u30fc\uac00-\ud7a3]"
# A full stop that touches the next word, as in 4.2 or notes.txt, ends nothing.
_END = r"[.!?](?![\p{L}\p{N}])|\n\n|[。！？｡؟।॥]"


class Word(NamedTuple):
    """A folded word and the code points of the text that it came from."""

    text: str
    start: int
    end: int


def find_words(text: str, *, pairs_only: bool = False) -> Iterator[Word]:
    """The words of a text, in order.

    A script without spaces gives each character and each overlapping pair, so that one character
    can be searched too. A query asks for ``pairs_only``, which keeps just a lone character.
    """
    for run in _RUN.finditer(text):
        if run.lastgroup == "character":
            yield from _characters_and_pairs(text, run.spans("character"), pairs_only)
        elif run.lastgroup == "symbol" or run[0].isascii():
            yield Word(fold(run[0])[:LONGEST_WORD], *run.span())
        else:
            # Folding can bring out separators: ½ becomes 1⁄2.
            for part in _FOLDED_WORD.findall(fold(run[0])):
                yield Word(part[:LONGEST_WORD], *run.span())


def has_words(text: str) -> bool:
    return next(find_words(text), None) is not None


def words_and_ends(text: str) -> list[str]:
    """The words that ``find_words`` gives, without their places, and the ends of sentences.

    A run of plain unspaced characters is left whole, behind ``UNSPLIT``, to be split in bulk.
    """
    found: list[str] = []
    for plain, run in _run_or_end().findall(text):
        if plain:
            found.append(UNSPLIT + plain)
        elif not run:
            found.append(SENTENCE_END)
        elif run.isascii():
            found.append(run.lower()[:LONGEST_WORD])
        else:
            found += [word.text for word in find_words(run)]
    return found


@cache
def _run_or_end() -> regex.Pattern[str]:
    """It is slow to compile, and only indexing needs it."""
    return regex.compile(
        rf"({_PLAIN}++(?![{_UNSPACED}\p{{GCB=Extend}}\p{{GCB=SpacingMark}}\u200d]))"
        rf"|({_SYMBOL}|{_SPACED_RUN}|(?:(?={_UNSPACED})\X)+)|{_END}",
        regex.VERSION1,
    )


def _characters_and_pairs(
    text: str, spans: list[tuple[int, int]], pairs_only: bool
) -> Iterator[Word]:
    folded = (Word(fold(text[start:end])[:LONGEST_WORD], start, end) for start, end in spans)
    characters = [character for character in folded if character.text]
    for position, character in enumerate(characters):
        if not pairs_only or len(characters) == 1:
            yield character
        if position + 1 < len(characters):
            following = characters[position + 1]
            yield Word(character.text + following.text, character.start, following.end)
