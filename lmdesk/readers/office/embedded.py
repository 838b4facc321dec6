"""Files embedded in a document. Each is a place in it, as an attachment is in a message."""

import re
from collections.abc import Iterable, Iterator
from pathlib import PureWindowsPath

from lmdesk.readers.archives.zip_package import Archive
from lmdesk.readers.compound_file import Storage, is_compound_file
from lmdesk.readers.document import Reading, SkippedPart, UnreadableFileError, failures_as_damage
from lmdesk.readers.flow import Flow
from lmdesk.readers.office.binary import exactly, u32, wide
from lmdesk.readers.plain.encodings import decode_declared
from lmdesk.readers.source import Source

_NATIVE = "\x01Ole10Native"
# Where Office, OpenOffice and Acrobat keep a whole file.
_FILE_STREAMS = ("Package", "package_stream", "CONTENTS")
# The label, the path or icon, and the sign that the file itself follows.
_PACKAGED = re.compile(rb"\x02\0([^\0]*)\0[^\0]*\0..\x03\0", re.DOTALL)
# An equation, a picture or a control has no text to miss.
_WORDLESS = ("binary", "empty", "no text")


def write_objects(flow: Flow, objects: Iterable[Storage | Source]) -> None:
    """Each is an OLE object, as a storage or as a file, or else a file as it stands."""
    for number, found in enumerate(objects, 1):
        inner, name = Flow(), ""
        try:
            with failures_as_damage():
                name, file = _unwrapped(found)
                inner.write_apart(name)
                inner.include(name or f"Object {number}", _without_wordless(file))
        except UnreadableFileError as problem:
            inner.skipped.append(problem.of_part(f"Object {number}"))
        if text := inner.text():
            flow.place(f"Embedded {name or f'object {number}'}")
            flow.write_apart(text)
        flow.skipped += inner.skipped
        flow.is_recognised |= inner.is_recognised


def members(archive: Archive, names: Iterable[str], flow: Flow) -> Iterator[Source]:
    """The objects that a zip-based document holds. One that is missing is reported to ``flow``."""
    for name in names:
        try:
            with failures_as_damage():
                file = archive.source.inner(PureWindowsPath(name).name, archive.content(name))
        except UnreadableFileError as problem:
            flow.skipped.append(problem.of_part(name))
        else:
            yield file


def packaged_file(data: bytes, parent: Source) -> tuple[str, Source]:
    """The name and the file that Windows' packager wrapped, which can be of any kind."""
    header = _PACKAGED.match(data)
    if not header:
        # A link, or the data of a drawing program.
        return "", parent.inner("", b"")
    rest = data[header.end() :]
    at = 4 + u32(rest)
    # The label is the writer's choice, but the temporary path ends as the file's name did.
    path = header[1] if b"." in header[1] else rest[4:at].rstrip(b"\0")
    name = PureWindowsPath(decode_declared(path, "")).name
    content = exactly(rest, at + 4, u32(rest, at))
    # Since Windows XP the temporary path, the label and the path follow in Unicode.
    names: list[str] = []
    rest = rest[at + 4 + len(content) :]
    while len(names) < 3 and len(rest) >= 4 and (end := 4 + 2 * u32(rest)) <= len(rest):
        names.append(wide(rest[4:end]))
        rest = rest[end:]
    if len(names) == 3:
        name = PureWindowsPath(names[1] if "." in names[1] else names[0]).name or name
    return name, parent.inner(name, content)


def _unwrapped(found: Storage | Source) -> tuple[str, Source]:
    """The file's name, if it has one, and the file."""
    if isinstance(found, Source) and not is_compound_file(found):
        return found.name, found
    storage = found if isinstance(found, Storage) else Storage.of(found)
    if _NATIVE in storage:
        return packaged_file(storage.stream(_NATIVE)[4:], storage.source)
    for stream in _FILE_STREAMS:
        if stream in storage:
            data = storage.stream(stream)
            # Other programs keep their own data under the same names.
            return "", storage.source.inner("", data if data.startswith((b"PK", b"%PDF")) else b"")
    if "MAPIMessage" in storage:
        storage = storage.storage("MAPIMessage")
    return "", storage.as_file("")


def _without_wordless(file: Source) -> Reading:
    try:
        for item in file.read_any(file):
            if not (isinstance(item, SkippedPart) and item.reason in _WORDLESS):
                yield item
    except UnreadableFileError as problem:
        if problem.reason not in _WORDLESS:
            raise
