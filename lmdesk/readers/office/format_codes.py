"""The syntax of a cell's number format, such as ``#,##0.00;[Red](#,##0.00)`` (ECMA-376, 18.8)."""

import operator
import re
from collections.abc import Callable
from typing import NamedTuple

_LONGEST_CODE = 255
_TOKEN = re.compile(
    r'"[^"]*"?|[\\_*].|\[[^\[\]]*\]|general|am/pm|a/p|e[+-]|y+|m+|d+|h+|s+|e+|g+|b+|.',
    re.IGNORECASE | re.DOTALL,
)
_SYMBOL = re.compile(r"general|am/pm|a/p|e[+-]|[ymdhsegb]+|\[(?:h+|m+|s+)\]|[0#?.,%/@]")
_CONDITION = re.compile(r"\[(<[=>]?|>=?|=)\s*(-?\d+(?:\.\d*)?)\]")
_CURRENCY_AND_LOCALE = re.compile(r"\[\$([^-\]]*)-?([^\]]*)\]")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}


class Token(NamedTuple):
    """A piece of a number format.

    ``symbol`` is in lower case, and empty for text that is shown as it stands.
    """

    symbol: str
    text: str


class Section(NamedTuple):
    """What stands between semicolons. It shows the numbers that meet its condition."""

    tokens: list[Token]
    condition: tuple[str, float] | None
    locale: str

    def takes(self, value: float) -> bool:
        return not self.condition or _COMPARISONS[self.condition[0]](value, self.condition[1])

    def is_for_negatives(self) -> bool:
        """Such a section writes its own sign, or brackets."""
        sign, bound = self.condition or ("", 0)
        return (sign == "<" and bound <= 0) or (sign in ("<=", "=") and bound < 0)


def sections_for_numbers(code: str) -> list[Section]:
    """In the order in which they are tried, with the conditions that their places imply."""
    pieces: list[list[str]] = [[]]
    for piece in _TOKEN.findall(code[:_LONGEST_CODE]):
        if piece == ";":
            pieces.append([])
        else:
            pieces[-1].append(piece)
    sections = [_section(one) for one in pieces[:3] if "@" not in one]
    implied = {2: [(">=", 0.0), ("<", 0.0)], 3: [(">", 0.0), ("<", 0.0)]}.get(len(sections), [])
    if len(sections) == 2 and sections[0].condition:
        return sections
    for at, condition in enumerate(implied):
        sections[at] = sections[at]._replace(condition=sections[at].condition or condition)
    return sections


def _section(pieces: list[str]) -> Section:
    tokens, condition, locale = [], None, ""
    for piece in pieces:
        if _SYMBOL.fullmatch(piece.lower()):
            tokens.append(Token(piece.lower(), piece))
        elif found := _CONDITION.fullmatch(piece):
            condition = found[1], float(found[2])
        elif found := _CURRENCY_AND_LOCALE.fullmatch(piece):
            tokens.append(Token("", found[1]))
            locale = found[2].lower()
        elif not piece.startswith("["):
            tokens.append(Token("", _literal(piece)))
    return Section(tokens, condition, locale)


def _literal(piece: str) -> str:
    if piece.startswith(("_", "*")):
        # Room as wide as a character, or a character that fills the cell.
        return " "
    return piece[1:] if piece.startswith("\\") else piece.strip('"')
