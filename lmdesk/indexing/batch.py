"""A batch of files becomes a segment, or several. This is the work of a worker process."""

import math
import os
import re
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from lmdesk.indexing.read_ahead import ReadAhead
from lmdesk.indexing.recognition.lookup import StoredScans
from lmdesk.indexing.scan import FoundFile
from lmdesk.indexing.segment_builder import SegmentBuilder
from lmdesk.indexing.workers.shared_progress import SharedProgress
from lmdesk.query.file_types import medium_of
from lmdesk.readers.budget import PartHooks
from lmdesk.readers.document import ExtractedText, Origin, Reading, SkippedPart, UnreadableFileError
from lmdesk.readers.plain.collection_file import read_collection
from lmdesk.readers.registry import is_photo, read_documents
from lmdesk.store.catalog import RETRY_STAMP
from lmdesk.store.commit import FileRecords, SkippedFile
from lmdesk.store.segment import SegmentInfo
from lmdesk.store.settings import Settings
from lmdesk.text.words import has_words

# Slow files must not keep a whole batch from being searched, and from outliving Cancel. A batch
# ends after this share of the time that the update has run, which keeps the segments few.
_TURN_SHARE = 1 / 3
_SHORTEST_TURN_SECONDS, _LONGEST_TURN_SECONDS = 1.5, 60
# These say nothing of the file's content, so they can clear without the file changing.
_PASSING_REASONS = {"permission", "unreadable"}
# Almost every mail has a picture attached, and listing them would bury the real misses.
_UNREMARKABLE_IN_A_PART = {"binary", "empty"}
# What Office leaves beside a document that is open.
_LOCK_FILE = re.compile(r"(?:^|/)(?:~\$[^/]*|~WR[A-Z]\w+\.tmp|\.~lock\.[^/]*#)$")
_PHOTO = SkippedPart("", "binary", UnreadableFileError.binary().detail)


@dataclass(frozen=True)
class BatchResult:
    records: FileRecords
    segments: list[SegmentInfo]


def index_batch(
    source: Path,
    directory: Path,
    settings: Settings,
    files: list[FoundFile],
    progress: SharedProgress,
    *,
    started: float | None = None,
) -> BatchResult:
    """Given when the update ``started``, it may stop early: only the first files have records."""
    deadline = math.inf if started is None else _end_of_turn(started)
    builder = SegmentBuilder(directory, settings.stem)
    is_collection, folder = source.is_file(), os.path.join(source, "")
    limit = settings.limits.file_mb << 20
    records, ahead = FileRecords(), ReadAhead(folder, files)
    with closing(StoredScans(directory, settings)) as scans:
        for position, file in enumerate(files):
            progress.show(position, in_reader=True)
            ahead.reach(position)
            is_left_unread = not (is_collection or file.refusal or scans.takes_pictures)
            if is_left_unread and is_photo(folder + file.path) and not _LOCK_FILE.search(file.path):
                skipped = _add_photo(builder, file)
            else:
                scans.begin(file.path, file.stamp)
                reading = (
                    read_collection(source, limit)
                    if is_collection
                    else _read(folder, file, limit, scans, progress)
                )
                show = partial(progress.show, position)
                skipped = _add_file(builder, file, reading, show, is_collection)
            records.add(file.path, _stamp(file, skipped), skipped)
            if time.time() > deadline:
                break
    progress.show(len(records.paths))
    builder.flush()
    records.place(builder.runs, have_text=True)
    records.place(builder.unread_runs, have_text=False)
    return BatchResult(records, builder.written)


def _end_of_turn(started: float) -> float:
    now = time.time()
    turn = _TURN_SHARE * (now - started)
    return now + min(max(turn, _SHORTEST_TURN_SECONDS), _LONGEST_TURN_SECONDS)


def _add_file(
    builder: SegmentBuilder,
    file: FoundFile,
    reading: Reading,
    show: Callable[..., None],
    is_collection: bool,
) -> list[SkippedFile]:
    """Gives what was skipped. The file and its members can be found by name all the same."""
    skipped: list[SkippedFile] = []
    with_text, characters = set(), 0
    unread: dict[str, tuple[Origin, str]] = {}
    for found in reading:
        show(characters)
        id_ = f"{file.path}#{found.key}" if found.key else file.path
        if isinstance(found, ExtractedText) and not has_words(found.text):
            found = SkippedPart(found.key, "no text", "It has no words.", found.origin)
        if isinstance(found, ExtractedText):
            builder.add(file, found.key if is_collection else id_, found)
            with_text.add(id_)
            characters += len(found.text)
        else:
            if found.origin.name or not found.key:
                unread.setdefault(id_, (found.origin, _why_unread(found, id_)))
            # An archive that has a password is listed in place of its members.
            while found.reason == "password" and skipped and skipped[-1].path.startswith(f"{id_}#"):
                skipped.pop()
            skipped.append(SkippedFile(id_, found.reason, found.detail))
        characters += 1
        show(characters, in_reader=True)
    unread.setdefault(file.path, (Origin(), "What it holds is searched item by item."))
    for id_, (origin, why) in unread.items():
        if not (is_collection or id_ in with_text or _LOCK_FILE.search(origin.name or id_)):
            builder.add_unread(file, id_, origin, why)
    return skipped


def _add_photo(builder: SegmentBuilder, file: FoundFile) -> list[SkippedFile]:
    """What ``_add_file`` would do, but soon enough for hundreds of thousands."""
    builder.add_unread(file, file.path, _PHOTO.origin, _why_unread(_PHOTO, file.path))
    return [SkippedFile(file.path, _PHOTO.reason, _PHOTO.detail)]


def _why_unread(part: SkippedPart, id_: str) -> str:
    medium = medium_of(id_) if part.reason == "binary" else None
    return f"No text was read from this {medium}." if medium else f"No text was read. {part.detail}"


def _is_unremarkable(part: SkippedPart) -> bool:
    return part.reason in _UNREMARKABLE_IN_A_PART and not part.origin.name


def _stamp(file: FoundFile, problems: list[SkippedFile]) -> str:
    for problem in problems:
        if problem.reason in _PASSING_REASONS:
            return RETRY_STAMP
    return file.stamp


def _begin_part(file: FoundFile, progress: SharedProgress) -> None:
    part = progress.count_part()
    if file.refused_parts and part in file.refused_parts:
        raise UnreadableFileError(*file.refused_parts[part])


def _read(
    folder: str, file: FoundFile, limit: int, scans: StoredScans, progress: SharedProgress
) -> Reading:
    if file.refusal is not None:
        yield SkippedPart("", *file.refusal)
        return
    if _LOCK_FILE.search(file.path):
        yield SkippedPart("", "lock file", "It only says that another file is open.")
        return
    unremarkable = []
    has_documents = False
    hooks = PartHooks(progress.show_share, partial(_begin_part, file, progress))
    try:
        for found in read_documents(folder + file.path, limit, scans, hooks):
            if isinstance(found, SkippedPart) and _is_unremarkable(found):
                unremarkable.append(found)
            else:
                has_documents = True
                yield found
        if not has_documents:
            yield from unremarkable or [SkippedPart("", "empty", "There is nothing in it.")]
    except UnreadableFileError as problem:
        yield SkippedPart("", problem.reason, problem.detail)
    except MemoryError:
        yield SkippedPart("", "out of memory", "Reading it took more memory than there is.")
    except Exception as error:
        # Whatever one file does to a reader, the others must still be indexed.
        yield SkippedPart("", "damaged", f"Reading it failed ({type(error).__name__}).")
