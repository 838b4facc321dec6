"""Scripts without spaces. The index has their characters and pairs; a model counts characters."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from lmdesk.arrays import Flags
from lmdesk.store.strings import StringTable
from lmdesk.text.words import Word, find_words

# Thai is the first of these scripts in Unicode, and its UTF-8 begins with this byte.
_LOWEST_FIRST_BYTE = 0xE0


def is_unspaced(word: str) -> bool:
    return not word.isascii() and _stands_apart(word[0])


@cache
def _stands_apart(character: str) -> bool:
    return len(list(find_words(f"a{character}"))) > 1 and character.isalpha()


def unspaced_flags(words: StringTable) -> Flags:
    flags = np.zeros(len(words), np.bool_)
    likely = np.flatnonzero(words.text[words.offsets[:-1]] >= _LOWEST_FIRST_BYTE)
    initials, places = np.unique(np.array(words.take(likely).to_list(), "U1"), return_inverse=True)
    flags[likely] = np.array(list(map(is_unspaced, initials.tolist())), np.bool_)[places]
    return flags


def pair_flags(words: StringTable) -> Flags:
    """Which words are the overlapping pairs: both halves of a pair are always words too."""
    flags = unspaced_flags(words)
    unspaced = words.take(np.flatnonzero(flags)).to_list()
    known = set(unspaced)
    flags[flags] = [
        (word[1:] in known and word[0] in known)
        # A character may be several code points, as in Thai.
        or any(word[:at] in known and word[at:] in known for at in range(2, len(word)))
        for word in unspaced
    ]
    return flags


def single_words(text: str) -> list[Word]:
    """The words of a text, without the pairs."""
    kept: list[Word] = []
    for word in find_words(text):
        if not (kept and kept[-1].start == word.start and kept[-1].end < word.end):
            kept.append(word)
    return kept


def joined(words: Iterable[str]) -> str:
    text, was_unspaced = "", False
    for word in words:
        text += word if not text or (was_unspaced and is_unspaced(word)) else f" {word}"
        was_unspaced = is_unspaced(word)
    return text
