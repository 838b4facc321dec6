"""Writes a count of days as the date or the time that a section of its cell's format shows."""

import re
from datetime import datetime, timedelta

from lmdesk.readers.office.format_codes import Section

_MONTHS = "January February March April May June July August September October November December"
_DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"
_DATE_SYMBOL = re.compile(r"[ymdhs]+|\[.*")
_NEEDS_LANGUAGE = re.compile(r"mmm+|ddd+")
# Years of an emperor's reign, or of the Buddhist era.
_OTHER_CALENDAR = re.compile(r"[egb]+")
_ENGLISH = re.compile(r"|0*[0-9a-f]{1,2}09|en(?:-.*)?")
_SYSTEM_LOCALES = ("f800", "f400", "x-sysdate", "x-systime")
_SECONDS = {"h": 3600, "m": 60, "s": 1}


def shows_date(section: Section) -> bool:
    return any(_DATE_SYMBOL.fullmatch(token.symbol) for token in section.tokens)


def iso_date(epoch: datetime, days: float) -> str:
    moment = epoch + timedelta(seconds=round(days * 86400))
    if 0 <= days < 1:
        return moment.time().isoformat().removesuffix(":00")
    return moment.isoformat(" ").removesuffix(":00").removesuffix(" 00:00")


class DatePattern:
    """A date's format. One that depends on the computer's settings or language gives ISO 8601."""

    def __init__(self, section: Section, epoch: datetime) -> None:
        self._epoch = epoch
        self._tokens = section.tokens
        self._symbols = symbols = [token.symbol for token in section.tokens]
        fields = [at for at, symbol in enumerate(symbols) if _DATE_SYMBOL.fullmatch(symbol)]
        letters = ["", *(symbols[at].lstrip("[")[0] for at in fields), ""]
        for at, before, after in zip(fields, letters, letters[2:], strict=False):
            # After hours or beside seconds, m is for minutes.
            if symbols[at] in ("m", "mm") and (before in ("h", "s") or after == "s"):
                symbols[at] = "n" * len(symbols[at])
        self.has_day = any(symbol.startswith(("y", "m", "d")) for symbol in symbols)
        self._has_noon = "am/pm" in symbols or "a/p" in symbols
        self._decimals = min(3, symbols.count("0"))
        has_names = any(map(_NEEDS_LANGUAGE.fullmatch, symbols))
        self._is_unknown = (
            section.locale in _SYSTEM_LOCALES
            or (has_names and not _ENGLISH.fullmatch(section.locale))
            or any(map(_OTHER_CALENDAR.fullmatch, symbols))
        )

    def write(self, days: float) -> str:
        if self._is_unknown:
            return iso_date(self._epoch, days)
        if days < 0 and not self.has_day:
            return "-" + self.write(-days)
        seconds, fraction = divmod(round(days * 86400 * 10**self._decimals), 10**self._decimals)
        moment = self._epoch + timedelta(seconds=seconds)
        digits = iter(str(fraction).zfill(self._decimals))
        return "".join(
            next(digits, "0") if symbol == "0" else self._field(symbol, moment, seconds) or text
            for symbol, (_, text) in zip(self._symbols, self._tokens, strict=True)
        )

    def _field(self, symbol: str, moment: datetime, seconds: int) -> str:
        letter, width = symbol[:1], len(symbol)
        if letter == "[":
            return str(seconds // _SECONDS[symbol[1]]).zfill(width - 2)
        if letter == "a":
            return symbol.upper().split("/")[moment.hour >= 12]
        if letter == "y":
            return str(moment.year)[-2 if width <= 2 else 0 :]
        if letter == "m" and width > 2:
            return _MONTHS.split()[moment.month - 1][: {3: 3, 5: 1}.get(width)]
        if letter == "d" and width > 2:
            return _DAYS.split()[moment.weekday()][: 3 if width == 3 else None]
        if letter == "h" and self._has_noon:
            return str(moment.hour % 12 or 12).zfill(min(width, 2))
        name = {"m": "month", "d": "day", "h": "hour", "n": "minute", "s": "second"}.get(letter)
        return str(getattr(moment, name)).zfill(min(width, 2)) if name else ""
