"""A cell's value as its format shows it: by the section that takes it, as a date or a number."""

import math
import re
from collections.abc import Callable
from datetime import datetime
from functools import lru_cache

from lmdesk.readers.office.date_formats import DatePattern, iso_date, shows_date
from lmdesk.readers.office.format_codes import Section, sections_for_numbers
from lmdesk.readers.office.number_formats import general, number_writer

_WHOLE_NUMBER = re.compile(r"\d+")
# How a value is shown, and how it is typed if the two have different words.
_Writer = Callable[[float], tuple[str, str]]


def shown_number(value: float, code: str, counts_from_1904: bool = False) -> tuple[str, str]:
    """The text of a cell, and the plain value if the text hides that."""
    if code and math.isfinite(value):
        for section, write in _writers(code, counts_from_1904):
            if section.takes(value):
                try:
                    return write(value)
                except (OverflowError, ValueError):
                    # No date is as late as this.
                    break
    return general(value), ""


@lru_cache(maxsize=1024)
def _writers(code: str, counts_from_1904: bool) -> list[tuple[Section, _Writer]]:
    # Day 0 of the usual system is a day early, to make up for a leap day that 1900 did not have.
    epoch = datetime(1904, 1, 1) if counts_from_1904 else datetime(1899, 12, 30)
    return [
        (section, _date_writer(section, epoch) if shows_date(section) else _signed(section))
        for section in sections_for_numbers(code)
    ]


def _date_writer(section: Section, epoch: datetime) -> _Writer:
    pattern = DatePattern(section, epoch)

    def write(days: float) -> tuple[str, str]:
        shown = pattern.write(days)
        day = iso_date(epoch, days).partition(" ")[0] if pattern.has_day and days >= 1 else ""
        return shown, "" if day in shown else day

    return write


def _signed(section: Section) -> _Writer:
    unsigned, has_own_sign = number_writer(section.tokens), section.is_for_negatives()

    def write(value: float) -> tuple[str, str]:
        shown = " ".join(unsigned(abs(value)).split())
        typed = general(abs(value)) if value.is_integer() and abs(value) > 1 else ""
        if typed and typed in _WHOLE_NUMBER.findall(shown.replace(",", "")):
            typed = ""
        return "-" + shown if value < 0 and shown and not has_own_sign else shown, typed

    return write
