"""One mail message, or a web page saved as one, with its attachments."""

import codecs
import re
from email.message import Message
from email.parser import BytesParser

from lmdesk.readers.document import Reading, UnreadableFileError, failures_as_damage
from lmdesk.readers.flow import LINE, Flow
from lmdesk.readers.mail.headers import LenientMessage, file_name, header
from lmdesk.readers.plain import plain_text
from lmdesk.readers.plain.encodings import could_be_text, decode_declared
from lmdesk.readers.source import DEEPEST_NESTING, Source

_SHOWN_HEADERS = ("subject", "from", "to", "cc", "bcc")
# Their names are read. They have no text to miss, so they are not reported as skipped.
_WORDLESS = re.compile(r"(?:image|audio|video|font)/(?!svg)|text/css|application/.*-signature")
_ENCRYPTED = re.compile(r"multipart/encrypted|application/(?:x-)?pkcs7-mime")
# For an attachment whose name tells nothing. The other formats are known by their content.
_SUFFIXES = {"text/html": ".html", "text/xml": ".xml", "application/xml": ".xml"}
_WORD = re.compile(r"\w+")
_LINK = re.compile(r"(?:https?|mailto|cid):\S+")


def read(source: Source) -> Reading:
    return read_message(plain_text.narrowed(source).content().removeprefix(codecs.BOM_UTF8), source)


def read_message(data: bytes, source: Source) -> Reading:
    try:
        message = BytesParser(LenientMessage).parsebytes(
            data.lstrip(b"\r\n") if data[:1].isspace() else data
        )
        flow = Flow()
        _write_message(message, flow, source)
    except RecursionError as error:
        detail = f"It is nested deeper than the limit of {DEEPEST_NESTING} files."
        raise UnreadableFileError("too large", detail) from error
    return flow.finish(header(message, "subject"))


def _write_message(message: Message, flow: Flow, source: Source) -> None:
    for name in _SHOWN_HEADERS:
        flow.write_apart(header(message, name), LINE)
    attachments: list[Message] = []
    flow.write_apart(_body(message, attachments))
    for part in attachments:
        kind = part.get_content_type()
        name = file_name(part)
        if _WORDLESS.match(kind) and part.get_content_disposition() != "attachment":
            continue
        label = f"Attachment {name or kind}"
        flow.place(label)
        flow.write_apart(name)
        if not _WORDLESS.match(kind):
            flow.include(label, _read_attachment(part, name, source))


def _body(part: Message, attachments: list[Message]) -> str:
    """The text that a mail program shows. Every other part is added to ``attachments``."""
    kind = part.get_content_type()
    is_multipart = part.get_content_maintype() == "multipart"
    if is_multipart and part.is_multipart() and not _ENCRYPTED.match(kind):
        texts = [_body(child, attachments) for child in _children(part)]
        return (
            _merged(texts) if kind == "multipart/alternative" else "\n\n".join(filter(None, texts))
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

        page = Flow()
        html.write_page(decode_declared(data, charset or html.declared_charset(data)), page)
        return page.text()
    text = decode_declared(data, charset)
    # RFC 3676: a line was broken here, perhaps within a word.
    return text.replace(" \n", "") if str(part.get_param("delsp")).lower() == "yes" else text


def _merged(versions: list[str]) -> str:
    """The last and richest version of a body, and any line of another that says more."""
    texts = versions[-1:]
    known = set(_WORD.findall("".join(texts).lower()))
    for version in versions[:-1]:
        lines = _LINK.sub("", version).splitlines()
        texts += [line for line in lines if not known.issuperset(_WORD.findall(line.lower()))]
    return "\n".join(texts)


def _read_attachment(part: Message, name: str, source: Source) -> Reading:
    kind = part.get_content_type()
    if _ENCRYPTED.match(kind):
        raise UnreadableFileError.password()
    with failures_as_damage():
        if part.is_multipart():
            # A forwarded message, which was parsed along with this one.
            flow = Flow()
            for message in _children(part):
                _write_message(message, flow, source.inner(name, b""))
            yield from flow.finish()
            return
        data = _payload(part)
        source.budget.spend(len(data))
        charset = part.get_content_charset("")
        if charset and kind.startswith("text/") and could_be_text(data[:1024]):
            data = decode_declared(data, charset).encode(errors="replace")
        suffix = "" if "." in name else _SUFFIXES.get(kind, "")
        yield from source.read_any(source.inner(name + suffix, data))


def _children(part: Message) -> list[Message]:
    return [child for child in part.get_payload() if isinstance(child, Message)]


def _payload(part: Message) -> bytes:
    # The library takes "base64 " for a method that it does not know.
    if method := part.get("content-transfer-encoding"):
        part.replace_header("content-transfer-encoding", str(method).strip())
    data = part.get_payload(decode=True)
    return data if isinstance(data, bytes) else b""
