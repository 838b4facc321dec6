"""Which code page the bytes of an RTF file are in: that of their font."""

from contextlib import suppress
from typing import NamedTuple

from lmdesk.readers.plain.encodings import codec_of_page

_DOCUMENT_CHARSETS = {b"ansi": "cp1252", b"mac": "mac-roman", b"pc": "cp437", b"pca": "cp850"}
_FONT_CHARSETS = {
    77: "mac-roman",
    128: "cp932",
    129: "cp949",
    130: "johab",
    134: "gb18030",
    136: "cp950",
    161: "cp1253",
    162: "cp1254",
    163: "cp1258",
    177: "cp1255",
    178: "cp1256",
    186: "cp1257",
    204: "cp1251",
    222: "cp874",
    238: "cp1250",
    254: "cp437",
    255: "cp850",
}
_DOUBLE_BYTE = ("cp932", "cp949", "johab", "gb18030", "cp950")
# They say which kind of character comes: ASCII, another single byte, or two bytes.
_KINDS = (b"loch", b"hich", b"dbch")
FONT_WORDS = frozenset({b"f", b"af", b"ltrch", b"rtlch", *_KINDS})


class Fonts(NamedTuple):
    """The fonts in force. A run has one for each kind of character, which ``\\af`` sets."""

    main: int | None = None
    high: int | None = None
    double: int | None = None
    kind: bytes = b""

    def after(self, word: bytes, number: int | None) -> "Fonts":
        main, high, double, kind = self
        if word not in (b"f", b"af"):
            return Fonts(main, high, double, word)
        if word == b"f":
            main, high = number, None
        if kind == b"hich":
            high = number
        elif kind == b"dbch":
            double = number
        return Fonts(main, high, double, kind)


NO_FONTS = Fonts()


class FontTable:
    """The code page of the document, and of each font that has its own."""

    def __init__(self) -> None:
        self._codec = "cp1252"
        self._codecs: dict[int | None, str] = {}
        self._default: int | None = None
        self._default_double: int | None = None

    def note(self, word: bytes, number: int | None, font: int | None) -> None:
        if word == b"deff":
            self._default = number
        elif word == b"stshfdbch":
            self._default_double = number
        elif word in _DOCUMENT_CHARSETS:
            self._codec = _DOCUMENT_CHARSETS[word]
        elif word == b"ansicpg":
            self._codec = codec_of_page(number) or self._codec
        elif word == b"fcharset" and number in _FONT_CHARSETS:
            self._codecs[font] = _FONT_CHARSETS[number]
        elif word == b"fcharset" and number == 0 and self._codec != "utf-8":
            self._codecs[font] = "cp1252"
        elif word == b"cpg" and (codec := codec_of_page(number)):
            self._codecs[font] = codec

    def decode(self, data: bytearray, fonts: Fonts) -> str:
        # Writers in East Asia often leave the kind at ASCII, and go on in two bytes.
        if fonts.kind == b"dbch" or (fonts.kind == b"loch" and self._codec in _DOUBLE_BYTE):
            font = self._default_double if fonts.double is None else fonts.double
            for codec in (self._codecs.get(font), self._codec):
                if codec in _DOUBLE_BYTE:
                    with suppress(UnicodeDecodeError):
                        return data.decode(codec)
        font = fonts.high if fonts.kind == b"hich" and fonts.high is not None else fonts.main
        codec = self._codecs.get(self._default if font is None else font, self._codec)
        return data.decode(codec, "replace")
