"""vCard and iCalendar (RFC 6350 and 5545, and the versions before), as a list of their values."""

import binascii
import re
from collections.abc import Iterator

from lmdesk.readers.document import ExtractedText
from lmdesk.readers.flow import LINE, PARAGRAPH, Flow
from lmdesk.readers.plain.encodings import decode_declared

_PROPERTY = re.compile(r'(?:[\w-]++\.)?([\w-]++)((?:;(?:"[^"]*+"|[^":])*+)?):(.*)', re.DOTALL)
_IS_QUOTED_PRINTABLE = re.compile(r"[^:]*QUOTED-PRINTABLE", re.IGNORECASE)
_IS_BINARY = re.compile(r"[;=](?:BASE64|B|BINARY)(?:;|\Z)", re.IGNORECASE)
_CHARSET = re.compile(r"CHARSET=([\w-]+)", re.IGNORECASE)
_PERSON = re.compile(r';CN=(?:"([^"]*)"|([^;]*))', re.IGNORECASE)
_ESCAPE = re.compile(r"\\(.)|;+", re.DOTALL)
_DATE = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)(?:T(\d\d):?(\d\d)[\d:]*(Z?))?")
_DATES = ("DTSTART", "DTEND", "DUE", "BDAY", "ANNIVERSARY", "COMPLETED")
# The values of these have parts, between semicolons.
_STRUCTURED = ("N", "ADR", "ORG")
# They are for programs, and no address book or calendar shows them.
_UNSHOWN = re.compile(
    r"VERSION|PRODID|UID|REV|CALSCALE|METHOD|DTSTAMP|CREATED|LAST-MODIFIED|SEQUENCE|TRANSP|CLASS"
    r"|ACTION|TRIGGER|RRULE|[ER]X?DATE|RECURRENCE-ID|PRIORITY|STATUS|TZ.*|X-ABUID|X-ALT-DESC"
    r"|X-(?:MICROSOFT|MS-OLK|APPLE|MOZ|LIC|WR-TIMEZONE).*"
)


def shown(text: str) -> ExtractedText:
    if not text.lstrip()[:6].upper().startswith("BEGIN:"):
        # Geneticists' tables of variants are named ``vcf`` too.
        return ExtractedText(text, "", "")
    flow, titles, is_in_zone = Flow(), [], False
    for line in _unfolded(text):
        found = _PROPERTY.fullmatch(line)
        if not found:
            flow.write_apart(line, LINE)
            continue
        name, parameters, value = found[1].upper(), found[2], found[3]
        if name in ("BEGIN", "END"):
            flow.gap(PARAGRAPH)
            if value.strip().upper() == "VTIMEZONE":
                is_in_zone = name == "BEGIN"
            continue
        is_binary = _IS_BINARY.search(parameters) or value.startswith("data:")
        if not (is_in_zone or is_binary or _UNSHOWN.fullmatch(name)):
            value = _value(name, parameters, value)
            flow.write_apart(value, LINE)
            if name in ("FN", "SUMMARY"):
                titles.append(value)
    # A file of many cards or events is not named for the first.
    return ExtractedText(flow.text().strip() or text, titles[0] if len(titles) == 1 else "", "")


def _unfolded(text: str) -> Iterator[str]:
    """A line goes on in one that begins with a space, or in quoted-printable after a ``=``."""
    pieces, is_quoted = [""], False
    for line in text.split("\n"):
        if is_quoted and pieces[-1].endswith("="):
            pieces[-1:] = pieces[-1][:-1], line
        elif line.startswith((" ", "\t")):
            pieces.append(line[1:])
        else:
            yield "".join(pieces)
            pieces, is_quoted = [line], bool(_IS_QUOTED_PRINTABLE.match(line))
    yield "".join(pieces)


def _value(name: str, parameters: str, value: str) -> str:
    if _IS_QUOTED_PRINTABLE.match(parameters):
        charset = _CHARSET.search(parameters)
        data = binascii.a2b_qp(value.encode(errors="replace"))
        value = decode_declared(data, charset[1] if charset else "")
    if name in _DATES and (date := _DATE.fullmatch(value.strip())):
        time = f" {date[4]}:{date[5]}{' UTC' * bool(date[6])}" if date[4] else ""
        return f"{date[1]}-{date[2]}-{date[3]}{time}"

    def unescaped(escape: re.Match[str]) -> str:
        if escape[1] is None:
            return " " if name in _STRUCTURED else escape[0]
        if escape[1] in "nN":
            return "\n"
        return escape[1] if escape[1] in '\\,;:"' else escape[0]

    person = _PERSON.search(parameters)
    value = re.sub(r"(?i)\A(?:mailto|tel):", "", value)
    return _ESCAPE.sub(unescaped, f"{person[1] or person[2] or ''} {value}" if person else value)
