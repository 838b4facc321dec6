"""Writes a number as a section of its cell's format shows it, with English separators."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import partial
from itertools import takewhile

from lmdesk.readers.office.format_codes import Token

_DIGITS = ("0", "#", "?")
# Wide enough for the largest number with the most decimals that a format can ask for.
_EXACT = Context(prec=1200, rounding=ROUND_HALF_UP)


def general(value: float) -> str:
    """All of a whole number. Of another, the 15 digits of its 17 that Excel shows."""
    return str(int(value)) if value.is_integer() and abs(value) < 1e21 else f"{value:.15g}"


def number_writer(tokens: list[Token]) -> Callable[[float], str]:
    """The writer takes a number without its sign."""
    symbols = [token.symbol for token in tokens]
    if "general" in symbols or not any(symbol in _DIGITS for symbol in symbols):
        return partial(_without_digits, tokens)
    slash = symbols.index("/") if "/" in symbols else 0
    if slash and symbols[slash - 1] in _DIGITS and (writer := _fraction_writer(tokens, slash)):
        return writer
    for at, symbol in enumerate(symbols):
        if symbol in ("e+", "e-"):
            return partial(_scientific, _Digits(tokens[:at]), tokens[at], _Digits(tokens[at + 1 :]))
    digits = _Digits(tokens)
    return lambda value: digits.write(_decimal(value))


class _Digits:
    """A pattern for a decimal number, which text can interrupt, as in ``000-00-0000``."""

    def __init__(self, tokens: list[Token]) -> None:
        symbols = [token.symbol for token in tokens]
        point = symbols.index(".") if "." in symbols else len(tokens)
        places = [at for at, symbol in enumerate(symbols) if symbol in _DIGITS] or [0]
        self._groups = "," in symbols[places[0] : min(point, places[-1])]
        # A comma after the last digit divides by a thousand.
        commas = list(takewhile(lambda symbol: symbol == ",", symbols[places[-1] + 1 :]))
        self._shift = 2 * symbols.count("%") - 3 * len(commas)
        self._whole = [token for token in tokens[:point] if token.symbol != ","]
        self._fraction = [token for token in tokens[point:] if token.symbol != ","]
        self.whole_places = sum(token.symbol in _DIGITS for token in self._whole)
        self._decimals = sum(token.symbol in _DIGITS for token in self._fraction)
        self._least_whole = symbols[:point].count("0")
        self._least_decimals = symbols[point:].count("0")

    def rounded(self, value: Decimal) -> Decimal:
        return _EXACT.quantize(value.scaleb(self._shift), Decimal(1).scaleb(-self._decimals))

    def write(self, value: Decimal) -> str:
        whole, _, decimals = f"{self.rounded(value):f}".partition(".")
        left = iter(decimals.rstrip("0").ljust(self._least_decimals, "0"))
        fraction = (next(left, "") if one.symbol in _DIGITS else one.text for one in self._fraction)
        return self._whole_part(whole.lstrip("0").zfill(self._least_whole)) + "".join(fraction)

    def _whole_part(self, whole: str) -> str:
        digits = list(whole)
        if self._groups:
            for at in range(len(digits) - 4, -1, -3):
                digits[at] += ","
        # From the right. The first place takes all the digits that are left.
        pieces, places = [], self.whole_places
        for token in reversed(self._whole):
            if token.symbol not in _DIGITS:
                pieces.append(token.text)
            elif (places := places - 1) and digits:
                pieces.append(digits.pop())
            elif not places:
                pieces.append("".join(digits))
        return "".join(reversed(pieces)) + ("" if self.whole_places else whole)


def _decimal(value: float) -> Decimal:
    # Through its digits, so that 1.005 rounds up as it does for a person.
    return Decimal(general(value))


def _without_digits(tokens: list[Token], value: float) -> str:
    return "".join(general(value) if token.symbol == "general" else token.text for token in tokens)


def _scientific(mantissa: _Digits, mark: Token, exponent: _Digits, value: float) -> str:
    number, step = _decimal(value), max(1, mantissa.whole_places)
    power = number.adjusted() // step * step if number else 0
    if mantissa.rounded(number.scaleb(-power)) >= 10**step:
        power += step
    sign = "-" if power < 0 else "+" * (mark.symbol == "e+")
    pieces = mantissa.write(number.scaleb(-power)), mark.text[0], sign
    return "".join(pieces) + exponent.write(Decimal(abs(power)))


def _fraction_writer(tokens: list[Token], slash: int) -> Callable[[float], str] | None:
    def is_digit(token: Token) -> bool:
        return token.symbol in _DIGITS or (token.text.isascii() and token.text.isdecimal())

    below = "".join(token.text for token in takewhile(is_digit, tokens[slash + 1 :]))
    if not below:
        return None
    above = list(takewhile(is_digit, reversed(tokens[:slash])))
    before = _Digits(tokens[: slash - len(above)])
    after = "".join(token.text for token in tokens[slash + 1 + len(below) :])
    fixed = int(below) if below.isdecimal() else 0

    def write(value: float) -> str:
        near = Fraction(value).limit_denominator(10 ** len(below) - 1)
        parts, denominator = (int(value * fixed + 0.5), fixed) if fixed else near.as_integer_ratio()
        if not before.whole_places:
            return f"{before.write(Decimal(0))}{parts}/{denominator}{after}"
        whole, parts = divmod(parts, denominator)
        fraction = "" if whole else "0"
        if parts:
            fraction = f"{parts}/{denominator}"
        return before.write(Decimal(whole)) + fraction + after

    return write
