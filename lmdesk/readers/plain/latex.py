"""LaTeX and BibTeX, with the letters that their commands stand for. Other commands stay."""

import re
import unicodedata

from lmdesk.readers.document import ExtractedText

_ACCENTS = {
    "`": "\u0300",
    "'": "\u0301",
    "^": "\u0302",
    "~": "\u0303",
    "=": "\u0304",
    "u": "\u0306",
    ".": "\u0307",
    '"': "\u0308",
    "r": "\u030a",
    "H": "\u030b",
    "v": "\u030c",
    "d": "\u0323",
    "c": "\u0327",
    "k": "\u0328",
    "b": "\u0331",
}
_LETTERS = {
    "ss": "ß",
    "aa": "å",
    "AA": "Å",
    "ae": "æ",
    "AE": "Æ",
    "oe": "œ",
    "OE": "Œ",
    "o": "ø",
    "O": "Ø",
    "l": "ł",
    "L": "Ł",
    "i": "ı",
    "j": "ȷ",
    "dj": "đ",
    "DJ": "Đ",
    "th": "þ",
    "TH": "Þ",
    "dh": "ð",
    "DH": "Ð",
    "ng": "ŋ",
    "NG": "Ŋ",
}
# A command whose name is letters swallows the space after it.
_END = r"(?![A-Za-z])(?:\{\}|[ ]?)"
_BASE = rf"(?:\\([ij]){_END}|([^\W\d_]))"
_ESCAPE = re.compile(
    rf"""\\(?: (?P<break>\\)
      | (?P<accent>[`'^~=."]|[urHvdckb](?![A-Za-z]))[ ]?(?P<base>\{{{_BASE}\}}|{_BASE})
      | (?P<letter>{"|".join(_LETTERS)}){_END}
      | (?P<sign>[&%$\#_])
      | [-/]
    )""",
    re.VERBOSE,
)
_STYLED = re.compile(
    r"\\(?:emph|text(?:bf|it|sc|tt|sl|rm|sf)|underline|mbox)\{([^{}]*+)\}"
    r"|(?<![A-Za-z}\]])\{\\(?:em|bf|it|sc|tt) ([^{}]*+)\}"
)
# Braces that only shield letters from BibTeX, as in {B}ayes. Those of a command's argument stay.
_ARGUMENTS = r"(?:\{[^{}]*+\}|\[[^\[\]]*+\])*+"
_SHIELD = re.compile(rf"(\\[A-Za-z]++\*?{_ARGUMENTS}|\\.|= *+\{{|[_^]\{{)|\{{([^\W_]*+)\}}")
_TIE = re.compile(r"(?<=[\w.,])~(?=[\w\\])")
_GERMAN = re.compile(r"\\(?:usepackage|documentclass)[^\n%]{0,200}?(?:german|austrian)")
_GERMAN_SHORTHAND = re.compile(r'"([aouAOUsz|-])')
_UMLAUTS = dict(zip("aouAOUsz", "äöüÄÖÜßß", strict=True))
_TITLE = re.compile(r"^[ \t]*\\title(?:\[[^\]\n]*\])?\{([^{}]{1,300})\}", re.MULTILINE)


def shown(text: str) -> ExtractedText:
    text = _ESCAPE.sub(_character, text)
    if _GERMAN.search(text):
        text = _GERMAN_SHORTHAND.sub(lambda short: _UMLAUTS.get(short[1], ""), text)
    # Twice, for {{\"O}}zg{\"u}r and for a style within a style.
    for _ in range(2):
        text = _SHIELD.sub(lambda braces: braces[1] or braces[2], text)
        text = _STYLED.sub(lambda styled: styled[1] or styled[2] or "", text)
    text = _TIE.sub(" ", text)
    title = found[1].replace("\\\\", " ") if (found := _TITLE.search(text)) else ""
    return ExtractedText(text, "" if "\\" in title else title, "")


def _character(escape: re.Match[str]) -> str:
    if escape["accent"]:
        base = escape["base"].strip("{}\\ ")
        return unicodedata.normalize("NFC", base + _ACCENTS[escape["accent"]])
    if escape["letter"]:
        return _LETTERS[escape["letter"]]
    return escape[0] if escape["break"] else escape["sign"] or ""
