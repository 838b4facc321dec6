"""What the operating system says has changed in a folder."""

import logging
import os
from collections.abc import Callable
from pathlib import Path

import psutil
from watchdog import events
from watchdog.observers import Observer

# Opening and closing are left out: reading a file must not count as a change of it.
_KINDS = [
    *(events.FileCreatedEvent, events.FileModifiedEvent),
    *(events.FileMovedEvent, events.FileDeletedEvent),
    *(events.DirCreatedEvent, events.DirMovedEvent, events.DirDeletedEvent),
    events.EventsLostEvent,
]
# These report what this computer changes, but not what others do.
_NETWORK_FILE_SYSTEMS = ("nfs", "cifs", "smb", "afpfs", "webdav", "9p", "fuse.sshfs", "fuse.rclone")
_AT_THE_LIMIT = "The system's limit on watched folders is reached"


class ChangeListener(events.FileSystemEventHandler):
    """Calls ``changed`` with a relative path, or with ``None`` if events were lost.

    ``failure`` says why it cannot hear everything. It may be set later, with a call of ``None``.
    """

    def __init__(self, source: Path, changed: Callable[[str | None], None]) -> None:
        self._changed = changed
        self._is_recursive = source.is_dir()
        self._folder = source if self._is_recursive else source.parent
        self._observer = Observer()
        self._log = _WarningHandler(self._on_warning)
        self.failure: str | None = None
        logging.getLogger("watchdog").addHandler(self._log)
        try:
            self._observer.schedule(
                self, str(self._folder), recursive=self._is_recursive, event_filter=_KINDS
            )
            self._observer.start()
        except OSError as error:
            is_limit = "limit" in str(error)
            self.failure = _AT_THE_LIMIT if is_limit else f"The folder cannot be watched ({error})"
        if _is_on_the_network(source):
            self.failure = "The folder is on a network drive"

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
            self._changed("" if relative == "." else relative)

    def _on_warning(self, record: logging.LogRecord) -> None:
        # A new subfolder that cannot be watched is only logged, not raised.
        if str(record.msg).startswith("Unable to") and not self.failure:
            self.failure = _AT_THE_LIMIT
            self._changed(None)


class _WarningHandler(logging.Handler):
    def __init__(self, heard: Callable[[logging.LogRecord], None]) -> None:
        super().__init__(logging.WARNING)
        self._heard = heard

    def emit(self, record: logging.LogRecord) -> None:
        self._heard(record)


def _is_on_the_network(source: Path) -> bool:
    mounts = [
        one for one in psutil.disk_partitions(all=True) if source.is_relative_to(one.mountpoint)
    ]
    nearest = max(mounts, key=lambda one: len(one.mountpoint), default=None)
    return nearest is not None and nearest.fstype.startswith(_NETWORK_FILE_SYSTEMS)
