"""What the files of documents, topics, judgments and labels share: lines, records and ids.

An error names the line that is wrong.
"""

import gzip
import io
import json
import re
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias, cast

from lmdesk.errors import SourceError
from lmdesk.locations import long_path
from lmdesk.readers.plain.encodings import detect_encoding

Lines: TypeAlias = Iterable[tuple[int, str]]
_SAMPLE_BYTES = 1 << 16
_LONGEST_LINE = 256 << 20
_JSON_IDS = ("_id", "id", "docid", "doc_id", "qid", "query_id")
_WHOLE_NUMBER = re.compile(r"([+-]?\d+)[.,]0{1,2}", re.ASCII)
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_SMART_FIELD = re.compile(r"\.([A-Z])(?:[ \t]+(\S+))?\s*")


def bad_line(path: Path, number: int, problem: str) -> SourceError:
    return SourceError(f"{path}, line {number}: {problem}")


def bare_heading(cell: str) -> str:
    """A column's heading, however it is spaced and capitalised."""
    return re.sub(r"[\W_]", "", cell).lower()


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
