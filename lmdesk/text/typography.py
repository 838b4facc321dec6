"""What a typed word has that no index keeps: its accents, and a sign beside it, as in $50."""

import re
import unicodedata
from typing import NamedTuple

from lmdesk.text.folding import caseless, fold
from lmdesk.text.words import Word

# What would make a word longer. A script without spaces begins a word of its own.
_LETTER = r"[^\W_\u0e00-\u0eff\u2e80-\U0010ffff]"


class Typography(NamedTuple):
    """A folded ``word``, and the pattern for it as it was typed."""

    word: str
    pattern: re.Pattern[str]

    def count_in(self, text: str) -> int:
        return len(self.pattern.findall(caseless(text)))


def typography_of(query: str, word: Word) -> Typography | None:
    """``None`` for a word that was typed plain, as most are."""
    written = query[word.start : word.end]
    sign, accented = _sign_beside(query, word), caseless(written)
    if fold(written) != word.text or (accented == word.text and not sign):
        return None
    # The word comes first, since a pattern that begins with letters is sought many times as fast.
    own = re.escape(accented)
    pattern = rf"{own}(?<!{_LETTER}{own})(?!{_LETTER})"
    if sign == "@":
        pattern += rf"(?<=@{own})"
    elif sign:
        # A unit stands on either side of its amount, perhaps with a space or after the cents.
        unit = re.escape(sign)
        pattern += rf"(?:(?<={unit}{own})|(?<={unit} {own})|(?=(?:[.,]\d+)* ?{unit}(?!\d)))"
    return Typography(word.text, re.compile(pattern))


def _sign_beside(query: str, word: Word) -> str:
    """An @ before a name, though not within an address, or a currency or per cent sign."""
    before, after = query[max(0, word.start - 2) : word.start], query[word.end : word.end + 3]
    if word.text.isdecimal():
        after = after.removeprefix(" ")
    if (before.endswith("@") or _is_unit(before[-1:])) and not before[:-1].isalnum():
        return caseless(before[-1])
    return caseless(after[0]) if _is_unit(after[:1]) and not after[1:2].isalnum() else ""


def _is_unit(character: str) -> bool:
    return character == "%" or (character != "" and unicodedata.category(character) == "Sc")
