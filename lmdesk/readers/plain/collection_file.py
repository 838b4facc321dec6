"""The document file of a test collection: BEIR's ``corpus.jsonl``, TREC, or SMART.

Unlike a file in a folder, one that is wrong is refused whole: measures would be wrong without a
word of warning if documents were left out.
"""

import html
import re
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from lmdesk.errors import SourceError
from lmdesk.readers.document import ExtractedText, SkippedPart
from lmdesk.readers.plain.record_files import (
    Lines,
    bad_line,
    json_id,
    json_objects,
    numbered_lines,
    smart_fields,
    without_leading_zeros,
)

_LONGEST_TITLE = 300
# An XML declaration or a comment, or a lone tag that wraps the documents.
_TREC_PREAMBLE = re.compile(r"\s*(?:<[?!][^<>]*>\s*|<(?!DOC[\s>])\w[^<>]*>\s*)*", re.IGNORECASE)
# Cross-references and dates of entry are numbers that say nothing about the text.
_SMART_UNREAD = ("I", "X", "N", "C")
_TREC_EDGE = re.compile(r"(</?DOC(?:\s[^<>]*)?>)", re.IGNORECASE)
_TREC_ID = re.compile(r"<DOCNO>([^<]*)</DOCNO>", re.IGNORECASE)
_TREC_TITLE = re.compile(
    r"<(TITLE|HEADLINE|HEAD|HL|TI)>(.{0,2000}?)</\1>", re.IGNORECASE | re.DOTALL
)
_TREC_UNREAD = re.compile(
    r"<(DOCNO|DOCID|DOCOLDNO|DOCHDR)>[^<]*</\1>|</?[A-Z!][^<>]*>", re.IGNORECASE
)


class Record(NamedTuple):
    line: int
    id: str
    title: str
    text: str


def check_collection(path: Path) -> None:
    """Raise unless the file begins as a collection does."""
    _reader_and_lines(path, numbered_lines(path))


def read_collection(path: Path, limit_bytes: int) -> Iterator[ExtractedText | SkippedPart]:
    """Each document, with its id as the key."""
    read, lines = _reader_and_lines(path, numbered_lines(path, limit_bytes))
    seen: dict[str, int] = {}
    for number, id_, title, text in read(path, lines):
        if not id_ or "\0" in id_:
            raise bad_line(path, number, "the document has no id; give it one.")
        if id_ in seen:
            raise bad_line(path, number, f"the id “{id_}” is also on line {seen[id_]}; change one.")
        seen[id_] = number
        if text.strip():
            shown = " ".join(title.split())[:_LONGEST_TITLE]
            yield ExtractedText(text.strip(), shown, "", key=id_)
        else:
            yield SkippedPart(id_, "empty", "There is nothing in it.")


def _json_records(path: Path, lines: Lines) -> Iterator[Record]:
    for number, fields in json_objects(path, lines):
        id_, title = json_id(fields), fields.get("title") or ""
        text = fields.get("text", fields.get("contents", 0))
        if id_ is None or not isinstance(title, str) or not isinstance(text, str | None):
            raise bad_line(path, number, 'it needs an "_id" and a "text"; mend or remove the line.')
        yield Record(number, id_, title, f"{title}\n\n{text or ''}".strip())


def _smart_records(path: Path, lines: Lines) -> Iterator[Record]:
    for number, fields in smart_fields(lines):
        parts = [text for letter, text in fields.items() if letter not in _SMART_UNREAD]
        id_ = without_leading_zeros(fields["I"])
        yield Record(number, id_, fields.get("T", ""), "\n\n".join(filter(None, parts)))


def _trec_records(path: Path, lines: Lines) -> Iterator[Record]:
    start = 0
    parts: list[str] = []
    for number, line in lines:
        for at, piece in enumerate(_TREC_EDGE.split(line + "\n")):
            if at % 2 == 0:
                parts.append(piece)
            elif piece.startswith("</") != bool(start):
                raise bad_line(path, number, f"{piece} is out of place; pair <DOC> with </DOC>.")
            elif not start:
                start, parts = number, []
            else:
                markup = "".join(parts)
                id_, title = _TREC_ID.search(markup), _TREC_TITLE.search(markup)
                texts = (_without_tags(one) for one in (title[2] if title else "", markup))
                yield Record(start, id_[1].strip() if id_ else "", *texts)
                start = 0
    if start:
        raise bad_line(path, start, "this <DOC> is never closed; the file may be cut short.")


def _without_tags(markup: str) -> str:
    return html.unescape(_TREC_UNREAD.sub(" ", markup))


def _reader_and_lines(
    path: Path, lines: Iterator[tuple[int, str]]
) -> tuple[Callable[[Path, Lines], Iterator[Record]], Lines]:
    first = next((one for one in lines if not _TREC_PREAMBLE.fullmatch(one[1])), None)
    if first is None:
        raise SourceError(f"There are no documents in {path}; choose another file, or a folder.")
    opening = _TREC_PREAMBLE.sub("", first[1], count=1).upper()
    for openings, read in (
        (("{",), _json_records),
        (("<DOC>", "<DOC "), _trec_records),
        ((".I ", ".I\t"), _smart_records),
    ):
        if opening.startswith(openings):
            return read, chain([first], lines)
    raise SourceError(
        f"{path} is not a folder, nor a BEIR, TREC or SMART document file; choose the folder that "
        "holds it."
    )
