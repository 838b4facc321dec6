"""Tells whether a page's text layer says what the page shows, or the page must be recognised."""

import re
from enum import Enum, auto

import pypdfium2
import pypdfium2.raw as pdfium

from lmdesk.readers.pdf.glyphs import Glyphs
from lmdesk.text.words import has_words

_WINDOWS, _WINDOW = 8, 32
# Control codes, private use and the replacement character.
_UNFIT = re.compile("[\0-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd\U000f0000-\U0010ffff]")
_LATIN_WORD = re.compile("[A-Za-z\xc0-\u024f]{3,}")
_VOWEL = re.compile("[aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýāăąēėęěīıōőœūůűơư]")
_CONSONANTS = re.compile("[b-df-hj-np-tv-xz]{5}|q[^u]|[^a-z]{4}")
_THREE_CHARACTERS = re.compile(r"\S{3}")
_REPEATED = re.compile(r"(.)\1+")
_SYMBOL = re.compile(r"[!-+/:-@\[-^`{-~]")
# More than this is no mere stamp, such as a page number or the name of a scanner.
_LONGEST_STAMP = 200
_MARGIN = 0.12
# Fewer strokes than this are a frame or a rule, not letters drawn as outlines.
_FEWEST_STROKES = 40


class Legibility(Enum):
    GOOD = auto()
    # Nothing is on the page that could be text.
    BLANK = auto()
    # The layer is kept, and what recognition finds beyond it is added.
    DOUBTFUL = auto()
    # The layer is missing or garbage.
    NONE = auto()


def legibility(page: pypdfium2.PdfPage, glyphs: Glyphs) -> Legibility:
    text = glyphs.text
    starts = range(0, len(text), max(_WINDOW, len(text) // _WINDOWS))
    windows = {start: text[start : start + _WINDOW] for start in starts}
    sample = "".join(windows.values())
    visible = len("".join(sample.split()))
    if len(_UNFIT.findall(sample)) > max(3, 0.4 * visible):
        # A few icons among little text must not cost that text.
        is_mixed = len(_LATIN_WORD.findall(sample)) > 1 and not _is_gibberish(sample, 0.25)
        return Legibility.DOUBTFUL if is_mixed else Legibility.NONE
    if not has_words(text):
        return Legibility.NONE if visible > 10 or _has_drawing(page) else Legibility.BLANK
    # Old fonts name no characters either, yet their codes are often the right ones.
    unmapped = [window for start, window in windows.items() if _is_unmapped_word(glyphs, start)]
    if len(unmapped) >= len(windows) / 4 and _is_gibberish("".join(unmapped), 0.3):
        return Legibility.NONE if len(unmapped) >= 0.8 * len(windows) else Legibility.DOUBTFUL
    if (
        not _is_plainly_words(sample)
        and _is_gibberish(sample, 0.4)
        and len(_LATIN_WORD.findall(sample)) > 2
        and _lacks_vowels(text)
    ):
        return Legibility.DOUBTFUL
    if len(text) <= _LONGEST_STAMP and _is_stamped_scan(page, glyphs):
        return Legibility.DOUBTFUL
    return Legibility.GOOD


def _is_plainly_words(text: str) -> bool:
    """A quick test that almost every page passes."""
    return 8 * sum(map(text.count, "aeio")) > len(text)


def _is_unmapped_word(glyphs: Glyphs, start: int) -> bool:
    """One or two characters without a name are a symbol, which recognition would not read."""
    word = _THREE_CHARACTERS.search(glyphs.text, start, start + _WINDOW)
    return word is not None and all(map(glyphs.is_unmapped, range(*word.span())))


def _lacks_vowels(text: str) -> bool:
    """A listing or a table looks like gibberish too, but its words have their share of vowels."""
    letters = _REPEATED.sub(r"\1", "".join(set(_LATIN_WORD.findall(text))))
    return 6 * sum(map(letters.count, "aeio")) < len(letters)


def _is_gibberish(text: str, share: float) -> bool:
    """Whether more than this share is symbols, or words that no language in Latin letters has."""
    odd = sum(len(word) for word in _LATIN_WORD.findall(text) if _is_odd(word))
    odd += len(_SYMBOL.findall(text)) + len(_UNFIT.findall(text))
    return odd > share * len("".join(text.split()))


def _is_odd(word: str) -> bool:
    lower = word.lower()
    return not _VOWEL.search(lower) or bool(_CONSONANTS.search(lower))


def _has_drawing(page: pypdfium2.PdfPage) -> bool:
    strokes = 0
    for one in page.get_objects():
        if one.type == pdfium.FPDF_PAGEOBJ_PATH:
            strokes += pdfium.FPDFPath_CountSegments(one)
        if one.type == pdfium.FPDF_PAGEOBJ_IMAGE or strokes >= _FEWEST_STROKES:
            return True
    return False


def _is_stamped_scan(page: pypdfium2.PdfPage, glyphs: Glyphs) -> bool:
    """Pictures cover most of the page, and all of its text is at the edges."""
    left, bottom, right, top = page.get_bbox()
    across, down = _MARGIN * (right - left), _MARGIN * (top - bottom)
    if any(
        x1 < right - across and x2 > left + across and y1 < top - down and y2 > bottom + down
        for x1, y1, x2, y2 in glyphs.runs().tolist()
    ):
        return False
    pictures = page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE])
    covered = sum(
        (x2 - x1) * (y2 - y1) for x1, y1, x2, y2 in (one.get_bounds() for one in pictures)
    )
    return bool(covered > 0.4 * (right - left) * (top - bottom))
