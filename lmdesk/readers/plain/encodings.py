"""Decides whether bytes are text, and in which encoding."""

import codecs
import re
import unicodedata

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
SAMPLE_BYTES = 8192
_DETECTOR_BYTES = 65536
_DECODED_AT_ONCE = 1 << 20
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\a\b\t\n\v\f\r\x0e\x0f\x1a\x1b"))
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_TEXT_WITH_HOLE = re.compile(rb"(?:[\t\r -\xff]*+\n){2,}+[\t -\xff]*+\0++[\t\n\r -\xff]*+")
# Logs keep a terminal's colours, whose last letter would stick to the next word.
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]{0,40}[mK]")
_ISO_2022 = re.compile(rb"\x1b\$[@B()]")
# Formats that can begin with kilobytes of ASCII and yet are not text.
_BINARY_SIGNATURES = (b"%PDF-",)
# Labels in use that Python does not know.
_LABELS = {
    "windows-874": "cp874",
    "windows-31j": "cp932",
    "iso-8859-8-i": "iso8859-8",
    "utf-16": "utf-16-le",
}
_PAGES = {
    1200: "utf-16-le",
    10000: "mac-roman",
    10001: "cp932",
    10006: "mac-greek",
    10007: "mac-cyrillic",
    10029: "mac-latin2",
    65001: "utf-8",
}
# Writers name the standard and use its vendor's extension, so browsers read the extension.
_SUPERSETS = {
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "tis-620": "cp874",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "big5hkscs",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
    "iso2022_jp": "iso2022_jp_ext",
}
# Python also has codecs that are no character sets, such as ``punycode`` and ``zlib``.
_CHARSET = re.compile(r"utf-(?:[78]|..-.e)$|cp\d|iso\d|koi8|mac-|euc_|gb|big5|shift_|hz|johab")


def could_be_text(head: bytes) -> bool:
    """A quick look at a file's first bytes, so that a film is not read to its end."""
    if head.startswith(_BINARY_SIGNATURES):
        return False
    return not _has_controls(head) or _wide_encoding(head) is not None


def detect_encoding(data: bytes) -> str | None:
    """The name of a Python codec, or ``None`` if this is not text."""
    head = data[:SAMPLE_BYTES]
    for mark, encoding in _MARKS:
        if head.startswith(mark) and _is_plausible(head.decode(encoding, "ignore")):
            return encoding
    if _has_controls(head):
        return _wide_encoding(head)
    if b"\0" in head and (wide := _wide_encoding(head)):
        return wide
    if data.isascii():
        return (b"\x1b$" in head and _ISO_2022.search(head) and _detected(data)) or "utf-8"
    return "utf-8" if _is_mostly_utf8(data) else _detected(data)


def decode(data: bytes, encoding: str) -> str:
    text = data.decode(encoding, "replace").removeprefix("\ufeff")
    if "\x1b" in text:
        text = _COLOUR_CODE.sub("", text)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def is_stateless(encoding: str) -> bool:
    """Whether a line can be decoded without the lines before it."""
    name = codecs.lookup(encoding).name
    return not name.startswith("iso2022") and name not in ("hz", "utf-7", "utf-16", "utf-32")


def decode_declared(data: bytes, label: str) -> str:
    """Decode bytes that name their own encoding, which may be missing, unknown or wrong."""
    declared = codec_named(label)
    is_wide = data.startswith(tuple(mark for mark, _ in _MARKS)) or b"\0" in data[:4]
    # Legacy text is hardly ever valid UTF-8, but UTF-8 is often labelled as something else.
    if declared and not is_wide and (data.isascii() or not _is_valid(data, "utf-8")):
        is_sound = data.count(b"\0", 0, SAMPLE_BYTES) or not declared.startswith(_WIDE)
        # A few stray bytes do not disprove the label.
        if is_sound and _is_mostly_valid(data, declared):
            return decode(data, declared)
    return decode(data, detect_encoding(data) or "utf-8")


def codec_named(label: str) -> str | None:
    """The codec for a charset label, or ``None`` if the label tells nothing."""
    label = label.strip().lower().removeprefix("x-")
    try:
        name = codecs.lookup(_LABELS.get(label, label)).name
    except (LookupError, ValueError):
        return None
    name = _SUPERSETS.get(name, name)
    return name if _CHARSET.match(name) else None


def codec_of_page(number: int | None) -> str | None:
    """The codec for one of Windows' numbered code pages."""
    return codec_named(_PAGES.get(number or 0, f"cp{number}"))


def _is_valid(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _is_mostly_valid(data: bytes, encoding: str) -> bool:
    text = data.decode(encoding, "replace")
    bad = text.count("\ufffd")
    return not bad or bad * 20 <= len(text) - len(text.encode("ascii", "ignore"))


def _has_controls(head: bytes) -> bool:
    # A stray control code does not make a text binary, nor does the hole that a crash leaves.
    controls = len(head) - len(head.translate(None, _CONTROL_BYTES))
    if controls * 50 <= len(head):
        return False
    return not (_TEXT_WITH_HOLE.fullmatch(head) or _is_utf8_with_stray_zero(head))


def _is_utf8_with_stray_zero(head: bytes) -> bool:
    controls = len(head) - len(head.translate(None, _CONTROL_BYTES))
    return controls == head.count(0) <= min(2, len(head) // 8) and _is_valid(head, "utf-8")


def _is_mostly_utf8(data: bytes) -> bool:
    if len(data) <= _DECODED_AT_ONCE and _is_valid(data, "utf-8"):
        return True
    steps = (data[at : at + _DECODED_AT_ONCE] for at in range(0, len(data), _DECODED_AT_ONCE))
    multibyte, bad_bytes = 0, len(data)
    for valid in codecs.iterdecode(steps, "utf-8", "ignore"):
        multibyte += len(valid) - len(valid.encode("ascii", "ignore"))
        bad_bytes -= len(valid.encode())
    # Legacy text forms valid sequences by chance, but fewer than it has bad bytes.
    return multibyte >= bad_bytes


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, by the mark, by where the zero bytes fall, or by the detector."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding if _is_plausible(head.decode(encoding, "ignore")) else None
    readings = {name: _strict_text(head, name) for name in _WIDE}
    plausible = {name: text for name, text in readings.items() if text and _is_plausible(text)}
    for name, text in plausible.items():
        # Alphabets lie below U+2000; bytes in the wrong order land among the Han characters.
        alphabetic = sum(character < "\u2000" for character in text) >= 0.7 * len(text)
        if name.startswith("utf-32") or alphabetic:
            return name
    if _is_utf8_with_stray_zero(head):
        return None
    detected = _detected(head) if plausible else None
    return detected if detected in plausible else None


def _strict_text(head: bytes, encoding: str) -> str:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(head)
    except UnicodeDecodeError:
        return ""


def _is_plausible(text: str) -> bool:
    odd = sum(
        unicodedata.category(character) in ("Cc", "Cn", "Co") and not character.isspace()
        for character in text[:1024]
    )
    return odd * 50 <= min(len(text), 1024)


def _detected(data: bytes) -> str | None:
    # Imported here because it is slow to load, and most folders hold UTF-8 alone.
    from lmdesk.readers.plain.code_pages import guess_encoding

    # The evidence is around the first byte that is not ASCII, however late that comes.
    first = _HIGH_BYTE.search(data)
    start = max(0, (first.start() if first else 0) - SAMPLE_BYTES) & ~3
    return guess_encoding(data[start : start + _DETECTOR_BYTES])
