"""Makes a message of an Outlook item, be it from a msg, a pst or a winmail.dat."""

import mimetypes
import re
from collections.abc import Callable, Sequence
from email.message import Message
from email.parser import HeaderParser
from functools import cache, partial
from typing import NamedTuple

import compressed_rtf

from lmdesk.readers.document import ExtractedText, UnreadableFileError, failures_as_damage
from lmdesk.readers.mail import eml
from lmdesk.readers.mail.headers import LenientMessage, header, sent_ns
from lmdesk.readers.mail.message import Attachment, MailMessage, merged, page_text
from lmdesk.readers.mail.properties import STRING8, UNICODE, Properties
from lmdesk.readers.source import Source

CLASS, SUBJECT, SENT, DELIVERED, BODY = 0x001A, 0x0037, 0x0039, 0x0E06, 0x1000
SENDER_NAME, SENDER_ADDRESS = 0x0C1A, 0x0C1F
ATTACHED_DATA, SHORT_NAME, ATTACH_METHOD = 0x3701, 0x3704, 0x3705
# The method of an attachment that is itself an item.
EMBEDDED = 5
_TOPIC, _HEADERS, _RTF, _HTML, _CREATED = 0x0070, 0x007D, 0x1009, 0x1013, 0x3007
_NAME, _LONG_NAME, _MEDIA_TYPE, _CONTENT_ID, _RECIPIENT_TYPE = 0x3001, 0x3707, 0x370E, 0x3712, 0xC15
# A name, then where its address may be. Exchange's own addresses are paths that nobody knows.
_AUTHOR, _SENDER = (0x0042, 0x5D02, 0x0065), (SENDER_NAME, 0x5D01, SENDER_ADDRESS)
_RECIPIENT = (_NAME, 0x39FE, 0x3003)
# The type of each kind of recipient, and the property that lists only their names.
_RECIPIENT_KINDS = {"to": (1, 0x0E04), "cc": (2, 0x0E03), "bcc": (3, 0x0E02)}
_CONTACT_DETAILS = range(0x3A00, 0x3A70)
_FIRST_NAMED = 0x8000
_NOT_MAIL = re.compile(r"IPM\.(?:Contact|DistList|StickyNote|Task|Appointment|Activity)\b", re.I)


class OutlookAttachment(NamedTuple):
    """An attachment of an Outlook item.

    ``item`` loads the item that it forwards, if it is not a file.
    """

    properties: Properties
    item: "Callable[[], OutlookItem] | None" = None


class OutlookItem(NamedTuple):
    properties: Properties
    recipients: Sequence[Properties]
    attachments: Sequence[OutlookAttachment]


def as_message(item: OutlookItem, source: Source) -> MailMessage:
    properties = item.properties
    charset = properties.header_charset()
    kind = properties.text(CLASS, charset)
    headers = HeaderParser(LenientMessage).parsestr(properties.text(_HEADERS, charset))
    people = (_person(properties, ids, charset) for ids in (_AUTHOR, _SENDER))
    sender = _with_address(*people, header(headers, "from"))
    to, cc, bcc = (_recipients(item, name, headers, charset) for name in _RECIPIENT_KINDS)
    date = properties.time_ns(SENT) or properties.time_ns(DELIVERED) or sent_ns(headers)
    try:
        with failures_as_damage():
            body, body_problem = _body(properties, source), None
    except UnreadableFileError as problem:
        body, body_problem = "", problem
    if kind.lower().startswith("ipm.contact"):
        body = "\n".join([*_contact_details(properties, charset), body])
    return MailMessage(
        _subject(properties, charset),
        sender,
        to,
        cc,
        bcc,
        date or properties.time_ns(_CREATED),
        body,
        [_attachment(attachment, charset, source) for attachment in item.attachments],
        is_mail=not _NOT_MAIL.match(kind),
        body_problem=body_problem,
    )


def html_body(properties: Properties) -> str:
    return properties.text(_HTML, properties.html_charset())


def _line(properties: Properties, id_: int, charset: str) -> str:
    return " ".join(properties.text(id_, charset).replace("\0", " ").split())


def _subject(properties: Properties, charset: str) -> str:
    subject = properties.text(SUBJECT, charset)
    # In a pst, these two characters give the length of a prefix such as "Re: ".
    subject = subject[2:] if subject.startswith("\x01") else subject
    return " ".join(subject.split()) or _line(properties, _TOPIC, charset)


def _person(properties: Properties, ids: tuple[int, ...], charset: str) -> str:
    name, *addresses = (_line(properties, id_, charset) for id_ in ids)
    name = name.strip("'")
    address = next((address for address in addresses if "@" in address), "")
    if address.lower() in name.lower():
        return name
    return f"{name} <{address}>" if name else address


def _with_address(*versions: str) -> str:
    """The first that has an address, or else the first that has a name."""
    return next((one for one in versions if "@" in one), next(filter(None, versions), ""))


def _recipients(item: OutlookItem, name: str, headers: Message, charset: str) -> str:
    kind, names_only = _RECIPIENT_KINDS[name]
    rows = (row for row in item.recipients if (row.number(_RECIPIENT_TYPE) & 0xF or 1) == kind)
    listed = ", ".join(filter(None, (_person(row, _RECIPIENT, charset) for row in rows)))
    return listed or header(headers, name) or _line(item.properties, names_only, charset)


def _body(properties: Properties, source: Source) -> str:
    plain = properties.text(BODY, properties.body_charset())
    if page := html_body(properties):
        return merged([plain, page_text(page)])
    if plain.strip() or not (packed := properties.data(_RTF)):
        return plain
    rtf = compressed_rtf.decompress(packed)
    source.budget.spend(len(rtf))
    try:
        items = list(source.read_any(source.inner("body.rtf", rtf)))
    except UnreadableFileError as problem:
        if problem.reason not in ("no text", "empty"):
            raise
        return ""
    return "\n".join(item.text for item in items if isinstance(item, ExtractedText))


def _contact_details(properties: Properties, charset: str) -> list[str]:
    lines = {
        id_: _line(properties, id_, charset)
        for id_, (type_, _) in properties.items()
        if type_ in (STRING8, UNICODE) and (id_ in _CONTACT_DETAILS or id_ >= _FIRST_NAMED)
    }
    # Addresses are among the properties that each file numbers in its own way.
    details = (line for id_, line in lines.items() if id_ < _FIRST_NAMED or "@" in line)
    return list(dict.fromkeys(filter(None, details)))


def _attachment(attachment: OutlookAttachment, charset: str, source: Source) -> Attachment:
    properties, load_item = attachment
    names = (_line(properties, id_, charset) for id_ in (_LONG_NAME, SHORT_NAME, _NAME))
    name = next(filter(None, names), "")
    if load_item is not None:
        return Attachment(name, "message/rfc822", False, lambda: [as_message(load_item(), source)])
    kind = _line(properties, _MEDIA_TYPE, charset).lower() or _media_type(name)
    load = partial(properties.data, ATTACHED_DATA)
    if kind == "multipart/signed":
        # Outlook keeps a signed message whole, as the only attachment.
        return Attachment(name, kind, False, lambda: [eml.parse(load(), source)])
    return Attachment(name, kind, bool(_line(properties, _CONTENT_ID, charset)), load)


def _media_type(name: str) -> str:
    suffix = "." + name.rpartition(".")[2].lower()
    return _media_types().get(suffix, "application/octet-stream")


@cache
def _media_types() -> dict[str, str]:
    """Python's own table, since the system's would make an index differ between computers."""
    return mimetypes.MimeTypes().types_map[True]
