"""Whether a word is a part of a longer one, where no capital or digit shows the join.

It is judged on stems, which have lost the endings that only look like words: the stem of
“acceptable” holds no “table”.
"""

import re

SHORTEST_PART = 4
SHORTEST_NUMBER = 6
SHORTEST_GUESS = 3
_SHORTEST_REST = 3
# So many digits are not in the middle of another number by chance.
_SHORTEST_INNER_NUMBER = 8
# In these, any nouns may be written as one.
_COMPOUNDING = frozenset(
    {"german", "dutch", "swedish", "danish", "norwegian", "finnish", "hungarian", "estonian"}
)
_INFLECTIONS = frozenset({"", "e", "en", "n", "s", "es", "er"})
_PREFIXES = {
    *("anti", "circum", "contra", "counter", "extra", "hyper", "inter", "intra", "intro", "over"),
    *("para", "post", "retro", "semi", "super", "trans", "under"),
    *("com", "con", "dis", "mis", "non", "per", "pre", "pro", "sub", "sur"),
}
_SUFFIXES = (
    *("ment", "ness", "less", "ship", "hood", "ward", "wise"),
    *("ation", "ator", "iest", "ular"),
)
# Elsewhere, four letters open too many unrelated words: part in particular, port in portrait.
_REST_AFTER_SHORT_WORD = 8
# Three letters before a shorter word are too often chance: current, ostrich.
_WORD_AFTER_SHORT_REST = 7
_LETTERS = re.compile(r"[^\W\d_]+")


def search_key(stem: str, language: str) -> str:
    """What the stem of a compound surely holds. Stemmers cut more from a longer word."""
    return stem[: max(5, len(stem) - 3)] if language in _COMPOUNDING else stem


def is_part_of(term: str, word: str, stem: str, language: str) -> bool:
    """``term`` is the stem of the longer word, and ``stem`` that of ``word``."""
    key = search_key(stem, language)
    if word.isdecimal():
        is_inner = len(word) >= _SHORTEST_INNER_NUMBER and word in term
        return term != word and (is_inner or term.startswith(word) or term.endswith(word))
    start = term.find(key)
    if start < 0 or term == stem or not term.isalpha():
        return False
    before, rest = term[:start], term[start:]
    if word.startswith(rest) or rest == stem:
        after = ""
    elif rest.startswith(word) or (language in _COMPOUNDING and rest.startswith(stem)):
        after = rest.removeprefix(word if rest.startswith(word) else stem)
    else:
        return False
    if before and after in _INFLECTIONS and (not after or len(word) > SHORTEST_PART + 1):
        return _could_open(before, word, language)
    if before and len(word) <= SHORTEST_PART + 1 and language not in _COMPOUNDING:
        return False
    is_opened = not before or _could_open(before, word, language)
    return is_opened and _could_close(after, word, language)


def may_be_part_of(longer: str, word: str, *, in_name: bool) -> bool:
    """A guess, for a word that is found in no other way. Names are often typed without spaces."""
    for letters in _LETTERS.findall(longer):
        before, found, after = letters.partition(word)
        if not found:
            continue
        is_short = len(word) < SHORTEST_PART
        if in_name and (not before or (after in _INFLECTIONS and not is_short)):
            return True
        is_word = not after.removesuffix("s").endswith(_SUFFIXES)
        if not before and len(after) > _SHORTEST_REST + 2 * is_short and is_word:
            return True
        # The stem of “football” has lost an l, so that “ball” is not seen in it.
        is_telling = len(word) >= _WORD_AFTER_SHORT_REST or (word.endswith("ll") and not is_short)
        if is_telling and after in ("", "s") and _could_open(before, word, ""):
            return True
    return False


def _could_open(before: str, word: str, language: str) -> bool:
    if language in _COMPOUNDING:
        return len(before) >= _SHORTEST_REST
    least = _SHORTEST_REST + (len(word) < _WORD_AFTER_SHORT_REST)
    return len(before) >= least and before not in _PREFIXES and word not in _SUFFIXES


def _could_close(after: str, word: str, language: str) -> bool:
    if language in _COMPOUNDING:
        return len(after) >= _SHORTEST_REST
    least = _REST_AFTER_SHORT_WORD if len(word) == SHORTEST_PART else _SHORTEST_REST + 1
    return len(after) >= least and not after.endswith(_SUFFIXES)
