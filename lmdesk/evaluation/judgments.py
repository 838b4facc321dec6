"""Reads judgments: TREC's four columns, BEIR's three, or a table whose header names them."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from lmdesk.errors import SourceError
from lmdesk.readers.plain.record_files import Lines, bad_line, bare_heading, numbered_lines

_COLUMNS = {4: "“query 0 document relevance”", 3: "“query document relevance”"}
_RELEVANCE = re.compile(r"([+-]?\d{1,9})(?:[.,]0*)?", re.ASCII)
_HEADING = re.compile(r"score|rel|label|grade|judg|rating|gain", re.IGNORECASE)
# Each in the order of preference, since a table may have both an id and a text.
_TOPIC_HEADINGS = ("(?:q|query|topic|question)(?:id|no|num|number)", "query|topic|question")
_DOCUMENT_HEADINGS = (
    "(?:corpus|doc|document|passage|file|[dp])(?:id|no)",
    "(?:file)?path",
    "doc|document|file(?:name)?",
    "id",
)
_RELEVANCE_HEADINGS = (
    "rel|relevance(?:score|grade|level)?|relevant",
    "grade|judge?ment|label|rating|gain",
    "score",
)
_DELIMITERS = "\t;,"
_BLANKS = ' \t,;\xa0"'
_MOST_LINES_OF_TITLE = 20
# It begins with the id of a query, as "Judgments for May 2024" does not.
_SPACED_ROW = re.compile(r"\s*\S*\d\S*\s+\S+\s+\S")


class Judgment(NamedTuple):
    """How relevant a document is to a topic.

    Its ids are as they were written. BEIR's are ``is_literal``, and TREC's may have escapes.
    """

    topic: str
    document: str
    relevance: int
    is_literal: bool


class _Header(NamedTuple):
    """Where a table has its query, its document and its relevance. No delimiter means spaces."""

    delimiter: str
    columns: tuple[int, int, int]
    is_literal: bool


def read_judgments(path: Path) -> list[Judgment]:
    judgments: dict[tuple[str, str], tuple[int, Judgment]] = {}
    lines = (line for line in numbered_lines(path, keeps_bytes=True) if line[1].strip(_BLANKS))
    opening = list(islice(lines, _MOST_LINES_OF_TITLE))
    at, header = _find_header(opening)
    rows = chain(opening[at:], lines)
    for number, judgment in _named(path, rows, header) if header else _by_position(path, rows):
        earlier, first = judgments.setdefault(judgment[:2], (number, judgment))
        if first != judgment:
            problem = f"line {earlier} gives “{first.document}” another relevance; remove one."
            raise bad_line(path, number, problem)
    if not judgments:
        raise SourceError(f"There are no judgments in {path}; choose a TREC or BEIR qrels file.")
    return [judgment for _, judgment in judgments.values()]


def _find_header(opening: list[tuple[int, str]]) -> tuple[int, _Header | None]:
    """Where the rows begin, below any title, and the header if it names the three columns."""
    for at, (_, line) in enumerate(opening):
        if not line.startswith("# ") and (header := _header(line)):
            return at + 1, header
    # Without a header, a title is told by filling one cell of a table's row.
    for delimiter in _DELIMITERS:
        if opening and _is_judgment(_filled(opening[-1][1], delimiter), None):
            widths = (len(_filled(line, delimiter)) for _, line in opening)
            at = next(at for at, width in enumerate(widths) if width > 1)
            has_rows = any(_SPACED_ROW.match(line) for _, line in opening[:at])
            return 0 if has_rows else at, None
    return 0, None


def _header(line: str) -> _Header | None:
    for delimiter in (*_DELIMITERS, ""):
        names = list(map(bare_heading, _cells(line, delimiter)))
        topic, document, relevance = (
            _column_of(wanted, names)
            for wanted in (_TOPIC_HEADINGS, _DOCUMENT_HEADINGS, _RELEVANCE_HEADINGS)
        )
        if min(topic, document, relevance) >= 0:
            is_trec = len(names) == 4 and (topic, document, relevance) == (0, 2, 3)
            return _Header(delimiter, (topic, document, relevance), not is_trec)
    return None


def _column_of(wanted: Sequence[str], names: Sequence[str]) -> int:
    """That of the first pattern that any name fits, or −1."""
    fitting = (at for one in wanted for at, name in enumerate(names) if re.fullmatch(one, name))
    return next(fitting, -1)


def _named(path: Path, lines: Lines, header: _Header) -> Iterator[tuple[int, Judgment]]:
    for number, line in _whole_rows(lines, header.delimiter):
        cells = _cells(line, header.delimiter)
        fields = [cells[at] for at in header.columns if at < len(cells)]
        if _is_judgment(fields, 3):
            yield number, _judgment(fields, header.is_literal)
        elif header.columns[2] == len(line.split()) - 1 and _is_judgment(line.split(), None):
            # Rows with spaces, below a header with tabs.
            yield number, _judgment(line.split(), header.is_literal)
        elif not line.startswith("#") and _header(line) != header:
            problem = "it needs a query, a document and a whole number under their headings"
            raise bad_line(path, number, f"{problem}; mend or remove the line.")


def _whole_rows(lines: Lines, delimiter: str) -> Iterator[tuple[int, str]]:
    """A quoted cell, such as a comment, can run over several lines."""
    opens_quote = re.compile(f'(?:(?:"(?:[^"]|"")*+"|(?!"))[^{delimiter or " "}]*+.)*+"')
    lines = iter(lines)
    for number, line in lines:
        if delimiter and line.count('"') % 2 and opens_quote.match(line):
            rest = []
            for _, more in lines:
                rest.append(more)
                if more.count('"') % 2:
                    break
            else:
                # It never closes, so it takes no other row's place.
                line, rest = '"', []
            line = " ".join([line, *rest])
        yield number, line


def _by_position(path: Path, lines: Lines) -> Iterator[tuple[int, Judgment]]:
    width = None
    for number, line in lines:
        if fields := next((one for one in _readings(line) if _is_judgment(one, width)), None):
            width = len(fields)
            yield number, _judgment(fields, width == 3)
        elif line.startswith("#"):
            continue
        elif width is None and (columns := _header_width(line)):
            width = columns
        else:
            expected = _COLUMNS[width] if width else " or ".join(_COLUMNS.values())
            problem = f"it is not {expected}, with a whole number last; mend or remove the line."
            raise bad_line(path, number, problem)


def _judgment(fields: list[str], is_literal: bool) -> Judgment:
    return Judgment(fields[0], fields[-2], int(_RELEVANCE.sub(r"\1", fields[-1])), is_literal)


def _readings(line: str) -> Iterator[list[str]]:
    """The line's fields under each separator that people use, the likeliest first."""
    if '"' in line or "\t" in line:
        yield _filled(line, "\t")
    yield line.split()
    yield _filled(line, ";")
    yield _filled(line, ",")


def _filled(line: str, delimiter: str) -> list[str]:
    return list(filter(None, _cells(line, delimiter)))


def _cells(line: str, delimiter: str) -> list[str]:
    if not delimiter:
        return line.split()
    try:
        (cells,) = csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True)
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def _is_judgment(fields: list[str], width: int | None) -> bool:
    fits = len(fields) == width if width else len(fields) in _COLUMNS
    return fits and all(fields) and _RELEVANCE.fullmatch(fields[-1]) is not None


def _header_width(line: str) -> int | None:
    headers = (one for one in _readings(line) if len(one) in _COLUMNS and _HEADING.match(one[-1]))
    return next(map(len, headers), None)
