"""Reads a file of ids and labels, as an editor, a spreadsheet or lmdesk itself saved it."""

import csv
import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import dropwhile, islice
from pathlib import Path
from typing import NamedTuple, TypeAlias

from lmdesk.classify.labels import Spellings
from lmdesk.display import counted, printable
from lmdesk.errors import SourceError
from lmdesk.readers.plain.record_files import (
    bad_line,
    bare_heading,
    numbered_lines,
    without_zero_decimals,
)

# A line's number, and its cells.
Record: TypeAlias = tuple[int, list[str]]

_DELIMITERS = "\t,;"
_SAMPLED_RECORDS = 200
_LONGEST_LINE = 1 << 20
_ID_HEADINGS = ("id", "docid", "documentid", "path", "file", "filename", "document", "doc", "name")
_LABEL_HEADINGS = ("label", "labels", "class", "category", "tag")
# Our own export puts an apostrophe before text that a spreadsheet would run as a formula.
_FORMULA_GUARD = re.compile(r"^'(?=\s*[=+\-@])")
_EXCEL_HINT = re.compile(r"sep=.\s*", re.IGNORECASE)


class LabelFile(NamedTuple):
    """The labels that a file gives, by id.

    ``warnings`` tell of lines that gave no label, or a garbled one.
    """

    labels: dict[str, str]
    warnings: list[str]


class _Ids:
    """The ids of the index.

    It finds the id that a cell means, though another system or a spreadsheet has respelt it.
    """

    def __init__(self, ids: Collection[str], folder: Path) -> None:
        self._ids = ids
        self._folder = _plain(folder.as_posix()).rstrip("/") + "/"

    def find(self, cell: str) -> str | None:
        for text in (cell, cell.strip(), _FORMULA_GUARD.sub("", cell.strip())):
            if text in self._ids:
                return text
        plain = _plain(text)
        if (whole := without_zero_decimals(plain)) in self._ids:
            return whole
        return self._by_plain.get(plain) or self._by_plain.get(plain.removeprefix(self._folder))

    @cached_property
    def _by_plain(self) -> dict[str, str | None]:
        """``None`` for a spelling that two ids share."""
        found: dict[str, str | None] = {}
        for id_ in self._ids:
            plain = _plain(id_)
            found[plain] = None if plain in found else id_
        return found


def read_label_file(path: Path, ids: Collection[str], folder: Path) -> LabelFile:
    """A line that is wrong refuses the whole file. ``ids`` are those of the index."""
    known = _Ids(ids, folder)
    lines = [
        "" if number == 1 and _EXCEL_HINT.fullmatch(line) else line
        for number, line in numbered_lines(path, _LONGEST_LINE)
    ]
    delimiter = max(_DELIMITERS, key=lambda one: _fitness(path, lines, one, known))
    spellings, labels = Spellings(), dict[str, str]()
    first_lines: dict[str, int] = {}
    unknown: list[tuple[int, str]] = []
    blank: list[int] = []
    records = _without_empty_columns(list(_records(path, lines, delimiter)), known)
    for number, (cell, typed) in _with_whole_numbers(list(_pairs(path, records, known))):
        if not cell.strip():
            raise bad_line(path, number, "the label has no id before it; mend or remove the line.")
        if (id_ := known.find(cell)) is None:
            unknown.append((number, cell.strip()))
        elif not (label := spellings.of(_FORMULA_GUARD.sub("", typed.strip()))):
            blank.append(number)
        elif labels.setdefault(id_, label) == label:
            first_lines.setdefault(id_, number)
        else:
            raise bad_line(
                path,
                number,
                f"“{id_}” is “{label}” here and “{labels[id_]}” on line {first_lines[id_]}; "
                "a document has one label, so remove one.",
            )
    if not labels and unknown:
        raise bad_line(
            path,
            unknown[0][0],
            f"“{unknown[0][1]}” is not an indexed document, and no other line labels one; begin "
            "each line with a path relative to the folder, or an id of the collection.",
        )
    if not labels:
        raise SourceError(f"{path} has no labels; write an id, a tab and a label on each line.")
    warnings = []
    if unknown:
        warnings.append(
            f"{path}: left out {counted(len(unknown), 'unknown id')}, first “{unknown[0][1]}” on "
            f"line {unknown[0][0]}. A document that is missing or has no words is not indexed."
        )
    if blank:
        warnings.append(f"{path}: no label on {counted(len(blank), 'line')}, first {blank[0]}.")
    if garbled := next((id_ for id_, label in labels.items() if "\ufffd" in label), None):
        warnings.append(
            f"{path}, line {first_lines[garbled]}: the label “{labels[garbled]}” has a character "
            "that cannot be read; retype it, and save the file as UTF-8."
        )
    return LabelFile(labels, warnings)


def _fitness(path: Path, lines: Sequence[str], delimiter: str, known: _Ids) -> tuple[int, int]:
    """File names and labels hold commas too, so the delimiter is that which brings out ids."""
    split = []
    with suppress(SourceError):
        for _, cells in islice(_records(path, lines, delimiter), _SAMPLED_RECORDS):
            if len(cells) > 1:
                split.append(cells)
    return sum(any(map(known.find, cells)) for cells in split), len(split)


def _records(path: Path, lines: Sequence[str], delimiter: str) -> Iterator[Record]:
    """Without blank lines. Between tabs a quotation mark is text, unless it wraps a whole cell."""
    if delimiter == "\t":
        for number, line in enumerate(lines, start=1):
            if any(map(str.strip, cells := list(map(_unquoted, line.split("\t"))))):
                yield number, cells
        return
    ended = (line.rstrip() + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            if any(map(str.strip, cells)):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise bad_line(path, number, "its quotation marks do not pair up; mend them.") from None


def _without_empty_columns(records: list[Record], known: _Ids) -> list[Record]:
    """And without the title above the table: rows with one cell, which is no id."""

    def is_title(record: Record) -> bool:
        filled = [cell for cell in record[1] if cell.strip()]
        return len(filled) == 1 and not known.find(filled[0])

    records = list(dropwhile(is_title, records)) or records
    used = sorted({at for _, cells in records for at, cell in enumerate(cells) if cell.strip()})
    if len(used) < 2:
        return records
    return [(number, [cells[at] for at in used if at < len(cells)]) for number, cells in records]


def _with_whole_numbers(pairs: list[Record]) -> list[Record]:
    """Where every label is a whole number, ``1.0`` is 1. Beside ``1.5`` it is a label's name."""
    plain = [(number, [id_, without_zero_decimals(one.strip())]) for number, (id_, one) in pairs]
    return plain if all(re.fullmatch(r"[+-]?\d*", one) for _, (_, one) in plain) else pairs


def _pairs(path: Path, records: list[Record], known: _Ids) -> Iterator[Record]:
    """The id and the label of each record. Only a header allows other columns, or another order."""
    header: list[str] = []
    columns = 0, 1
    for at, (_, cells) in enumerate(records[:_SAMPLED_RECORDS]):
        if any(map(known.find, cells)):
            break
        if named := _named_columns(cells):
            header, columns, records = cells, named, records[at + 1 :]
            break
    for number, cells in records:
        # An id can begin with # too.
        is_comment = cells[0].startswith(("# ", "##")) or (len(cells) == 1 and cells[0][:1] == "#")
        if cells == header or (is_comment and not known.find(cells[0])):
            continue
        if len(cells) <= max(columns):
            raise bad_line(path, number, "it needs an id, a tab and a label; mend or remove it.")
        if any(map(str.strip, cells[max(2, len(header)) :])):
            raise bad_line(
                path,
                number,
                "it has more columns than expected; keep an id and one label, or name every "
                "column in a first line that includes id and label.",
            )
        yield number, [cells[at] for at in columns]


def _named_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    headings = list(map(bare_heading, cells))
    ids, labels = (
        [headings.index(name) for name in names if name in headings]
        for names in (_ID_HEADINGS, _LABEL_HEADINGS)
    )
    return (ids[0], labels[0]) if ids and labels else None


def _unquoted(cell: str) -> str:
    wrapped = re.fullmatch(r'\s*"((?:[^"]|"")*)"\s*', cell)
    return wrapped[1].replace('""', '"') if wrapped else cell


def _plain(id_: str) -> str:
    text = unicodedata.normalize("NFC", printable(id_)).strip()
    return text.replace("\\", "/").removeprefix("./")
