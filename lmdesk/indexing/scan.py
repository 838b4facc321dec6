"""Lists a folder's files without opening any."""

import os
import re
import stat
import sys
import time
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from lmdesk.errors import SourceError, UsageError
from lmdesk.indexing.links import Link, LinkQueue
from lmdesk.locations import OWN_DATA, caseless, data_home, long_path
from lmdesk.readers.document import UnreadableFileError
from lmdesk.store.catalog import RETRY_STAMP
from lmdesk.store.settings import Settings

_TOOL_FOLDERS = {"node_modules", "__pycache__", ".git", ".hg", ".svn"}
_ON_WINDOWS = sys.platform == "win32"
_IGNORES_CASE = sys.platform in ("win32", "darwin")
_HAS_PLACEHOLDERS = sys.platform in ("win32", "darwin")
_WINDOWS_HIDDEN = 0x2
_WINDOWS_JUNCTION = 0xA0000003
_WINDOWS_ONLINE_ONLY = 0x1000 | 0x40000 | 0x400000
_MACOS_ONLINE_ONLY = 0x40000000
_COARSE_CLOCK_NS = 2_000_000_000


class FoundFile(NamedTuple):
    """A file as a scan saw it.

    ``stamp`` changes whenever the file does. A ``refusal`` says why it must not be opened.
    ``refused_parts`` says that of some of its members or messages, by their turn in the reading.
    """

    path: str
    stamp: str
    size: int = 0
    modified_ns: int = 0
    refusal: tuple[str, str] | None = None
    refused_parts: Mapping[int, tuple[str, str]] | None = None


def exclusion_test(patterns: Sequence[str]) -> Callable[[str], bool] | None:
    """Matches relative paths, folders with a final slash, as ``.gitignore`` patterns do."""
    if not patterns:
        return None
    from pathspec import GitIgnoreSpec

    if _ON_WINDOWS:
        patterns = [one.removeprefix(".\\").replace("\\", "/") for one in patterns]
    spelled = caseless if _IGNORES_CASE else str
    try:
        spec = GitIgnoreSpec.from_lines([spelled(one) for one in patterns])
    except (ValueError, re.error) as error:
        cause = f"An exclusion is malformed ({error.msg})" if isinstance(error, re.error) else error
        raise UsageError(f"{cause}; write exclusions like *.log or drafts/.") from None
    return lambda path: spec.match_file(spelled(path))


class ScanRules:
    """What is left out of a folder, as far as its path tells."""

    def __init__(self, source: Path, settings: Settings) -> None:
        self.shows_hidden = settings.hidden
        self._only_file = source.name if source.is_file() else None
        self._is_excluded = exclusion_test(settings.exclude)
        home = data_home()
        self._own_data = {
            path.relative_to(source).as_posix()
            for path in ([home] if home != source else map(home.joinpath, OWN_DATA))
            if path.is_relative_to(source)
        }

    def admits(self, path: str, name: str, is_folder: bool) -> bool:
        """Given that the folder above it is admitted."""
        if (name[0] == "." and not self.shows_hidden) or path in self._own_data:
            return False
        if is_folder and name in _TOOL_FOLDERS:
            return False
        # Thunderbird's summary of a mailbox, which keeps the subjects of deleted messages.
        if name.endswith(".msf") and not is_folder:
            return False
        return self._is_excluded is None or not self._is_excluded(path + "/" * is_folder)

    def leaves_out(self, path: str) -> bool:
        """Whether a change at this path cannot matter."""
        if self._only_file is not None:
            return path != self._only_file
        names = path.split("/")
        return not all(
            self.admits("/".join(names[:depth]), name, depth < len(names))
            for depth, name in enumerate(names, start=1)
        )


def check_source(source: Path) -> bool:
    """Raise unless the source can be read. Return whether there is anything in it."""
    if source.is_file():
        # Loaded only now, since every search of a folder comes by here.
        from lmdesk.readers.plain.collection_file import check_collection

        check_collection(source)
        return True
    try:
        with os.scandir(source) as entries:
            return next(entries, None) is not None
    except FileNotFoundError:
        raise SourceError(
            f"The folder {source} does not exist; check its name, or connect its drive."
        ) from None
    except NotADirectoryError:
        raise SourceError(f"{source} is not a folder; choose the folder that holds it.") from None
    except OSError as error:
        # Windows passes "C:\My files\" on with its last quote, and PowerShell completes names so.
        if _ON_WINDOWS and '"' in str(source):
            raise SourceError(
                f"{source} is no folder's name; leave out the backslash before the closing quote."
            ) from None
        raise SourceError(
            f"Cannot read the folder {source}: {error.strerror}; check its permissions."
        ) from None


def scan_source(
    source: Path,
    settings: Settings,
    only: Collection[str] | None = None,
    on_link: Callable[[Link], None] = lambda link: None,
) -> Iterator[list[FoundFile]]:
    """The files of each directory in turn, or just those at and below ``only``.

    Links can be followed only in a whole scan. ``on_link`` hears of each before it is followed.
    """
    if source.is_file():
        yield [_stamped(source.name, source.stat())]
        return
    rules = ScanRules(source, settings)
    links = LinkQueue(source) if settings.follow_links else None
    yield from _walk(source, "", rules, only, links)
    while links:
        link = links.pop()
        if link.refusal:
            yield [FoundFile(link.path, f"link: {link.refusal}", refusal=("link", link.refusal))]
            continue
        on_link(link)
        if os.path.isdir(link.target):
            yield from _walk(link.target, f"{link.path}/", rules, None, links)
            continue
        try:
            yield [_describe(link.path, link.target.stat())]
        except OSError as error:
            yield [_failed(link.path, error)]


def _walk(
    top: Path,
    top_prefix: str,
    rules: ScanRules,
    only: Collection[str] | None,
    links: LinkQueue | None,
) -> Iterator[list[FoundFile]]:
    wanted = set(only or ())
    leading = wanted | {path[:at] for path in wanted for at, c in enumerate(path) if c == "/"}
    waiting = [(long_path(top), top_prefix, only is None)]
    while waiting:
        directory, prefix, is_whole = waiting.pop()
        below = prefix.removeprefix(top_prefix)
        if links is not None and top_prefix and below and links.is_covered(top / below):
            continue
        try:
            with os.scandir(directory) as listing:
                entries = {entry.name: entry for entry in listing}
        except OSError as error:
            if not prefix:
                # Taking this for an empty folder would wipe the index.
                raise SourceError(f"Cannot read the folder {top}: {error.strerror}.") from None
            if not isinstance(error, FileNotFoundError) or _is_listed(directory):
                yield [_failed(prefix[:-1], error)]
            continue
        if prefix and ("pyvenv.cfg" in entries or "conda-meta" in entries):
            continue
        found = []
        for name, entry in entries.items():
            path = prefix + name
            if not is_whole and path not in leading:
                continue
            try:
                is_junction = _ON_WINDOWS and _is_junction(entry)
                is_followed = links is not None and (is_junction or entry.is_symlink())
                is_folder = (
                    os.path.isdir(entry) if is_followed else entry.is_dir(follow_symlinks=False)
                )
                if not rules.admits(path, name, is_folder):
                    continue
                if _ON_WINDOWS and _is_hidden(entry) > rules.shows_hidden:
                    continue
                if links is not None and is_followed:
                    links.add(path)
                elif not is_folder:
                    found.append(_describe(path, entry.stat(follow_symlinks=False)))
                elif not is_junction:
                    waiting.append((entry.path, path + "/", is_whole or path in wanted))
            except FileNotFoundError:
                continue
            except OSError as error:
                found.append(_failed(path, error))
        yield found


def _is_listed(path: str) -> bool:
    """Tells a folder that the system cannot reach by its path from one that has just gone."""
    parent, name = os.path.split(path)
    try:
        return name in os.listdir(parent)
    except OSError:
        return False


def _is_hidden(entry: os.DirEntry[str]) -> bool:
    return bool(_field(entry.stat(follow_symlinks=False), "st_file_attributes") & _WINDOWS_HIDDEN)


def _is_junction(entry: os.DirEntry[str]) -> bool:
    status = entry.stat(follow_symlinks=False)
    is_redirected = _field(status, "st_file_attributes") & stat.FILE_ATTRIBUTE_REPARSE_POINT
    # One whose kind is not told, as under Wine, could lead round in a loop just as well.
    return bool(is_redirected) and _field(status, "st_reparse_tag") in (_WINDOWS_JUNCTION, 0)


def _field(status: os.stat_result, name: str) -> int:
    """A part of the file's status that only some systems have."""
    return getattr(status, name, 0)


def _describe(path: str, status: os.stat_result) -> FoundFile:
    if stat.S_ISLNK(status.st_mode):
        return FoundFile(path, "link", refusal=("link", "Symbolic links are not followed."))
    if not stat.S_ISREG(status.st_mode):
        refusal = ("not a file", "It is a pipe, a socket or a device.")
        return FoundFile(path, "special", refusal=refusal)
    if _HAS_PLACEHOLDERS and (
        _field(status, "st_file_attributes") & _WINDOWS_ONLINE_ONLY
        or _field(status, "st_flags") & _MACOS_ONLINE_ONLY
    ):
        return FoundFile(path, "online", refusal=("online only", "Reading it would download it."))
    return _stamped(path, status)


def _stamped(path: str, status: os.stat_result) -> FoundFile:
    modified = status.st_mtime_ns
    # The change time catches a copy that keeps both size and date. Windows gives the time of
    # creation in its place.
    stamp = f"{status.st_size:x} {modified:x} {status.st_ctime_ns - modified:x}"
    if status.st_ctime_ns % 10_000_000 == 0 and abs(time.time_ns() - modified) < _COARSE_CLOCK_NS:
        # On a file system with a coarse clock, such as FAT, the next save could get the same time.
        stamp = RETRY_STAMP
    return FoundFile(path, stamp, status.st_size, max(-(2**63), min(modified, 2**63 - 1)))


def _failed(path: str, error: OSError) -> FoundFile:
    problem = UnreadableFileError.from_os_error(error)
    return FoundFile(path, RETRY_STAMP, refusal=(problem.reason, problem.detail))
