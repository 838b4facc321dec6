"""JSON, and Java's properties, with the characters that their escapes stand for."""

import re
from contextlib import suppress

from lmdesk.readers.document import ExtractedText

_CODES = re.compile(r"(?:\\u[0-9A-Fa-f]{4})++")
_UNFIT = re.compile(r"[\0-\x08\x0b-\x1f]")
_CHARACTERS = {"n": "\n", "r": "\n", "t": "\t", "b": " ", "f": " ", '"': '"', "/": "/"}


def shown(text: str) -> ExtractedText:
    """The syntax stays, so a file that is cut short or has comments is read all the same."""
    if "\\" in text:
        # A backslash that is itself escaped begins no escape, so it waits as a zero.
        text = text.replace("\0", " ").replace("\\\\", "\0").replace("\\r\\n", "\n")
        for letter, character in _CHARACTERS.items():
            text = text.replace("\\" + letter, character)
        text = _CODES.sub(_characters, text).replace("\0", "\\")
    return ExtractedText(text, "", "")


def _characters(codes: re.Match[str]) -> str:
    text = bytes.fromhex(codes[0].replace("\\u", "")).decode("utf-16-be", "replace")
    # Facebook's exports escape each byte of UTF-8 by itself.
    with suppress(UnicodeError):
        text = text.encode("latin-1").decode()
    return _UNFIT.sub(" ", text)
