"""Python counts code points and Qt counts UTF-16 units; an emoji is one and two."""

from collections.abc import Iterator

from lmdesk.app.browse import Highlight, HighlightedText


def utf16_highlights(excerpt: HighlightedText) -> Iterator[Highlight]:
    position = units = 0
    for one in excerpt.highlights:
        units += utf16_units(excerpt.text[position : one.start])
        position = one.start
        yield Highlight(units, units + utf16_units(excerpt.text[one.start : one.end]), one.term)


def utf16_units(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
