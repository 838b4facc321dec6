"""Rows as text for a spreadsheet, in which users' text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from lmdesk.display import printable

Rows: TypeAlias = list[Sequence[str | float | None]]

_SIGNED_NUMBER = re.compile(r"[-+][$€£¥]?[0-9][0-9.,]*%?")


class SheetCell(str):
    """A cell that comes from a spreadsheet, and so is to be a number again if it reads as one."""


def as_csv(rows: Rows) -> bytes:
    """With a byte-order mark, without which Excel misreads anything but ASCII."""
    return _delimited(rows, csv.excel).encode("utf-8-sig")


def as_tab_separated(rows: Rows) -> str:
    return _delimited(rows, csv.excel_tab).replace("\r\n", "\n")


def _delimited(rows: Iterable[Sequence[str | float | None]], dialect: type[csv.Dialect]) -> str:
    output = io.StringIO()
    csv.writer(output, dialect).writerows([map(_inert, row) for row in rows])
    return output.getvalue()


def _inert(cell: str | float | None) -> str | float | None:
    """A spreadsheet runs text that begins like a formula, unless an apostrophe comes first."""
    if not isinstance(cell, str):
        return "−∞" if cell == float("-inf") else cell
    if isinstance(cell, SheetCell) and _SIGNED_NUMBER.fullmatch(cell):
        return cell
    text = printable(cell)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
