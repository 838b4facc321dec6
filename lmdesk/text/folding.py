"""Reduces the spellings of a word to one: case, accents, ligatures, widths, soft hyphens."""

import unicodedata
from functools import lru_cache

import regex

# Only marks that writers treat as optional go. Indic vowel signs, the Japanese voicing marks and
# the breve of й make different letters, so they stay.
_OPTIONAL = regex.compile(
    r"(?<=[\p{Latin}\p{Greek}\p{N}])\p{M}+"
    r"|(?<=\p{Cyrillic})[\u0300\u0301]|(?<=е)\u0308"
    r"|(?<=[\p{Arabic}\p{Hebrew}\u0640])\p{M}+|\u0640"
)
_INVISIBLE = regex.compile(r"\p{Default_Ignorable_Code_Point}")
# Unicode does not decompose these, yet people type them without the stroke or the ligature.
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "ŀ": "l"}
)


def caseless(text: str) -> str:
    """Folded, but with its accents."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFKC", text.replace("\xad", "").casefold())


@lru_cache(maxsize=1 << 16)
def fold(word: str) -> str:
    if word.isascii():
        return word.lower()
    # Decompose first, because only then do letters such as 𝐀 have a lower case.
    lowered = unicodedata.normalize("NFKD", _INVISIBLE.sub("", word)).casefold()
    bare = _OPTIONAL.sub("", unicodedata.normalize("NFKD", lowered))
    return unicodedata.normalize("NFC", bare.translate(_PLAIN_LETTERS))
