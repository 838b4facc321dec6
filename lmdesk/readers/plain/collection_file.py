"""The document file of a test collection: BEIR's ``corpus.jsonl``, TREC, or SMART.

Unlike a file in a folder, one that is wrong is refused whole: measures would be wrong without a
word of warning if documents were left out.
"""

import gzip
import html
import io
import json
import re
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, TypeAlias, cast

from lmdesk.errors import SourceError
from lmdesk.locations import long_path
from lmdesk.readers.document import ExtractedText, SkippedPart
from lmdesk.readers.plain.encodings import detect_encoding

Lines: TypeAlias = Iterable[tuple[int, str]]

_SAMPLE_BYTES = 1 << 16
_LONGEST_LINE = 256 << 20
_LONGEST_TITLE = 300
_JSON_IDS = ("_id", "id", "docid", "doc_id", "qid", "query_id")
_WHOLE_NUMBER = re.compile(r"([+-]?\d+)[.,]0{1,2}", re.ASCII)
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
# An XML declaration or a comment, or a lone tag that wraps the documents.
_TREC_PREAMBLE = re.compile(r"\s*(?:<[?!][^<>]*>\s*|<(?!DOC[\s>])\w[^<>]*>\s*)*", re.IGNORECASE)
_SMART_FIELD = re.compile(r"\.([A-Z])(?:[ \t]+(\S+))?\s*")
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


def bad_line(path: Path, number: int, problem: str) -> SourceError:
    return SourceError(f"{path}, line {number}: {problem}")


def without_leading_zeros(id_: str) -> str:
    return (id_.lstrip("0") or "0") if id_.isdecimal() else id_


def without_zero_decimals(cell: str) -> str:
    """A spreadsheet or a data frame saves 1 as ``1.0``, or as ``1,0``."""
    whole = _WHOLE_NUMBER.fullmatch(cell)
    return whole[1] if whole else cell


def numbered_lines(
    path: Path, longest: int = _LONGEST_LINE, *, keeps_bytes: bool = False
) -> Iterator[tuple[int, str]]:
    """A text file's lines without their ends, in any encoding, gzipped or not.

    If it ``keeps_bytes``, no code page is guessed: what is not UTF-8 is held as in a file name.
    """
    try:
        with ExitStack() as files:
            file: BinaryIO = files.enter_context(open(long_path(path), "rb"))
            if file.read(2) == b"\x1f\x8b":
                file = cast(BinaryIO, files.enter_context(gzip.open(long_path(path))))
            file.seek(0)
            # To the end of a line, so that no character is cut in two.
            encoding = detect_encoding(file.read(_SAMPLE_BYTES) + file.readline(_SAMPLE_BYTES))
            if encoding is None:
                raise SourceError(f"{path} is not a text file; choose another.")
            file.seek(0)
            if keeps_bytes and not encoding.startswith("utf-"):
                encoding = "utf-8"
            errors = "surrogateescape" if encoding == "utf-8" else "replace"
            text = files.enter_context(io.TextIOWrapper(file, encoding, errors))
            for number, line in enumerate(iter(lambda: text.readline(longest), ""), start=1):
                if len(line) == longest:
                    raise bad_line(path, number, f"it is past the limit of {longest >> 20} MB.")
                if not (keeps_bytes or line.isascii()):
                    # Old collections have Latin-1 letters far past the part that was sampled.
                    line = _STRAY_BYTES.sub(_as_western, line)
                yield number, line.lstrip("\ufeff").rstrip("\n")
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise SourceError(f"Cannot read {path}: {cause}; check the file.") from None


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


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


def json_objects(path: Path, lines: Lines) -> Iterator[tuple[int, dict[str, Any]]]:
    for number, line in lines:
        if not line.strip():
            continue
        try:
            fields = json.loads(line)
        except (ValueError, RecursionError):
            fields = None
        if not isinstance(fields, dict):
            raise bad_line(path, number, "it is not a JSON object; mend or remove the line.")
        yield number, fields


def json_id(fields: Mapping[str, Any]) -> str | None:
    id_ = next((fields[key] for key in _JSON_IDS if key in fields), None)
    return str(id_).strip() if type(id_) in (str, int) else None


def _json_records(path: Path, lines: Lines) -> Iterator[Record]:
    for number, fields in json_objects(path, lines):
        id_, title = json_id(fields), fields.get("title") or ""
        text = fields.get("text", fields.get("contents", 0))
        if id_ is None or not isinstance(title, str) or not isinstance(text, str | None):
            raise bad_line(path, number, 'it needs an "_id" and a "text"; mend or remove the line.')
        yield Record(number, id_, title, f"{title}\n\n{text or ''}".strip())


def smart_fields(lines: Lines) -> Iterator[tuple[int, dict[str, str]]]:
    """Each record's first line, and its fields by letter. ``I`` is the id."""
    start, letter = 0, ""
    fields: dict[str, list[str]] = {}
    for number, line in chain(lines, [(0, ".I")]):
        if (mark := _SMART_FIELD.fullmatch(line)) and (mark[1] == "I" or not mark[2]):
            if mark[1] == "I":
                if "I" in fields:
                    yield start, {key: "\n".join(text).strip() for key, text in fields.items()}
                start, fields = number, {}
            letter, line = mark[1], mark[2] or ""
        fields.setdefault(letter, []).append(line)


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
