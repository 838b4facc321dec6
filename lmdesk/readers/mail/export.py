"""Writes a message as an ``eml`` file, which any mail program opens."""

import re
from email import encoders
from email.header import Header
from email.message import Message
from email.mime.base import MIMEBase
from email.mime.message import MIMEMessage
from email.mime.multipart import MIMEMultipart
from email.mime.text import MIMEText
from email.utils import formatdate, quote

from lmdesk.readers.document import DEEPEST_NESTING, UnreadableFileError
from lmdesk.readers.mail.message import Attachment, MailMessage

_MEDIA_TYPE = re.compile(r"(?!multipart|message)([a-z]+)/([\w.+-]+)", re.ASCII)
_PERSON = re.compile(r"\s*([^<>@]*?)\s*<([!-;=?-~]+)>,?|\s*([^,]+),?")


def as_eml(message: MailMessage, html: str = "") -> bytes:
    mime = _mime(message, html, 0)
    return mime.as_bytes(policy=mime.policy.clone(linesep="\r\n"))


def _mime(message: MailMessage, html: str, depth: int) -> Message:
    if depth > DEEPEST_NESTING:
        raise UnreadableFileError.too_deep()
    body: Message = MIMEText(message.body, "plain", "utf-8")
    if html:
        body = MIMEMultipart("alternative", _subparts=[body, MIMEText(html, "html", "utf-8")])
    parts = [part for one in message.attachments for part in _attached(one, depth)]
    mime = MIMEMultipart("mixed", _subparts=[body, *parts]) if parts else body
    people = {"From": message.sender, "To": message.to, "Cc": message.cc, "Bcc": message.bcc}
    for name, line in people.items():
        if line:
            mime[name] = _people(line)
    mime["Subject"] = _encoded(message.subject, "Subject")
    if message.sent_ns is not None:
        mime["Date"] = formatdate(message.sent_ns // 10**9, localtime=True)
    return mime


def _attached(attachment: Attachment, depth: int) -> list[Message]:
    content = attachment.load()
    parts: list[Message]
    if isinstance(content, bytes):
        kind = _MEDIA_TYPE.fullmatch(attachment.kind)
        parts = [MIMEBase(*kind.groups()) if kind else MIMEBase("application", "octet-stream")]
        parts[0].set_payload(content)
        encoders.encode_base64(parts[0])
    else:
        parts = [MIMEMessage(_mime(message, "", depth + 1)) for message in content]
    for part in parts:
        disposition = "inline" if attachment.is_inline else "attachment"
        part.add_header("Content-Disposition", disposition, filename=("utf-8", "", attachment.name))
    return parts


def _people(line: str) -> str:
    """Only names are encoded, or a mail program would not find the addresses."""
    people = []
    for name, address, other in _PERSON.findall(line):
        name = name.strip('"')
        shown = f'"{quote(name)}"' if name.isascii() and name else _encoded(name)
        people.append(f"{shown} <{address}>".strip() if address else _encoded(other))
    return ", ".join(people)


def _encoded(text: str, header: str = "From") -> str:
    return text if text.isascii() else Header(text, "utf-8", 76, header).encode()
