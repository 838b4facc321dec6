"""Lists a folder's files without opening any."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from lmdesk.errors import SourceError, UsageError
from lmdesk.locations import data_home
from lmdesk.readers.document import UnreadableFileError

# No real stamp equals this one, so a file that is recorded with it is tried again next time.
RETRY_STAMP = "retry"
_TOOL_FOLDERS = {"node_modules", "__pycache__"}
_WINDOWS_HIDDEN = 0x2
_WINDOWS_ONLINE_ONLY = 0x1000 | 0x40000 | 0x400000
_MACOS_ONLINE_ONLY = 0x40000000
_COARSE_CLOCK_NS = 2_000_000_000


class FoundFile(NamedTuple):
    """``stamp`` changes whenever the file does. A ``refusal`` says why it must not be opened."""

    path: str
    stamp: str
    size: int = 0
    modified_ns: int = 0
    refusal: tuple[str, str] | None = None


def exclusion_test(patterns: Sequence[str]) -> Callable[[str], bool] | None:
    """Matches relative paths, folders with a final slash, as ``.gitignore`` patterns do."""
    if not patterns:
        return None
    from pathspec import GitIgnoreSpec

    try:
        return GitIgnoreSpec.from_lines(patterns).match_file
    except ValueError as error:
        raise UsageError(f"{error}; write exclusions like *.log or drafts/.") from None


def check_folder(folder: Path) -> bool:
    """Raise unless the folder can be listed. Return whether there is anything in it."""
    try:
        with os.scandir(folder) as entries:
            return next(entries, None) is not None
    except FileNotFoundError:
        raise SourceError(
            f"The folder {folder} does not exist; check its name, or connect its drive."
        ) from None
    except NotADirectoryError:
        raise SourceError(f"{folder} is not a folder; choose the folder that holds it.") from None
    except OSError as error:
        raise SourceError(
            f"Cannot read the folder {folder}: {error.strerror}; check its permissions."
        ) from None


def scan_folder(folder: Path, exclude: Sequence[str]) -> Iterator[list[FoundFile]]:
    """The files of each directory in turn. Links are never followed."""
    is_excluded = exclusion_test(exclude)
    own_data = {str(data_home()), str(data_home() / "indexes")}
    waiting = [(str(folder), "")]
    while waiting:
        directory, prefix = waiting.pop()
        try:
            with os.scandir(directory) as listing:
                entries = list(listing)
        except OSError as error:
            if not prefix:
                # Taking this for an empty folder would wipe the index.
                raise SourceError(f"Cannot read the folder {folder}: {error.strerror}.") from None
            yield [_failed(prefix[:-1], error)]
            continue
        if prefix and any(entry.name in ("pyvenv.cfg", "conda-meta") for entry in entries):
            continue
        found = []
        for entry in entries:
            if entry.name.startswith("."):
                continue
            path = prefix + entry.name
            try:
                if not entry.is_dir(follow_symlinks=False):
                    if not (is_excluded and is_excluded(path)) and not _is_hidden(entry):
                        found.append(_describe(entry, path))
                elif not (
                    entry.name in _TOOL_FOLDERS
                    or entry.path in own_data
                    or (is_excluded and is_excluded(path + "/"))
                    or _is_hidden(entry)
                    or _is_junction(entry)
                ):
                    waiting.append((entry.path, path + "/"))
            except FileNotFoundError:
                continue
            except OSError as error:
                found.append(_failed(path, error))
        yield found


def _is_hidden(entry: os.DirEntry[str]) -> bool:
    return os.name == "nt" and bool(_field(entry, "st_file_attributes") & _WINDOWS_HIDDEN)


def _is_junction(entry: os.DirEntry[str]) -> bool:
    return os.name == "nt" and _field(entry, "st_reparse_tag") == 0xA0000003


def _field(entry: os.DirEntry[str], name: str) -> int:
    """A part of the file's status that only some systems have."""
    return getattr(entry.stat(follow_symlinks=False), name, 0)


def _describe(entry: os.DirEntry[str], path: str) -> FoundFile:
    if entry.is_symlink():
        return FoundFile(path, "link", refusal=("link", "Symbolic links are not followed."))
    if not entry.is_file(follow_symlinks=False):
        refusal = ("not a file", "It is a pipe, a socket or a device.")
        return FoundFile(path, "special", refusal=refusal)
    if (
        _field(entry, "st_file_attributes") & _WINDOWS_ONLINE_ONLY
        or _field(entry, "st_flags") & _MACOS_ONLINE_ONLY
    ):
        return FoundFile(path, "online", refusal=("online only", "Reading it would download it."))
    status = entry.stat(follow_symlinks=False)
    modified = status.st_mtime_ns
    # The change time catches a copy that keeps both size and date.
    stamp = f"{status.st_size} {modified} {status.st_ctime_ns}"
    if status.st_ctime_ns % 10_000_000 == 0 and abs(time.time_ns() - modified) < _COARSE_CLOCK_NS:
        # On a file system with a coarse clock, such as FAT, the next save could get the same time.
        stamp = RETRY_STAMP
    return FoundFile(path, stamp, status.st_size, max(-(2**63), min(modified, 2**63 - 1)))


def _failed(path: str, error: OSError) -> FoundFile:
    problem = UnreadableFileError.from_os_error(error)
    return FoundFile(path, RETRY_STAMP, refusal=(problem.reason, problem.detail))
