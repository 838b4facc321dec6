"""Other forms of a word, which only its spelling in the text shows.

They are evidence for finding a document, and count in none of its statistics. This module defines
them, and ``ascii_words`` gives the same answer faster.

| Written | Forms |
| --- | --- |
| ``getUserName``, ``RE0048213`` | its parts: get, user, name; re, 0048213, 48213 |
| ``Müller``, ``e-mail``, ``don't`` | other spellings: =mueller, =email, =dont |
| ``#garden`` | #garden |
| ``IT``, a stop word in capitals | IT |
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

import regex

from lmdesk.text.folding import fold
from lmdesk.text.languages import STOP_LANGUAGES, stop_words
from lmdesk.text.words import LONGEST_WORD

OTHER_SPELLING = "="
SHORTEST_FORM = 2
LONGEST_STOP_WORD = 5
_CASED_WORD = regex.compile(
    r"(?<![\p{L}\p{N}])(#?)([\p{Lu}\p{Ll}\p{Nd}][\p{Lu}\p{Ll}\p{Nd}\p{M}]*)"
)
# Letters with the digits that end them, as Q3 and Report in Q3Report, or PDFs whole.
_HUMP = regex.compile(r"(?:\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{M}]+|\p{Lu}+(?!\p{Ll}))\d*|\d+")
_JOINER = re.compile(r"[-‐‑'’]")
# A possessive needs no form, since its word is a word already.
_JOINED = regex.compile(r"(?<![\p{L}\p{N}])\p{LC}++(?:[-‐‑]\p{LC}++|['’](?!s\b)\p{LC}++)+")
# The commonest kind, which is told several times as fast.
_HYPHENATED = re.compile(r"[A-Za-z]++(?:-[A-Za-z]++)+")
_RUN = re.compile(r"\d+|\D+")
# Hexadecimal numbers, digests and encoded data have no parts that anyone remembers.
MOST_DIGIT_RUNS = 3
_NOISE = re.compile(
    rf"0[xX]|(?=[a-fA-F]*\d+[a-fA-F]+\d)[\da-fA-F]+$|(?:\D*\d+(?=\D)){{{MOST_DIGIT_RUNS + 1}}}"
)
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})


def forms_in(text: str) -> Iterator[tuple[str, list[str]]]:
    """Each word that has other forms, folded, with those forms. A joined form has no one word."""
    for joined in joined_forms(text):
        yield "", [joined]
    for tag, written in _CASED_WORD.findall(text):
        word, forms = fold(written), parts_of(written)
        if tag and word[:1].isalpha():
            forms.append(tag + word)
        if is_stressed(written):
            forms.append(word.upper())
        if not written.isascii() and (spelled := spelled_out(written)) != word:
            forms.append(OTHER_SPELLING + spelled)
        if forms:
            yield word[:LONGEST_WORD], forms


def joined_forms(text: str) -> list[str]:
    if _HYPHENATED.fullmatch(text):
        return [OTHER_SPELLING + text.replace("-", "").lower()[:LONGEST_WORD]]
    joined = (_JOINER.sub("", one) for one in _JOINED.findall(text))
    return [OTHER_SPELLING + fold(one)[:LONGEST_WORD] for one in joined]


def parts_of(written: str) -> list[str]:
    """Folded: its humps, and its runs of letters and of digits."""
    is_plain = written.isalpha() and (written[1:].islower() or written.isupper())
    if is_plain or len(written) > LONGEST_WORD or written.isdigit() or _NOISE.match(written):
        return []
    parts = (written[start:end] for start, end in part_spans(written))
    long_enough = (part for part in parts if len(part) >= SHORTEST_FORM and part != written)
    return list(dict.fromkeys(map(fold, long_enough)))


def part_spans(written: str) -> list[tuple[int, int]]:
    """Where its parts are, however short. They may overlap and repeat."""
    runs = list(_RUN.finditer(written))
    spans = [part.span() for part in (*_HUMP.finditer(written), *runs)]
    for run in runs:
        if run[0].isdigit():
            spans.append((run.end() - len(run[0].lstrip("0")), run.end()))
        else:
            spans += [hump.span() for hump in _HUMP.finditer(written, *run.span())]
    return spans


def spelled_out(written: str) -> str:
    """Folded, as it is typed on a keyboard without umlauts."""
    return fold(unicodedata.normalize("NFC", written).lower().translate(_SPELLED_OUT))


def is_stressed(written: str) -> bool:
    """Whether it is a stop word in capitals, which most often makes it a name: IT, US, WHO."""
    is_short = 1 < len(written) <= LONGEST_STOP_WORD
    return is_short and written.isupper() and fold(written) in every_stop_word()


@cache
def every_stop_word() -> frozenset[str]:
    return frozenset().union(*map(stop_words, STOP_LANGUAGES))
