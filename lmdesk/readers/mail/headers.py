"""The text of a message's headers (RFC 2047, 2231 and 6532), however sloppily encoded."""

import binascii
import re
from contextlib import suppress
from datetime import datetime
from email.message import Message
from email.utils import mktime_tz, parsedate_tz
from itertools import groupby
from typing import Any

from lmdesk.readers.document import nanoseconds
from lmdesk.readers.plain.encodings import decode_declared

_WITH_PARAMETERS = ("content-disposition", "content-type")
_LONGEST_PARAMETERS = 4096
_WORD = rb"=\?([^?\s*]+)(?:\*[^?\s]*)?\?([BbQq])\?([^?]*)\?="
_ENCODED_WORD = re.compile(_WORD)
_ENCODED_RUN = re.compile(rb"(?P<run>%s(?:\s*%s)*+)" % (_WORD, _WORD))


class LenientMessage(Message):
    """A message of the standard library, mended where real mail defeats it."""

    def get_content_maintype(self) -> str:
        kind = super().get_content_maintype()
        method = str(self.get("content-transfer-encoding")).strip().lower()
        # The parser would look for a forwarded message's headers without decoding it.
        is_encoded = kind == "message" and method in ("base64", "quoted-printable")
        return "application" if is_encoded else kind

    def set_raw(self, name: str, value: Any) -> None:
        # The library takes quadratic time to split parameters.
        super().set_raw(
            name, value[:_LONGEST_PARAMETERS] if name.lower() in _WITH_PARAMETERS else value
        )

    def get_param(
        self, param: str, failobj: Any = None, header: str = "content-type", unquote: bool = True
    ) -> Any:
        try:
            return super().get_param(param, failobj, header, unquote)
        except TypeError:
            # The library fails where a parameter comes both whole and in numbered pieces.
            return failobj


def header(message: Message, name: str) -> str:
    values = (str(value) for key, value in message.raw_items() if key.lower() == name)
    return _decoded(", ".join(values), message.get_content_charset(""))


def sent_ns(message: Message) -> int | None:
    """By its Date header, or failing that by when it was last handed on."""
    received = (str(value).rpartition(";")[2] for value in message.get_all("received", []))
    dates = map(parsed_date, (str(message.get("date", "")), *received))
    return next(filter(None, dates), None)


def parsed_date(text: str) -> int | None:
    text = " ".join(text[:200].split())
    with suppress(ValueError, OverflowError, IndexError, OSError):
        parts = parsedate_tz(text)
        return nanoseconds(mktime_tz(parts) if parts else datetime.fromisoformat(text).timestamp())
    return None


def file_name(part: Message) -> str:
    # Asked directly, the library replaces every byte of a raw UTF-8 name.
    plain = LenientMessage()
    for key, value in part.raw_items():
        if key.lower() in _WITH_PARAMETERS:
            plain[key] = decode_declared(_raw(str(value)), "")
    return _decoded(plain.get_filename(""), "")


def _raw(value: str) -> bytes:
    return value.encode("utf-8", "surrogateescape")


def _decoded(value: str, charset: str) -> str:
    raw = _raw(value)
    pieces = []
    start = 0
    for run in _ENCODED_RUN.finditer(raw):
        pieces.append(decode_declared(raw[start : run.start()], charset))
        # Mailers cut a character in two between words, so neighbours are decoded together.
        for label, words in groupby(_ENCODED_WORD.findall(run[0]), lambda word: word[0].lower()):
            data = b"".join(_word_bytes(method, text) for _, method, text in words)
            pieces.append(decode_declared(data, label.decode("ascii", "replace")))
        start = run.end()
    pieces.append(decode_declared(raw[start:], charset))
    return " ".join("".join(pieces).split())


def _word_bytes(method: bytes, text: bytes) -> bytes:
    if method in b"Qq":
        return binascii.a2b_qp(text, header=True)
    try:
        return binascii.a2b_base64(text + b"==")
    except binascii.Error:
        return text
