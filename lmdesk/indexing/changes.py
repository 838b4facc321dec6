"""What the operating system says has changed in a folder."""

import logging
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psutil
from watchdog import events
from watchdog.observers import Observer
from watchdog.observers.api import BaseObserver

from lmdesk.indexing.links import Link
from lmdesk.locations import stored_spelling

# Opening and closing are left out: reading a file must not count as a change of it.
_KINDS = [
    *(events.FileCreatedEvent, events.FileModifiedEvent),
    *(events.FileMovedEvent, events.FileDeletedEvent),
    *(events.DirCreatedEvent, events.DirMovedEvent, events.DirDeletedEvent),
    *(events.FileAttribEvent, events.DirAttribEvent),
    events.EventsLostEvent,
]
# These report what this computer changes, but not what others do.
_NETWORK_FILE_SYSTEMS = (
    *("nfs", "cifs", "smb", "afpfs", "afs", "webdav", "davfs", "9p", "virtiofs", "vboxsf"),
    *("ceph", "glusterfs", "lustre", "gvfs", "kio-fuse", "sshfs", "rclone", "s3fs", "autofs"),
)
_AT_THE_LIMIT = "The system's limit on watched folders is reached"


class ChangeListener(events.FileSystemEventHandler):
    """A listener to the system's events in a folder.

    It calls ``changed`` with a relative path, or with ``None`` if events were lost. ``failure``
    says why it cannot hear everything. It may be set later, with a call of ``None``. Once it
    ``has_ended``, as when the folder itself is deleted, it hears nothing more.
    """

    def __init__(self, source: Path, changed: Callable[[str | None], None]) -> None:
        self._changed = changed
        self._is_recursive = source.is_dir()
        self._folder = source if self._is_recursive else source.parent
        if sys.platform == "darwin":
            self._folder = stored_spelling(self._folder)
        self._observer = _new_observer()
        self._log = _WarningHandler(self._on_warning)
        self.failure: str | None = None
        self.has_ended = False
        self._links: set[Link] = set()
        logging.getLogger("watchdog").addHandler(self._log)
        try:
            self._observer.schedule(
                self, str(self._folder), recursive=self._is_recursive, event_filter=_KINDS
            )
            self._observer.start()
        except OSError as error:
            self.failure = _failure(error)
        if _is_on_the_network(source):
            self.failure = "The folder is on a network drive"

    def follow(self, link: Link) -> None:
        """Listen to what a link leads to as well."""
        if link in self._links or self.failure:
            return
        self._links.add(link)
        is_folder = link.target.is_dir()
        folder = link.target if is_folder else link.target.parent
        handler = _LinkHandler(link, self._changed, self._end)
        try:
            self._observer.schedule(handler, str(folder), recursive=is_folder, event_filter=_KINDS)
        except OSError as error:
            self.failure = _failure(error)
        if _is_on_the_network(folder):
            self.failure = "A link in the folder leads to a network drive"

    def stop(self) -> None:
        logging.getLogger("watchdog").removeHandler(self._log)
        self._observer.stop()
        if self._observer.is_alive():
            self._observer.join()

    def dispatch(self, event: events.FileSystemEvent) -> None:
        if isinstance(event, events.EventsLostEvent):
            self._changed(None)
            return
        for path in [event.src_path, event.dest_path] if event.dest_path else [event.src_path]:
            relative = os.path.relpath(os.fsdecode(path), self._folder).replace(os.sep, "/")
            if relative == "." and isinstance(event, events.DirDeletedEvent):
                self._end()
            # The system may spell the folder otherwise, and then the path seems to lie outside it.
            self._changed("" if relative.partition("/")[0] in (".", "..") else relative)

    def _end(self) -> None:
        self.has_ended = True

    def _on_warning(self, record: logging.LogRecord) -> None:
        # A new subfolder that cannot be watched is only logged, not raised.
        if str(record.msg).startswith("Unable to") and not self.failure:
            self.failure = _AT_THE_LIMIT
            self._changed(None)


class _LinkHandler(events.FileSystemEventHandler):
    """A listener at a link's target, which reports changes under the link's own path."""

    def __init__(
        self, link: Link, changed: Callable[[str | None], None], ended: Callable[[], None]
    ) -> None:
        self._link, self._changed, self._ended = link, changed, ended

    def dispatch(self, event: events.FileSystemEvent) -> None:
        if isinstance(event, events.EventsLostEvent):
            self._changed(None)
            return
        target = self._link.target
        for path in [Path(os.fsdecode(one)) for one in (event.src_path, event.dest_path) if one]:
            if isinstance(event, events.DirDeletedEvent) and target.is_relative_to(path):
                self._ended()
                self._changed("")
            elif path.is_relative_to(target):
                self._changed("/".join([self._link.path, *path.relative_to(target).parts]))


class _WarningHandler(logging.Handler):
    def __init__(self, heard: Callable[[logging.LogRecord], None]) -> None:
        super().__init__(logging.WARNING)
        self._heard = heard

    def emit(self, record: logging.LogRecord) -> None:
        self._heard(record)


def _failure(error: OSError) -> str:
    return _AT_THE_LIMIT if "limit" in str(error) else f"The folder cannot be watched ({error})"


def _new_observer() -> BaseObserver:
    if sys.platform == "win32":
        from watchdog.observers import read_directory_changes, winapi

        # Reading a file would otherwise be reported as a change of its attributes.
        wanted = winapi.WATCHDOG_FILE_NOTIFY_FLAGS & ~winapi.FILE_NOTIFY_CHANGE_LAST_ACCESS
        return read_directory_changes.WindowsApiObserver(notify_filter=wanted)
    if sys.platform == "darwin":
        from watchdog.observers.fsevents import FSEventsEmitter

        return BaseObserver(_reporting_losses(FSEventsEmitter))
    return Observer()


def _reporting_losses(emitter: Any) -> Any:
    """macOS flags an event when it has dropped others, and watchdog's emitter ignores the flag."""

    def queue_events(self: Any, timeout: float, native_events: list[Any]) -> None:
        if any(event.must_scan_subdirs for event in native_events):
            self.queue_event(events.EventsLostEvent(self.watch.path))
        emitter.queue_events(self, timeout, native_events)

    return type(emitter.__name__, (emitter,), {"queue_events": queue_events})


def _is_on_the_network(source: Path) -> bool:
    if source.drive.startswith("\\\\"):
        return True
    mounts = [
        one for one in psutil.disk_partitions(all=True) if source.is_relative_to(one.mountpoint)
    ]
    # Of two mounts in one place the later is on top, as a share is on its automounter.
    top = max(reversed(mounts), key=lambda one: len(one.mountpoint), default=None)
    return top is not None and (
        top.fstype.removeprefix("fuse.").startswith(_NETWORK_FILE_SYSTEMS)
        or "remote" in top.opts.split(",")
    )
