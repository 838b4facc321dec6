"""A batch of files becomes one segment. This is the work of a worker process."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from lmdesk.indexing.scan import RETRY_STAMP, FoundFile
from lmdesk.readers.document import ExtractedText, UnreadableFileError
from lmdesk.readers.plain_text import read_text_file
from lmdesk.store.catalog import FileRecord
from lmdesk.store.segment import DocumentInfo, SegmentInfo, build_content, write_segment
from lmdesk.text.stream import StreamBuilder
from lmdesk.text.words import find_words

_SMALLEST_BATCH = 2 << 20
_LARGEST_BATCH = 32 << 20
# Opening a file costs about as much as reading this many bytes.
_FILE_OVERHEAD = 2048
_REPORT_SECONDS = 0.1
# These say nothing of the file's content, so they can clear without the file changing.
_PASSING_REASONS = {"permission", "unreadable"}


@dataclass(frozen=True)
class BatchResult:
    records: list[FileRecord]
    segment: SegmentInfo | None


def cost(file: FoundFile) -> int:
    """The work of indexing a file, in bytes."""
    return file.size + _FILE_OVERHEAD


def plan_batches(files: Sequence[FoundFile], workers: int) -> Iterator[list[FoundFile]]:
    """Even batches, a few for each worker, so that the first results come early."""
    total = sum(map(cost, files))
    limit = min(max(total / (2 * workers), _SMALLEST_BATCH), _LARGEST_BATCH)
    batch: list[FoundFile] = []
    filled = 0
    for file in files:
        batch.append(file)
        filled += cost(file)
        if filled >= limit:
            yield batch
            batch, filled = [], 0
    if batch:
        yield batch


def index_batch(
    folder: Path, directory: Path, stem: str, files: list[FoundFile], report: Callable[[int], None]
) -> BatchResult:
    """Read the files and write their segment. ``report`` is told how many are read so far."""
    bodies, names = StreamBuilder(), StreamBuilder()
    documents: list[DocumentInfo] = []
    indexed: list[FoundFile] = []
    records: list[FileRecord] = []
    next_report = time.monotonic() + _REPORT_SECONDS
    for done, file in enumerate(files):
        if time.monotonic() > next_report:
            report(done)
            next_report = time.monotonic() + _REPORT_SECONDS
        try:
            extracted = _read(folder, file)
        except UnreadableFileError as problem:
            records.append(skipped_record(file, problem.reason, problem.detail))
            continue
        bodies.add(extracted.text)
        file_name = file.path.rpartition("/")[2]
        names.add(name_field(file_name, extracted.title))
        title = extracted.title or file_name
        documents.append(
            DocumentInfo(
                file.path, file.path, title, extracted.encoding, file.size, file.modified_ns
            )
        )
        indexed.append(file)
    if not documents:
        return BatchResult(records, None)
    segment = write_segment(
        directory, build_content(documents, bodies.finish(), names.finish(), stem)
    )
    records += [
        FileRecord(file.path, file.stamp, segment.name, number, 1)
        for number, file in enumerate(indexed)
    ]
    return BatchResult(records, segment)


def name_field(file_name: str, title: str) -> str:
    """The text of the name field.

    The name proper counts twice, so that a long title cannot drown it and the extension, which
    many files share, weighs less.
    """
    return f"{os.path.splitext(file_name)[0]} {file_name} {title}"


def skipped_record(file: FoundFile, reason: str, detail: str) -> FileRecord:
    stamp = RETRY_STAMP if reason in _PASSING_REASONS else file.stamp
    return FileRecord(file.path, stamp, reason=reason, detail=detail)


def _read(folder: Path, file: FoundFile) -> ExtractedText:
    if file.refusal is not None:
        raise UnreadableFileError(*file.refusal)
    try:
        extracted = read_text_file(os.path.join(folder, file.path))
    except UnreadableFileError:
        raise
    except Exception as error:
        # Whatever one file does to a reader, the others must still be indexed.
        raise UnreadableFileError(
            "damaged", f"Reading it failed ({type(error).__name__})."
        ) from error
    if next(find_words(extracted.text), None) is None:
        raise UnreadableFileError("no text", "It has no words.")
    return extracted
