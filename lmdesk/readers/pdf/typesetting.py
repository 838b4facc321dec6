"""Mends what typesetting does to words: hyphens at line ends, and accents set as glyphs."""

import re
from collections.abc import Iterator

# What PDFium puts for a hyphen that ends a line.
BREAK = "\ufffe"
_WORD = re.compile(rf"[^\W_]+(?:[{BREAK}-][^\W_]+)*")
_UNMARKED_BREAK = re.compile(r"(?<=[^\W\d_])[-\xad\u2010] ?\n(?=[^\W\d_])")
_PAGE_END = re.compile(r"([^\W\d_]+)[-\ufffe]\s*\d*\s*\Z")
_PAGE_START = re.compile(r"\s*\d*\s*([^\W\d_]+)")
_COMPOUNDING = {"well", "self", "non", "ill", "half", "cross", "high", "low", "long", "short"}
_ACCENTS = dict(
    zip("¨´ˆ˜˚ˇ¸˘˝", "\u0308\u0301\u0302\u0303\u030a\u030c\u0327\u0306\u030b", strict=True)
)
# ´ before a consonant is more often a typist's apostrophe.
_LOOSE_ACCENT = re.compile("([¨ˆ˜˚ˇ¸˘˝](?=[A-Za-zı])|´(?=[AEIOUaeiouı]))(.)")


def with_accents_joined(text: str) -> str:
    """TeX sets ü as ¨ and then u. The result has the same length."""
    return _LOOSE_ACCENT.sub(lambda found: found[2] + _ACCENTS[found[1]], text)


def with_breaks_resolved(pages: list[str]) -> Iterator[str]:
    """Each page with its broken words made whole.

    Nothing in a PDF tells develop-ment from well-known. The spelling used elsewhere in the document
    decides; failing that, the likelier one stands in the text and the other ends the page.
    """
    pages = [_UNMARKED_BREAK.sub(BREAK, page) for page in pages]
    known: set[str] = set()
    if any(BREAK in page for page in pages):
        for page in pages:
            known.update(_WORD.findall(page.lower()))
    for page, following in zip(pages, [*pages[1:], ""], strict=False):
        text, others = _resolved(page, known) if BREAK in page else (page, [])
        end, start = _PAGE_END.search(page[-80:]), _PAGE_START.match(following[:80])
        if end and start:
            others.append(end[1] + start[1])
        yield f"{text}\n\n{' '.join(others)}"


def _resolved(page: str, known: set[str]) -> tuple[str, list[str]]:
    others = []

    def whole(found: re.Match[str]) -> str:
        word = found[0]
        if BREAK not in word:
            return word
        joined, hyphenated = word.replace(BREAK, ""), word.replace(BREAK, "-")
        if joined.lower() in known:
            return joined
        if hyphenated.lower() in known:
            return hyphenated
        likelier, other = (
            (hyphenated, joined) if _is_compound(word, known) else (joined, hyphenated)
        )
        others.append(other)
        return likelier

    return _WORD.sub(whole, page).replace(BREAK, "-"), others


def _is_compound(word: str, known: set[str]) -> bool:
    first, _, second = word.partition(BREAK)
    if (
        "-" in word
        or first.lower() in _COMPOUNDING
        or (second[0].isupper() and first[-1].islower())
    ):
        return True
    return all(len(half) > 3 and half.lower() in known for half in (first, second))
