"""One mail message, or a web page saved as one, with its attachments."""

import codecs
from dataclasses import replace
from email.message import Message
from email.parser import BytesParser
from functools import partial

from lmdesk.readers.document import Reading
from lmdesk.readers.mail.headers import LenientMessage, file_name, header, sent_ns
from lmdesk.readers.mail.message import (
    ENCRYPTED,
    Attachment,
    MailMessage,
    merged,
    page_text,
    read_message,
)
from lmdesk.readers.plain import plain_text
from lmdesk.readers.plain.encodings import could_be_text, decode_declared
from lmdesk.readers.source import Source

_FORWARDED = ("message/rfc822", "message/global")


def read(source: Source) -> Reading:
    message = parse(plain_text.narrowed(source).content().removeprefix(codecs.BOM_UTF8), source)
    if source.name.lower().endswith((".mht", ".mhtml")):
        message = replace(message, sent_ns=None, is_mail=False)
    return read_message(message, source)


def parse(data: bytes, source: Source) -> MailMessage:
    return _message(BytesParser(LenientMessage).parsebytes(data.lstrip(b"\r\n")), source)


def _message(message: Message, source: Source) -> MailMessage:
    parts: list[Message] = []
    body = _body(message, parts)
    attachments = [
        Attachment(
            file_name(part),
            part.get_content_type(),
            part.get_content_disposition() != "attachment",
            partial(_content, part, source),
        )
        for part in parts
    ]
    subject, sender, to, cc, bcc = (
        header(message, name) for name in ("subject", "from", "to", "cc", "bcc")
    )
    return MailMessage(subject, sender, to, cc, bcc, sent_ns(message), body, attachments)


def _body(part: Message, attachments: list[Message]) -> str:
    """The text that a mail program shows. Every other part is added to ``attachments``."""
    kind = part.get_content_type()
    is_multipart = part.get_content_maintype() == "multipart"
    if is_multipart and part.is_multipart() and not ENCRYPTED.match(kind):
        texts = [_body(child, attachments) for child in _children(part)]
        return (
            merged(texts) if kind == "multipart/alternative" else "\n\n".join(filter(None, texts))
        )
    is_attached = part.get_content_disposition() == "attachment" or file_name(part)
    # A multipart whose boundary never comes is left as text.
    is_text = kind in ("text/plain", "text/html") or (is_multipart and not part.is_multipart())
    if is_attached or not is_text:
        attachments.append(part)
        return ""
    data, charset = _payload(part), part.get_content_charset("")
    if kind == "text/html":
        from lmdesk.readers.markup import html

        return page_text(decode_declared(data, charset or html.declared_charset(data)))
    text = decode_declared(data, charset)
    # RFC 3676: a line was broken here, perhaps within a word.
    return text.replace(" \n", "") if str(part.get_param("delsp")).lower() == "yes" else text


def _content(part: Message, source: Source) -> bytes | list[MailMessage]:
    if part.is_multipart():
        # A forwarded message, which was parsed along with this one.
        return [_message(message, source) for message in _children(part)]
    kind, data = part.get_content_type(), _payload(part)
    source.budget.spend(len(data))
    if kind in _FORWARDED:
        # Some mailers declare base64 and then do not use it. It has no colons.
        raw = str(part.get_payload()).encode("utf-8", "surrogateescape")
        is_plain = part["content-transfer-encoding"].lower() == "base64" and b":" in raw[:200]
        return [parse(raw if is_plain else data, source)]
    charset = part.get_content_charset("")
    if charset and kind.startswith("text/") and could_be_text(data[:1024]):
        return decode_declared(data, charset).encode(errors="replace")
    return data


def _children(part: Message) -> list[Message]:
    return [child for child in part.get_payload() if isinstance(child, Message)]


def _payload(part: Message) -> bytes:
    # The library takes "base64 " for a method that it does not know.
    if method := part.get("content-transfer-encoding"):
        part.replace_header("content-transfer-encoding", str(method).strip())
    data = part.get_payload(decode=True)
    return data if isinstance(data, bytes) else b""
