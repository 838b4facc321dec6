"""MAPI properties ([MS-OXPROPS]), in which Outlook keeps everything, whatever the file."""

import locale
from collections.abc import Callable
from typing import NamedTuple

from lmdesk.readers.document import filetime_ns
from lmdesk.readers.plain.encodings import decode_declared

STRING8, UNICODE, TIME, OBJECT, BINARY = 0x1E, 0x1F, 0x40, 0x0D, 0x102
MULTIPLE = 0x1000
# The types whose values have one size.
FIXED_SIZES = {0x2: 2, 0x3: 4, 0x4: 4, 0x5: 8, 0x6: 8, 0x7: 8, 0xA: 4, 0xB: 1, 0x14: 8, TIME: 8}
INTERNET_CODE_PAGE, MESSAGE_CODE_PAGE, _LOCALE = 0x3FDE, 0x3FFD, 0x3FF1

_CHARSETS = {
    **{28590 + part: f"iso8859-{part}" for part in range(1, 16)},
    **dict.fromkeys((50220, 50221, 50222), "iso-2022-jp"),
    20866: "koi8-r",
    21866: "koi8-u",
    51932: "euc-jp",
    51949: "euc-kr",
    54936: "gb18030",
    65001: "utf-8",
    20127: "",
}
# The Windows code page in which Outlook stores what came in another, and that of each language.
_WINDOWS_CODE_PAGES = {
    932: ((50220, 50221, 50222, 51932), "ja"),
    936: ((54936, 52936), "zh_CN zh_SG"),
    949: ((51949,), "ko"),
    950: ((), "zh_TW zh_HK zh_MO"),
    874: ((), "th"),
    1250: ((28592,), "cs hr hu pl ro sk sl sq"),
    1251: ((20866, 21866, 28595), "be bg kk mk ru uk"),
    1253: ((28597,), "el"),
    1254: ((28599,), "tr"),
    1255: ((28598, 38598), "he"),
    1256: ((28596,), "ar fa ur"),
    1257: ((28594, 28603), "et lt lv"),
    1258: ((), "vi"),
}


class Property(NamedTuple):
    """A value is loaded only if it is needed: it can be a film."""

    type: int
    load: Callable[[], bytes]


class Properties(dict[int, Property]):
    """The properties of a message, a recipient or an attachment, by their ids."""

    def add(self, id_: int, type_: int, value: bytes) -> None:
        self[id_] = Property(type_, lambda: value)

    def data(self, id_: int) -> bytes:
        return self[id_].load() if id_ in self else b""

    def number(self, id_: int) -> int:
        return int.from_bytes(self.data(id_)[:8], "little")

    def time_ns(self, id_: int) -> int | None:
        return filetime_ns(self.number(id_))

    def text(self, id_: int, charset: str) -> str:
        """``charset`` is that of a string that is not Unicode; an empty one is guessed."""
        if id_ in self and self[id_].type == UNICODE:
            return self.data(id_).decode("utf-16-le", "replace").rstrip("\0")
        if id_ in self and self[id_].type in (STRING8, BINARY):
            return decode_declared(self.data(id_).rstrip(b"\0"), charset)
        return ""

    def header_charset(self) -> str:
        """That of the computer that stored the message, which the body need not share."""
        stated = _charset(self.number(MESSAGE_CODE_PAGE))
        return stated or _locale_charset(self.number(_LOCALE)) or self._stored_charset()

    def body_charset(self) -> str:
        return self._stored_charset() or self.header_charset()

    def html_charset(self) -> str:
        return _charset(self.number(INTERNET_CODE_PAGE))

    def _stored_charset(self) -> str:
        number = self.number(INTERNET_CODE_PAGE)
        for windows, (others, _) in _WINDOWS_CODE_PAGES.items():
            if number in others:
                return _charset(windows)
        return "" if number == 65001 else _charset(number)


def _charset(code_page: int) -> str:
    return _CHARSETS.get(code_page, f"cp{code_page}") if code_page else ""


def _locale_charset(locale_id: int) -> str:
    name = locale.windows_locale.get(locale_id, "")
    for windows, (_, languages) in _WINDOWS_CODE_PAGES.items():
        if {name, name.partition("_")[0]}.intersection(languages.split()):
            return _charset(windows)
    return ""
