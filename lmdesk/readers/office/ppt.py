"""PowerPoint presentations from before 2007 ([MS-PPT]).

Each save adds its changes at the end, so only the directory of the last one tells which records
are still a part of the presentation.
"""

import struct
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from lmdesk.readers.archives.zip_package import dispensable
from lmdesk.readers.compound_file import Storage
from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import Flow
from lmdesk.readers.office import embedded, impostors
from lmdesk.readers.office.binary import exactly, title_and_codec, u32, wide
from lmdesk.readers.office.default_password import POWERPOINT_PASSWORD, Rc4Key
from lmdesk.readers.source import Source

_DOCUMENT, _SLIDE_SETTINGS, _LISTED_SLIDE, _OBJECTS = 1000, 1007, 1011, 1033
_WIDE_TEXT, _NARROW_TEXT, _STRING, _OBJECT, _MARGINS, _LIST = 4000, 4008, 4026, 4035, 4057, 4080
_SAVE, _OBJECT_DATA, _TAG_DATA, _COMMENT = 4085, 4113, 5003, 12000
_SHAPE_PROPERTIES, _WORD_ART = 0xF00B, 0xC0
_DEEPEST = 32


class _PptRecord(NamedTuple):
    kind: int
    instance: int
    is_container: bool
    start: int
    end: int


def read(source: Source) -> Reading:
    if impostors.is_impostor(source):
        return impostors.read(source)
    storage = Storage.of(source)
    title, _ = title_and_codec(storage)
    if "PP97_DUALSTORAGE" in storage:
        storage = storage.storage("PP97_DUALSTORAGE")
    if "Header" in storage or "PP40" in storage:
        raise UnreadableFileError("binary", "It is from a PowerPoint older than 97.")
    user = storage.stream("Current User")
    presentation = _Presentation(source, storage.stream("PowerPoint Document"), u32(user, 16))
    presentation.write_slides()
    embedded.write_objects(presentation.flow, presentation.objects())
    return presentation.flow.finish_with_property(title, source.name)


class _Presentation:
    def __init__(self, source: Source, data: bytes, last_save: int) -> None:
        self.flow = Flow()
        self._source, self._data = source, data
        self._offsets: dict[int, int] = {}
        self._read_directories(last_save)
        save = self._body(self._record(last_save))
        if len(save) > 28 and u32(save, 28):
            self._decrypt(lock=u32(save, 28))
        self._document = self._stored(u32(save, 16))
        if self._document.kind != _DOCUMENT:
            raise UnreadableFileError("damaged", "Its list of slides is missing.")

    def write_slides(self) -> None:
        notes = {u32(entry, 12): (entry, texts) for entry, texts in self._listed(2)}
        for number, (entry, texts) in enumerate(self._listed(0), 1):
            label = f"Slide {number}"
            self.flow.place(label)
            with dispensable(self.flow, label):
                for child in self._write_page(entry, texts):
                    if child.kind == _SLIDE_SETTINGS:
                        notes_id = u32(self._body(child), 16)
                        if notes_id in notes:
                            self._write_page(*notes.pop(notes_id))
        for child in self._children(self._document):
            if child.kind == _MARGINS:
                self._write(child, 0)

    def objects(self) -> Iterator[Source]:
        lists = (one for one in self._children(self._document) if one.kind == _OBJECTS)
        for holder in (holder for one in lists for holder in self._children(one)):
            found = None
            with dispensable(self.flow, "An embedded object"):
                for child in self._children(holder):
                    if child.kind == _OBJECT and u32(self._body(child), 16) in self._offsets:
                        found = self._unpacked(self._stored(u32(self._body(child), 16)))
            if found:
                yield self._source.inner("", found)

    def _unpacked(self, record: _PptRecord) -> bytes:
        body = self._body(record)
        if record.kind != _OBJECT_DATA or len(body) < 8:
            return b""
        self._source.budget.spend(u32(body) if record.instance else len(body))
        return (
            zlib.decompressobj().decompress(body[4:], u32(body) or 1) if record.instance else body
        )

    def _read_directories(self, offset: int) -> None:
        """From the last save back to the first, each of which lies before the next."""
        while (save := self._record(offset)).kind == _SAVE:
            body = self._body(save)
            entries, at = self._body(self._record(u32(body, 12))), 0
            self._source.budget.spend(len(entries))
            while at + 4 <= len(entries):
                count, first = divmod(u32(entries, at), 1 << 20)
                offsets = struct.unpack_from(f"<{count}I", entries, at + 4)
                for id_, found in enumerate(offsets, first):
                    self._offsets.setdefault(id_, found)
                at += 4 + 4 * count
            if not 0 < u32(body, 8) < offset:
                return
            offset = u32(body, 8)
        raise UnreadableFileError("damaged", "Its list of saves is broken.")

    def _decrypt(self, lock: int) -> None:
        """Each record in the directory is encrypted by itself, with its id."""
        key = Rc4Key(self._body(self._stored(lock)), POWERPOINT_PASSWORD)
        plain = bytearray(self._data)
        for id_, at in self._offsets.items():
            if id_ != lock:
                size = 8 + u32(key.decrypt(exactly(self._data, at, 8), id_), 4)
                record = exactly(self._data, at, size)
                self._source.budget.spend(size)
                plain[at : at + size] = key.decrypt(record, id_)
        self._data = bytes(plain)

    def _listed(self, instance: int) -> list[tuple[bytes, list[_PptRecord]]]:
        """The entry of each slide or notes page, and its title and outline, which follow that."""
        pages: list[tuple[bytes, list[_PptRecord]]] = []
        for listing in self._children(self._document):
            if (listing.kind, listing.instance) == (_LIST, instance):
                for child in self._children(listing):
                    if child.kind == _LISTED_SLIDE:
                        pages.append((self._body(child), []))
                    elif pages:
                        pages[-1][1].append(child)
        return pages

    def _write_page(self, entry: bytes, texts: list[_PptRecord]) -> Iterator[_PptRecord]:
        for text in texts:
            self._write(text, 0)
        page = self._stored(u32(entry))
        # Every entry can point to the same page.
        self._source.budget.spend(page.end - page.start)
        self._write(page, 0)
        return self._children(page)

    def _write(self, record: _PptRecord, depth: int) -> None:
        if record.kind in (_WIDE_TEXT, _NARROW_TEXT):
            body = self._body(record)
            text = wide(body) if record.kind == _WIDE_TEXT else body.decode("cp1252", "replace")
            # A star stands for the slide's number or the date.
            if text != "*":
                for paragraph in text.replace("\v", "\n").split("\r"):
                    self.flow.write_apart(paragraph)
        elif record.kind == _SHAPE_PROPERTIES:
            self._write_properties(record)
        elif record.kind in (_MARGINS, _COMMENT):
            for child in self._children(record):
                # A comment's other strings are its author's name and initials.
                if child.kind == _STRING and (record.kind == _MARGINS or child.instance == 1):
                    self.flow.write_apart(wide(self._body(child)))
        elif (record.is_container or record.kind == _TAG_DATA) and depth < _DEEPEST:
            for child in self._children(record):
                self._write(child, depth + 1)

    def _write_properties(self, record: _PptRecord) -> None:
        """Values that are not numbers follow the table, in its order ([MS-ODRAW], 2.2.9)."""
        body, at = self._body(record), 6 * record.instance
        for code, size in struct.iter_unpack("<HI", body[:at] if at <= len(body) else b""):
            if code & 0x8000:
                if code & 0x3FFF == _WORD_ART:
                    self.flow.write_apart(wide(body[at : at + size]).rstrip("\0"))
                at += size

    def _children(self, parent: _PptRecord) -> Iterator[_PptRecord]:
        at = parent.start
        while at + 8 <= parent.end and at + 8 + u32(self._data, at + 4) <= parent.end:
            child = self._record(at)
            yield child
            at = child.end

    def _stored(self, id_: int) -> _PptRecord:
        return self._record(self._offsets[id_])

    def _record(self, at: int) -> _PptRecord:
        options, kind, size = struct.unpack("<HHI", exactly(self._data, at, 8))
        if at + 8 + size > len(self._data):
            raise UnreadableFileError.cut_short()
        return _PptRecord(kind, options >> 4, options & 15 == 15, at + 8, at + 8 + size)

    def _body(self, record: _PptRecord) -> bytes:
        return self._data[record.start : record.end]
