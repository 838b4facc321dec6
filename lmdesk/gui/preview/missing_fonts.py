"""Stands a box in for the letters of a script that no installed font has.

For each such letter Qt would search every font again. With a long paragraph and many fonts, that
stalls the window for seconds, only to draw boxes.
"""

import re
from functools import cache

from PySide6.QtGui import QFont, QFontMetrics

_BOX = "□"
# Each script's letters, all of one UTF-16 unit, and one that any font for it has.
_SCRIPTS = {
    "Korean": ("\u1100-\u11ff\u3131-\u318e\uac00-\ud7a3", "가"),
    "Chinese": ("\u3400-\u4dbf\u4e00-\u9fff", "一"),
    "Japanese": ("\u3041-\u30ff", "あ"),
    "Thai": ("\u0e01-\u0e5b", "ก"),
    "Devanagari": ("\u0900-\u097f", "क"),
}


def missing_scripts(text: str) -> list[str]:
    if text.isascii():
        return []
    return [name for name in _SCRIPTS if _letter(name).search(text) and not has_font(name)]


def showable(text: str) -> str:
    """The text at the same length."""
    for name in missing_scripts(text):
        text = _letter(name).sub(_BOX, text)
    return text


@cache
def _letter(script: str) -> re.Pattern[str]:
    return re.compile(f"[{_SCRIPTS[script][0]}]")


@cache
def has_font(script: str) -> bool:
    return QFontMetrics(QFont()).inFontUcs4(ord(_SCRIPTS[script][1]))
