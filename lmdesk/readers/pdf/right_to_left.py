"""Puts lines of Arabic and Hebrew into reading order, by where their letters stand.

A PDF draws them in any order. PDFium's own guess can scatter a word over several lines, and it
turns round the letters of a ligature.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from lmdesk.readers.pdf.glyphs import INSERTED, Edit, Glyphs, Rect

_RIGHT_TO_LEFT = re.compile(
    "[\u05d0-\u05f2\u0620-\u064a\u066e-\u06d3\u0710-\u08c9\ufb1d-\ufdfb\ufe70-\ufefc]"
)
_LAM, _ALEFS = "ل", "اأإآ"
# In parts of the font's height.
_WORD_GAP, _SAME_LINE, _RAISED = 0.13, 0.5, 0.25
# Over the kinds that ``_kind`` gives: what runs left to right, and what runs the other way.
_FORWARD = re.compile(r"D*L(?:[LD. ]*[LD])?|D+(?:\.D+)*")
_BACKWARD = re.compile(r"R(?:[RD. ]*R)?")


class _Glyph(NamedTuple):
    """One shape on the page. A ligature has several characters, and so has a letter with marks."""

    indexes: list[int]
    cell: Rect
    baseline: float


_SPACE = _Glyph([INSERTED], Rect(0, 0, 0, 0), 0)


def right_to_left_edits(glyphs: Glyphs) -> Iterator[Edit]:
    text = glyphs.text
    if not _RIGHT_TO_LEFT.search(text):
        return
    lines = [
        (line, marks)
        for line, marks in _lines(glyphs)
        if any(_kind(text, glyph) == "R" for glyph in line)
        and glyphs.is_upright(line[0].indexes[0])
    ]
    _turn_ligatures(text, [glyph for line, _ in lines for glyph in line])
    for line, marks in lines:
        for mark in marks:
            cell = glyphs.cell(mark)
            middle = cell.left + cell.right
            base = min(line, key=lambda one: abs(one.cell.left + one.cell.right - middle))
            base.indexes.append(mark)
        used = [index for glyph in line for index in glyph.indexes]
        spaced = _with_spaces(text, _from_the_left(text, line))
        ordered = _in_reading_order(text, [one for one in spaced if not _is_stretch(glyphs, one)])
        yield Edit(min(used), max(used) + 1, [at for glyph in ordered for at in glyph.indexes])


def _lines(glyphs: Glyphs) -> Iterator[tuple[list[_Glyph], list[int]]]:
    """The glyphs that follow each other at one height, and the vowel marks among them."""
    line: list[_Glyph] = []
    marks: list[int] = []
    for index, character in enumerate(glyphs.text):
        if character in "\r\n":
            continue
        if unicodedata.category(character) == "Mn":
            marks.append(index)
            continue
        cell = glyphs.cell(index)
        if character.isspace() and cell.left == cell.right:
            # PDFium made it up, and its place means nothing.
            continue
        if line and cell == line[-1].cell:
            line[-1].indexes.append(index)
            continue
        baseline = glyphs.baseline(index)
        if line:
            height = max(cell.height, line[-1].cell.height)
            if abs(baseline - line[-1].baseline) > _SAME_LINE * height:
                # Marks that come after a line's end belong to the next line.
                line_end = glyphs.text.find("\n", line[-1].indexes[-1], index)
                late = [mark for mark in marks if 0 <= line_end < mark]
                yield line, marks[: len(marks) - len(late)]
                line, marks = [], late
        line.append(_Glyph([index], cell, baseline))
    if line:
        yield line, marks


def _turn_ligatures(text: str, glyphs: list[_Glyph]) -> None:
    """Whether PDFium turned them depends on how the font names them.

    Lam-alef shows it, as alef before lam is never joined. Without one, they are taken for turned.
    """
    ligatures = [one.indexes for one in glyphs if one.indexes[1:] and _kind(text, one) == "R"]
    pairs = [(text[indexes[0]], text[indexes[1]]) for indexes in ligatures if len(indexes) == 2]
    right = sum(first == _LAM and second in _ALEFS for first, second in pairs)
    turned = sum(first in _ALEFS and second == _LAM for first, second in pairs)
    for indexes in ligatures:
        letters = "".join(text[index] for index in indexes)
        is_right = letters == "الله" or (letters[0] == _LAM and letters[1] in _ALEFS)
        is_turned = letters[-1] == _LAM and letters[-2] in _ALEFS
        if is_turned or (turned >= right and not is_right):
            indexes.reverse()


def _is_stretch(glyphs: Glyphs, glyph: _Glyph) -> bool:
    """The stroke that lengthens a word to fill its line. Some fonts name it as any character."""
    if _kind(glyphs.text, glyph) in "R ":
        return False
    ink, cell = glyphs.ink(glyph.indexes[0]), glyph.cell
    is_flat = 0 < ink.height < 0.13 * cell.height
    is_on_the_line = abs(ink.bottom - glyph.baseline) < 0.04 * cell.height
    return is_flat and is_on_the_line and ink.right - ink.left > 0.95 * (cell.right - cell.left)


def _from_the_left(text: str, line: list[_Glyph]) -> list[_Glyph]:
    """A number or a Latin word stays whole, even where it is printed over its neighbour."""
    pieces: list[list[_Glyph]] = []
    for glyph in line:
        last = pieces[-1][-1] if pieces else _SPACE
        is_forward = _kind(text, last) in "LD" and _kind(text, glyph) in "LD"
        if is_forward and abs(glyph.cell.left - last.cell.right) < _WORD_GAP * last.cell.height:
            pieces[-1].append(glyph)
        else:
            pieces.append([glyph])
    pieces.sort(key=lambda piece: piece[0].cell.left + piece[-1].cell.right)
    return [glyph for piece in pieces for glyph in piece]


def _with_spaces(text: str, line: list[_Glyph]) -> list[_Glyph]:
    spaced: list[_Glyph] = []
    reach = 0.0
    for glyph in line:
        if spaced and not (
            text[spaced[-1].indexes[0]].isspace() or text[glyph.indexes[0]].isspace()
        ):
            height = max(glyph.cell.height, spaced[-1].cell.height)
            is_raised = abs(glyph.baseline - spaced[-1].baseline) > _RAISED * height
            is_footnote = is_raised and "D" in (_kind(text, glyph), _kind(text, spaced[-1]))
            if glyph.cell.left - reach > _WORD_GAP * height or is_footnote:
                spaced.append(_SPACE)
        reach = max(reach, glyph.cell.right) if spaced else glyph.cell.right
        spaced.append(glyph)
    return spaced


def _in_reading_order(text: str, line: list[_Glyph]) -> list[_Glyph]:
    kinds = "".join(_kind(text, glyph) for glyph in line)
    is_latin_line = kinds.count("L") > kinds.count("R") and not kinds.rstrip(". ").endswith("R")
    spans = [run.span() for run in _BACKWARD.finditer(kinds)] if is_latin_line else [(0, len(line))]
    for start, end in spans:
        # Turned twice, numbers and Latin words keep their own direction.
        for run in _FORWARD.finditer(kinds, start, end):
            line[run.start() : run.end()] = line[run.start() : run.end()][::-1]
        line[start:end] = line[start:end][::-1]
    return line


def _kind(text: str, glyph: _Glyph) -> str:
    """R or L for a letter by its direction, D for a digit, a space, or a stop for all else."""
    character = " " if glyph is _SPACE else text[glyph.indexes[0]]
    if _RIGHT_TO_LEFT.match(character):
        return "R"
    if character.isalnum():
        return "D" if character.isdigit() else "L"
    return " " if character.isspace() else "."
