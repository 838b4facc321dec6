"""Evernote's exports: each note is a document, with its tags and attachments."""

import base64
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial

from lmdesk.readers.document import (
    Reading,
    SkippedPart,
    UnreadableFileError,
    failures_as_damage,
    nanoseconds,
)
from lmdesk.readers.flow import LINE, PARAGRAPH
from lmdesk.readers.mail.mailbox import StoredMessage, read_mailbox
from lmdesk.readers.mail.message import Attachment, MailMessage, page_text, read_message
from lmdesk.readers.markup.xml import decoded_xml
from lmdesk.readers.markup.xml_stream import Attributes, parse_text
from lmdesk.readers.source import Source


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
        yield StoredMessage(number, partial(_read_note, note), partial(_export, note))


def _read_note(note: _Note, source: Source) -> Reading:
    message = _as_message(note, source)
    body = message.body + PARAGRAPH + LINE.join(note.lines).strip()
    return read_message(replace(message, body=body), source)


def _export(note: _Note, source: Source) -> bytes:
    from lmdesk.readers.mail.export import as_eml

    return as_eml(_as_message(note, source), note.fields.get("content", ""))


def _as_message(note: _Note, source: Source) -> MailMessage:
    fields = note.fields
    return MailMessage(
        subject=" ".join(fields.get("title", "").split()),
        sender="",
        to="",
        cc="",
        bcc="",
        sent_ns=_time(fields.get("updated") or fields.get("created")),
        body=page_text(fields.get("content", "")).strip(),
        attachments=[_attachment(resource, source) for resource in note.attachments],
        is_mail=False,
    )


def _attachment(resource: dict[str, str], source: Source) -> Attachment:
    def load() -> bytes:
        data = base64.b64decode(resource.get("data", ""))
        source.budget.spend(len(data))
        return data

    name = " ".join(resource.get("file-name", "").split())
    return Attachment(name, resource.get("mime", ""), is_inline=not name, load=load)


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
