"""Evernote's exports: each note is a document, with its tags and attachments."""

import base64
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime

from lmdesk.readers.document import (
    ExtractedText,
    Origin,
    Reading,
    SkippedPart,
    UnreadableFileError,
    failures_as_damage,
    nanoseconds,
)
from lmdesk.readers.flow import LINE, Flow
from lmdesk.readers.markup import html
from lmdesk.readers.markup.xml import decoded_xml
from lmdesk.readers.markup.xml_stream import Attributes, parse_text
from lmdesk.readers.source import Source

_WORDLESS = ("image/", "audio/", "video/")


@dataclass
class _Note:
    fields: dict[str, str] = field(default_factory=dict)
    # Tags, tasks, the author and the page that it was clipped from.
    lines: list[str] = field(default_factory=list)
    attachments: list[dict[str, str]] = field(default_factory=list)


def read(source: Source) -> Reading:
    export, damage = _Export(), None
    try:
        with failures_as_damage():
            parse_text(decoded_xml(source), export)
    except UnreadableFileError as problem:
        if not export.notes:
            raise
        damage = problem.of_part("The end")
    if not export.notes:
        raise UnreadableFileError("no text", "It has no notes.")
    for number, note in enumerate(export.notes, 1):
        origin = Origin(modified_ns=_time(note.fields.get("updated") or note.fields.get("created")))
        try:
            for item in _read_note(note, source):
                if isinstance(item, ExtractedText):
                    yield replace(item, key=str(number), origin=origin)
                else:
                    yield replace(item, detail=f"Note {number}: {item.detail}")
        except UnreadableFileError as problem:
            yield SkippedPart(str(number), problem.reason, problem.detail)
    if damage:
        yield damage


def _read_note(note: _Note, source: Source) -> Reading:
    flow, title = Flow(), note.fields.get("title", "")
    flow.write_apart(title)
    html.write_page(note.fields.get("content", ""), flow)
    flow.write_apart(LINE.join(note.lines))
    for attachment in note.attachments:
        name, kind = attachment.get("file-name", ""), attachment.get("mime", "")
        if name or not kind.startswith(_WORDLESS):
            flow.place(f"Attachment {name or kind}")
            flow.write_apart(name)
        if not kind.startswith(_WORDLESS):
            flow.include(f"Attachment {name or kind}", _read_attachment(attachment, source))
    return flow.finish(title)


def _read_attachment(attachment: dict[str, str], source: Source) -> Reading:
    with failures_as_damage():
        data = base64.b64decode(attachment.get("data", ""))
        source.budget.spend(len(data))
        yield from source.read_any(source.inner(attachment.get("file-name", ""), data))


def _time(stamp: str | None) -> int | None:
    with suppress(ValueError, OverflowError, OSError):
        return nanoseconds(datetime.fromisoformat((stamp or "").strip()).timestamp())
    return None


class _Export:
    def __init__(self) -> None:
        self.notes: list[_Note] = []
        self._note = _Note()
        self._path = [""]
        self._pieces: list[str] = []

    def start(self, name: str, attributes: Attributes) -> None:
        self._path.append(name)
        self._pieces.clear()
        if name == "resource":
            self._note.attachments.append({})

    def end(self, name: str) -> None:
        self._path.pop()
        text, parent = "".join(self._pieces), self._path[-1]
        self._pieces.clear()
        if name == "note":
            self.notes.append(self._note)
            self._note = _Note()
        elif name in ("tag", "author", "source-url") or (parent, name) == ("task", "title"):
            self._note.lines.append(text.strip())
        elif parent == "note":
            self._note.fields[name] = text
        elif parent.startswith("resource") and self._note.attachments:
            self._note.attachments[-1].setdefault(name, text.strip())

    def data(self, text: str) -> None:
        self._pieces.append(text)
