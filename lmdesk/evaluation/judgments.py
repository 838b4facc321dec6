"""Reads judgments: TREC's four columns, or BEIR's three."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lmdesk.errors import SourceError
from lmdesk.readers.plain.collection_file import bad_line, numbered_lines

_COLUMNS = {4: "“query 0 document relevance”", 3: "“query document relevance”"}
_RELEVANCE = re.compile(r"([+-]?\d{1,9})(?:[.,]0*)?", re.ASCII)
_HEADING = re.compile(r"score|rel|label|grade|judg|rating|gain", re.IGNORECASE)


class Judgment(NamedTuple):
    """Its ids are as they were written. BEIR's are ``is_literal``, and TREC's may have escapes."""

    topic: str
    document: str
    relevance: int
    is_literal: bool


def read_judgments(path: Path) -> list[Judgment]:
    judgments: dict[tuple[str, str], tuple[int, Judgment]] = {}
    width = None
    for number, line in numbered_lines(path, keeps_bytes=True):
        fields = next((one for one in _readings(line) if _is_judgment(one, width)), None)
        if fields is None:
            if line.startswith("#") or not line.strip(" \t,;\xa0"):
                continue
            if width is None and (width := _header_width(line)):
                continue
            expected = _COLUMNS[width] if width else " or ".join(_COLUMNS.values())
            problem = f"it is not {expected}, with a whole number last; mend or remove the line."
            raise bad_line(path, number, problem)
        width = len(fields)
        relevance = int(_RELEVANCE.sub(r"\1", fields[-1]))
        judgment = Judgment(fields[0], fields[-2], relevance, width == 3)
        earlier, first = judgments.setdefault(judgment[:2], (number, judgment))
        if first != judgment:
            problem = f"line {earlier} gives “{first.document}” another relevance; remove one."
            raise bad_line(path, number, problem)
    if not judgments:
        raise SourceError(f"There are no judgments in {path}; choose a TREC or BEIR qrels file.")
    return [judgment for _, judgment in judgments.values()]


def _readings(line: str) -> Iterator[list[str]]:
    """The line's fields under each separator that people use, the likeliest first."""
    if '"' in line or "\t" in line:
        yield _cells(line, "\t")
    yield line.split()
    yield _cells(line, ";")
    yield _cells(line, ",")


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        (cells,) = csv.reader([line.strip().rstrip(delimiter)], delimiter=delimiter)
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def _is_judgment(fields: list[str], width: int | None) -> bool:
    fits = len(fields) == width if width else len(fields) in _COLUMNS
    return fits and all(fields) and _RELEVANCE.fullmatch(fields[-1]) is not None


def _header_width(line: str) -> int | None:
    headers = (one for one in _readings(line) if len(one) in _COLUMNS and _HEADING.match(one[-1]))
    return next(map(len, headers), None)
