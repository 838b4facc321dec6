"""The names of members, from archives that do not say which code page they are in.

A name is too short for statistics alone, so spelling decides first. All the names of an archive
are judged together, and the same archive always gives the same names, since they make its ids.
"""

import codecs
import math
import re
from collections.abc import Iterable

# How readily each is believed. Zip programs use the console's code page, tar the desktop's.
_CODE_PAGES = {
    **dict.fromkeys(("cp850", "cp1252", "cp866", "cp932", "gb18030"), 1.0),
    **dict.fromkeys(("cp437", "cp852", "cp1251", "cp949", "cp950"), 0.9),
    **dict.fromkeys(("cp857", "cp737", "cp1250", "euc_jp", "koi8-r"), 0.7),
    **dict.fromkeys(("cp775", "cp862", "cp720", "cp874", "cp1253", "cp1255", "cp1256"), 0.6),
}
# The characters in daily use, as the first and last of their codes.
_EVERYDAY = {
    "cp932": ((b"\x81\x40", b"\x98\x72"),),
    "euc_jp": ((b"\xa1\xa1", b"\xcf\xd3"),),
    "gb18030": ((b"\xa1\xa1", b"\xa3\xfe"), (b"\xb0\xa1", b"\xd7\xf9")),
    "cp949": ((b"\xa1\xa1", b"\xa3\xfe"), (b"\xb0\xa1", b"\xc8\xfe")),
    "cp950": ((b"\xa1\x40", b"\xc6\x7e"),),
}
_DETECTED_AS = {
    "shift_jis_2004": "cp932",
    "euc_jis_2004": "euc_jp",
    "euc_kr": "cp949",
    "big5hkscs": "cp950",
    "tis-620": "cp874",
}
_SAMPLE_BYTES = 2048
_HEAD_START = 0.05
_NO_LETTER = re.compile(r"[^\w\0-\x7f\u0e31-\u0e4e«»–—‘’“”„…°§№€£´]|[²³¹¼-¾ªºµƒⁿ]")
# Letters that are more often a misreading, and a byte of Shift JIS that looks like a separator.
_UNLIKELY = re.compile(r"[þðÞÐђћЂЋљњЉЊџЏѓЃќЌѕЅ]|[^\0-\x7f]\\|[”§°]\w\w")
_GLUED = re.compile("[A-Za-z][\u3000-\ud7ff][a-z]|[a-z][\u3000-\ud7ff](?![\u3000-\ud7ff])")


class NameDecoder:
    """The decoder of one archive's names. ``known`` are those that it lists beforehand."""

    def __init__(self, known: Iterable[bytes] = ()) -> None:
        self._words: dict[bytes, None] = {}
        self._size = 0
        self._code_page = ""
        for name in known:
            if _as_utf8(name) is None:
                self._learn(name)

    def decode(self, name: bytes) -> str:
        if (text := _as_utf8(name)) is not None:
            return text
        self._learn(name)
        self._code_page = self._code_page or _likeliest(b" ".join(self._words))
        return name.decode(self._code_page, "replace")

    def _learn(self, name: bytes) -> None:
        for word in re.split(rb"[ /.]", name[:_SAMPLE_BYTES]):
            if self._size < _SAMPLE_BYTES and not word.isascii() and word not in self._words:
                self._words[word] = None
                self._size += len(word) + 16
                self._code_page = ""


def _as_utf8(name: bytes) -> str | None:
    try:
        return name.decode()
    except UnicodeDecodeError:
        return None


def _likeliest(sample: bytes) -> str:
    # Imported here because they are slow to load, and most names are UTF-8.
    import chardet

    confidences: dict[str, float] = {}
    for guess in chardet.detect_all(sample, ignore_threshold=True, compat_names=False):
        name = codecs.lookup(guess["encoding"] or "ascii").name
        name = _DETECTED_AS.get(name, name)
        confidences.setdefault(name, guess["confidence"])

    def score(code_page: str) -> float:
        confidence = confidences.get(code_page, 0) + _HEAD_START
        return _CODE_PAGES[code_page] * confidence * math.pow(0.001, _fault_rate(sample, code_page))

    return max(_CODE_PAGES, key=score)


def _fault_rate(sample: bytes, code_page: str) -> float:
    from lmdesk.readers.plain.code_pages import misspellings

    text = sample.decode(code_page, "replace")
    if "\ufffd" in text:
        return 3
    faults: float
    special = [character for character in text if not character.isascii()]
    if code_page in _EVERYDAY:
        codes = [character.encode(code_page) for character in special]
        faults = sum(not _is_everyday(code, code_page) for code in codes)
        faults += len(_GLUED.findall(text))
    else:
        faults = misspellings(text) + len(_NO_LETTER.findall(text))
        faults += len(_UNLIKELY.findall(text)) / 2
    return min(2, faults / math.sqrt(max(1, len(special))))


def _is_everyday(code: bytes, code_page: str) -> bool:
    is_in_core = code_page in ("cp932", "cp950") or code[-1] > 0xA0
    ranges = _EVERYDAY[code_page]
    return len(code) == 2 and is_in_core and any(low <= code <= high for low, high in ranges)
