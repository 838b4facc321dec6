"""Whether a word is a part of a longer one, where no capital or digit shows the join.

It is judged on stems, which have lost the endings that only look like words: the stem of
“acceptable” holds no “table”.
"""

SHORTEST_PART = 4
SHORTEST_NUMBER = 6
_SHORTEST_REST = 3
# In these, any nouns may be written as one.
_COMPOUNDING = frozenset(
    {"german", "dutch", "swedish", "danish", "norwegian", "finnish", "hungarian", "estonian"}
)
_INFLECTIONS = frozenset({"", "e", "en", "n", "s", "es", "er"})
_PREFIXES = {
    *("anti", "circum", "contra", "counter", "extra", "hyper", "inter", "intra", "intro", "over"),
    *("para", "post", "retro", "semi", "super", "trans", "under"),
}
_SUFFIXES = ("ment", "ness", "less", "ship", "hood", "ward", "wise", "ation", "ator", "iest")
# Elsewhere, four letters open too many unrelated words: part in particular, port in portrait.
_REST_AFTER_SHORT_WORD = 8


def search_key(stem: str, language: str) -> str:
    """What the stem of a compound surely holds. Stemmers cut more from a longer word."""
    return stem[: max(5, len(stem) - 3)] if language in _COMPOUNDING else stem


def is_part_of(term: str, word: str, stem: str, language: str) -> bool:
    """``term`` is the stem of the longer word, and ``stem`` that of ``word``."""
    key = search_key(stem, language)
    if word.isdecimal():
        return term != word and (term.startswith(word) or term.endswith(word))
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
        return _could_open(before, language)
    if before and len(word) <= SHORTEST_PART + 1 and language not in _COMPOUNDING:
        return False
    return _could_close(after, word, language) and (not before or _could_open(before, language))


def _could_open(before: str, language: str) -> bool:
    if language in _COMPOUNDING:
        return len(before) >= _SHORTEST_REST
    return len(before) > _SHORTEST_REST and before not in _PREFIXES


def _could_close(after: str, word: str, language: str) -> bool:
    if language in _COMPOUNDING:
        return len(after) >= _SHORTEST_REST
    least = _REST_AFTER_SHORT_WORD if len(word) == SHORTEST_PART else _SHORTEST_REST + 1
    return len(after) >= least and not after.endswith(_SUFFIXES)
