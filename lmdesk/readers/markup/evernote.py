"""Evernote's exports: each note is a document, with its tags and attachments."""

import base64
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from email.message import EmailMessage
from functools import partial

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
from lmdesk.readers.mail.mailbox import StoredMessage, read_mailbox
from lmdesk.readers.markup import html
from lmdesk.readers.markup.xml import decoded_xml
from lmdesk.readers.markup.xml_stream import Attributes, parse_text
from lmdesk.readers.source import Source

_MEDIA_TYPE = re.compile(r"(application|audio|image|text|video)/([\w.+-]+)", re.ASCII)
_WORDLESS = ("image/", "audio/", "video/")


@dataclass
class _Note:
    fields: dict[str, str] = field(default_factory=dict)
    # Tags, tasks, the author and the page that it was clipped from.
    lines: list[str] = field(default_factory=list)
    attachments: list[dict[str, str]] = field(default_factory=list)


def read(source: Source) -> Reading:
    notes, damage = _notes(source)
    yield from read_mailbox(source, _stored(notes))
    if damage:
        yield damage


def messages(source: Source) -> Iterator[StoredMessage]:
    """A note opens alone as a message does, which can hold its page and its attachments."""
    return _stored(_notes(source)[0])


def _notes(source: Source) -> tuple[list[_Note], SkippedPart | None]:
    """Those that are whole, and what is wrong with the rest."""
    export = _Export()
    try:
        with failures_as_damage():
            parse_text(decoded_xml(source), export)
    except UnreadableFileError as problem:
        if not export.notes:
            raise
        return export.notes, problem.of_part("The end")
    return export.notes, None


def _stored(notes: list[_Note]) -> Iterator[StoredMessage]:
    for number, note in enumerate(notes, 1):
        yield StoredMessage(number, partial(_read_note, note), partial(_as_message, note))


def _as_message(note: _Note, _: Source) -> bytes:
    message = EmailMessage()
    message["Subject"] = " ".join(note.fields.get("title", "").split())
    message.set_content(note.fields.get("content", ""), "html")
    for attachment in note.attachments:
        data = base64.b64decode(attachment.get("data", ""))
        name = " ".join(attachment.get("file-name", "").split()) or None
        kind = _MEDIA_TYPE.fullmatch(attachment.get("mime", ""))
        main, sub = kind.groups() if kind else ("application", "octet-stream")
        message.add_attachment(data, main, sub, filename=name)
    return message.as_bytes()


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
    origin = Origin(modified_ns=_time(note.fields.get("updated") or note.fields.get("created")))
    for item in flow.finish(title):
        yield replace(item, origin=origin) if isinstance(item, ExtractedText) else item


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
