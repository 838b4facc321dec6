"""Writes the sheets of a workbook as they are shown, whichever way the file stores them."""

import re
import struct

from lmdesk.readers.budget import Budget
from lmdesk.readers.flow import LINE, SPACE, TAB, Flow
from lmdesk.readers.office.shown_numbers import shown_number

MOST_EMPTY_CELLS = 50
_SYSTEM_DATE = "[$-F800]d"
_BUILT_IN_CODES = {
    1: "0",
    2: "0.00",
    3: "#,##0",
    4: "#,##0.00",
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
    12: "# ?/?",
    13: "# ??/??",
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mm:ss.0",
    48: "##0.0E+0",
    # With or without the computer's own currency sign.
    **dict.fromkeys((5, 6, 37, 38, 41, 42), "#,##0;(#,##0)"),
    **dict.fromkeys((7, 8, 39, 40, 43, 44), "#,##0.00;(#,##0.00)"),
    **dict.fromkeys((14, 22, *range(27, 37), *range(50, 59)), _SYSTEM_DATE),
}
# In a header: the font, size, colour, section or field.
_MARGIN_CODE = re.compile(r'&(?:"[^"]{0,200}"|\d+|K[0-9A-Fa-f+-]{6}|[A-Za-z])')


class Cells:
    """A workbook's strings and number formats, and the flow that its cells go to."""

    def __init__(self, flow: Flow, budget: Budget) -> None:
        self.flow = flow
        self.counts_from_1904 = False
        # Of the cell that is written next, from 0.
        self.column = 0
        self.shared_strings: list[str] = []
        # The number of each style's format, and the formats that are not built in.
        self.styles: list[int] = []
        self.codes: dict[int, str] = {}
        # By row and column. Each stands in its cell, so that a hit on it shows what it is about.
        self.comments: dict[tuple[int, int], str] = {}
        self._budget = budget
        self._row = -1
        self._last_column: int | None = None
        self._typed: dict[str, None] = {}

    def begin_sheet(self, name: str) -> None:
        self.flow.place(f"Sheet {name}")
        self.flow.write_apart(name)

    def end_sheet(self) -> None:
        for comment in self.comments.values():
            self.flow.write_apart(comment)
        self.comments.clear()
        # So that 0000481516 is still found as 481516, and 17-May-23 as 2023-05-17.
        self.flow.write_apart(SPACE.join(self._typed))
        self._typed.clear()
        self._row = -1

    def go_to_row(self, row: int) -> None:
        if row != self._row:
            self._row, self.column, self._last_column = row, 0, None
            self.flow.gap(LINE)

    def write_text(self, text: str) -> None:
        """A row is a line, with a tab for each column crossed, so that it can be shown as a row."""
        if text := " ".join(text.split()):
            if self.comments and (comment := self.comments.pop((self._row, self.column), "")):
                text = f"[{' '.join(comment.split())}] {text}"
            last = self._last_column
            crossed = self.column if last is None else max(1, self.column - last)
            self.flow.write(TAB * min(crossed, MOST_EMPTY_CELLS) + text)
            self._last_column = self.column

    def write_shared(self, number: int) -> None:
        self.write_repeatable(self.shared_strings[number])

    def write_repeatable(self, text: str) -> None:
        """Text that is stored once. It is paid for each time, since it can fill every cell."""
        self._budget.spend(len(text))
        self.write_text(text)

    def write_boolean(self, value: int) -> None:
        self.write_text("TRUE" if value else "FALSE")

    def write_number(self, value: float, style: int) -> None:
        number = self.styles[style] if 0 <= style < len(self.styles) else 0
        code = self.codes.get(number) or _BUILT_IN_CODES.get(number, "")
        if number in (14, 22):
            # The older formats store the pattern that the writer's computer had for these.
            code = _SYSTEM_DATE
        self.write_formatted(value, code)

    def write_formatted(self, value: float, code: str) -> None:
        shown, typed = shown_number(value, code, self.counts_from_1904)
        if len(shown) > 32:
            self._budget.spend(len(shown))
        self.write_text(shown)
        if typed:
            self._typed[typed] = None

    def write_margin(self, text: str) -> None:
        """A header or a footer."""
        self.write_note("&".join(_MARGIN_CODE.sub(" ", piece) for piece in text.split("&&")))

    def write_note(self, text: str) -> None:
        """Text that is in no cell, and so waits for the last of them."""
        self.flow.begin_aside()
        self.flow.write_apart(text)
        self.flow.end_aside()


def packed_number(packed: int) -> float:
    """The 30 bits in which the binary formats hold most numbers, with two flags (RkNumber)."""
    if packed & 2:
        value = float((packed - (packed >> 31 << 32)) >> 2)
    else:
        (value,) = struct.unpack("<d", struct.pack("<II", 0, packed & ~3))
    return value / 100 if packed & 1 else value
