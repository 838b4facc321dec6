"""A message as a mail program shows it, whatever it was stored as, and the document it makes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from lmdesk.readers.document import (
    Envelope,
    ExtractedText,
    Origin,
    Reading,
    UnreadableFileError,
    failures_as_damage,
)
from lmdesk.readers.flow import LINE, Flow
from lmdesk.readers.source import Source

# Their names are read. They have no text to miss, so they are not reported as skipped.
_WORDLESS = re.compile(r"(?:image|audio|video|font)/(?!svg|tiff)|text/css|application/.*-signature")
ENCRYPTED = re.compile(r"multipart/encrypted|application/(?:x-)?(?:pkcs7-mime|microsoft-rpmsg)")
# For an attachment whose name tells nothing. The other formats are known by their content.
_SUFFIXES = {"text/html": ".html", "text/xml": ".xml", "application/xml": ".xml"}
_WORD = re.compile(r"\w+")
_LINK = re.compile(r"(?:https?|mailto|cid):\S+")


class Attachment(NamedTuple):
    """A file or a message that is attached to another.

    ``kind`` is a media type. ``load`` gives a file, paid for, or the messages it forwards.
    """

    name: str
    kind: str
    is_inline: bool
    load: Callable[[], "bytes | list[MailMessage]"]


@dataclass(frozen=True)
class MailMessage:
    """A message, or what has its parts and is not mail: a contact, a note, a saved web page."""

    subject: str
    sender: str
    to: str
    cc: str
    bcc: str
    sent_ns: int | None
    body: str
    attachments: Sequence[Attachment] = ()
    is_mail: bool = True
    # Why the body is missing, if the rest could be read.
    body_problem: UnreadableFileError | None = None


def read_message(message: MailMessage, source: Source, size: int | None = None) -> Reading:
    flow = Flow()
    _write(message, flow, source)
    for item in flow.finish(message.subject):
        if not isinstance(item, ExtractedText):
            yield item
            continue
        recipients = "\n".join((message.to, message.cc, message.bcc)).rstrip()
        envelope = Envelope(message.sender, recipients) if message.is_mail else None
        yield replace(item, origin=Origin("", size, message.sent_ns), envelope=envelope)


def merged(versions: list[str]) -> str:
    """The last and richest version of a body, and any line of another that says more."""
    texts = versions[-1:]
    known = set(_WORD.findall("".join(texts).lower()))
    for version in versions[:-1]:
        lines = _LINK.sub("", version).splitlines()
        texts += [line for line in lines if not known.issuperset(_WORD.findall(line.lower()))]
    return "\n".join(texts)


def page_text(page: str) -> str:
    from lmdesk.readers.markup import html

    flow = Flow()
    html.write_page(page, flow)
    return flow.text()


def _write(message: MailMessage, flow: Flow, source: Source) -> None:
    # Without labels, which would be words of every message. The preview adds them.
    for line in (message.subject, message.sender, message.to, message.cc, message.bcc):
        flow.write_apart(line, LINE)
    flow.write_apart(message.body)
    if message.body_problem:
        flow.skipped.append(message.body_problem.of_part("The body"))
    for attachment in message.attachments:
        is_wordless = _WORDLESS.match(attachment.kind)
        if is_wordless and attachment.is_inline:
            continue
        is_body = not attachment.name and ENCRYPTED.match(attachment.kind)
        label = "The body" if is_body else f"Attachment {attachment.name or attachment.kind}"
        flow.place(label)
        flow.write_apart(attachment.name)
        if not is_wordless:
            flow.include(label, _read_attachment(attachment, source))


def _read_attachment(attachment: Attachment, source: Source) -> Reading:
    name, kind = attachment.name, attachment.kind
    if ENCRYPTED.match(kind):
        raise UnreadableFileError.password()
    with failures_as_damage():
        content = attachment.load()
        if isinstance(content, bytes):
            suffix = "" if "." in name else _SUFFIXES.get(kind, "")
            yield from source.read_any(source.inner(name + suffix, content))
            return
        flow = Flow()
        for message in content:
            _write(message, flow, source.inner(name, b""))
        yield from flow.finish()
