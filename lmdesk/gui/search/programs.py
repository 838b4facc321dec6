"""The programs that say they can open a type of file, by their desktop entries on Linux."""

import re
import shlex
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QMimeDatabase, QStandardPaths

_FIELD_CODE = re.compile(r"%(.)")


class Program(NamedTuple):
    """A program's name, and its command with a desktop entry's field codes in it."""

    name: str
    words: tuple[str, ...]

    def command(self, file: Path) -> list[str]:
        # Where an address is wanted, a path is allowed too.
        fields = dict.fromkeys("fFuU", str(file)) | {"%": "%", "c": self.name}
        takes_file = any(
            code in "fFuU" for word in self.words for code in _FIELD_CODE.findall(word)
        )
        filled = [
            _FIELD_CODE.sub(lambda code: fields.get(code[1], ""), word) for word in self.words
        ]
        words = list(filter(None, filled))
        return words if takes_file else [*words, str(file)]


def programs_for(name: str) -> list[Program]:
    """By the file's name alone. Other systems have a chooser of their own."""
    if sys.platform in ("win32", "darwin"):
        return []
    kind = QMimeDatabase().mimeTypeForFile(name, QMimeDatabase.MatchMode.MatchExtension)
    types = {kind.name(), *kind.aliases(), *kind.allAncestors()} - {"application/octet-stream"}
    found = {}
    for entry in _entries():
        is_usable = entry.get("Hidden") != "true" and entry.get("Terminal") != "true"
        if is_usable and types.intersection(entry.get("MimeType", "").split(";")):
            with suppress(KeyError, ValueError, IndexError):
                words = shlex.split(entry["Exec"].replace("\\\\", "\\"))
                if shutil.which(entry.get("TryExec") or words[0]):
                    found[entry["Name"]] = Program(entry["Name"], tuple(words))
    return sorted(found.values(), key=lambda program: program.name.casefold())


def _entries() -> Iterator[Mapping[str, str]]:
    """The user's own come first, and hide the system's of the same name."""
    seen = set()
    location = QStandardPaths.StandardLocation.ApplicationsLocation
    for folder in map(Path, QStandardPaths.standardLocations(location)):
        for file in folder.rglob("*.desktop"):
            if (name := file.relative_to(folder)) in seen:
                continue
            seen.add(name)
            with suppress(OSError):
                yield _entry(file.read_text("utf-8", "replace"))


def _entry(text: str) -> dict[str, str]:
    group = text.partition("[Desktop Entry]")[2].partition("\n[")[0]
    pairs = (line.partition("=") for line in group.splitlines())
    return {key.strip(): value.strip() for key, _, value in pairs}
