"""A spreadsheet or a CSV file as rows of cells, from its text."""

import csv
import io
import re
from dataclasses import dataclass
from typing import NamedTuple

from lmdesk.app.preview import Highlight, HighlightedText, Preview
from lmdesk.gui.state.tagged_text import TAGGED, TaggedText, tagged_text

_REACH_BYTES = 300_000
_MOST_COLUMNS = 500
_SHEET = "Sheet "
_DELIMITERS = {".csv": ",;\t|", ".tsv": "\t"}
_QUOTED = re.compile(r'"[^"]*"')


class Sheet(NamedTuple):
    name: str
    rows: list[list[HighlightedText]]
    columns: int


@dataclass(frozen=True)
class Workbook:
    """Sheets, and for each hit in them its sheet, row and column."""

    sheets: list[Sheet]
    cells_of_hits: dict[int, tuple[int, int, int]]
    is_whole: bool


def is_table(preview: Preview) -> bool:
    return _suffix(preview) in _DELIMITERS or preview.place(0).startswith(_SHEET)


def workbook_of(preview: Preview, hit: int | None) -> Workbook | None:
    """All of a small one, or a large one's part around a hit. ``None`` if it is no table."""
    tagged = tagged_text(preview, hit, _REACH_BYTES)
    book = Workbook([], {}, tagged.is_whole)
    for place, text in tagged.places:
        try:
            rows = _rows(text, _DELIMITERS.get(_suffix(preview)))
        except csv.Error:
            return None
        if rows and TAGGED.sub(r"\2", "".join(rows[0])) == place.removeprefix(_SHEET):
            # A sheet's text begins with its name, which its tab shows.
            del rows[0]
        cells = [
            [_cell(cell, tagged, book, (row, column)) for column, cell in enumerate(own)]
            for row, own in enumerate(rows)
        ]
        book.sheets.append(Sheet(place.removeprefix(_SHEET), cells, max(map(len, rows), default=0)))
    return None if any(sheet.columns > _MOST_COLUMNS for sheet in book.sheets) else book


def _rows(text: str, delimiters: str | None) -> list[list[str]]:
    if delimiters is None:
        return [line.split("\t") for line in text.split("\n") if line.strip()]
    lines = _QUOTED.sub("", text[:20_000]).splitlines()[:20]
    # The delimiter is on every line, where a decimal comma is not in the heading.
    delimiter = max(
        delimiters,
        key=lambda one: (sum(one in line for line in lines), "".join(lines[:1]).count(one)),
    )
    return list(filter(None, csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)))


def _cell(text: str, tagged: TaggedText, book: Workbook, at: tuple[int, int]) -> HighlightedText:
    plain, done, highlights = "", 0, []
    for found in TAGGED.finditer(text):
        plain += text[done : found.start()]
        done = found.end()
        if (tag := tagged.tag_of(found)) is not None:
            highlights.append(Highlight(len(plain), len(plain) + len(found[2]), tag.term))
            book.cells_of_hits.setdefault(tag.hit, (len(book.sheets), *at))
            plain += found[2]
    return HighlightedText(plain + text[done:], tuple(highlights))


def _suffix(preview: Preview) -> str:
    return preview.id[-4:].lower()
