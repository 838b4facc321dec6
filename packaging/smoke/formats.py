"""A small file of every format. To cover a new one, add a row to ``SAMPLES``."""

from typing import NamedTuple


class Sample(NamedTuple):
    name: str
    # Found in this file alone, and only if the file was read as its format.
    word: str
    content: bytes


_RUSSIAN = "Старый маяк стоит на скале и каждую ночь светит кораблям, которые идут в гавань. "
_JAPANESE = "古い灯台は岩の上に立っていて、毎晩港に向かう船を照らしています。"

SAMPLES = (
    Sample("plain.txt", "albatross", b"The albatross follows the ship."),
    Sample("naïve notes.md", "façade", "# House\n\nIts façade is white.".encode()),
    Sample("utf-16.txt", "walrus", "The walrus sleeps on the ice.".encode("utf-16")),
    # These two need the detector's models, and the second a codec that is a library of its own.
    Sample("windows-1251.txt", "маяк", (_RUSSIAN * 3).encode("cp1251")),
    Sample("shift-jis.txt", "灯台", (_JAPANESE * 3).encode("shift_jis")),
)
