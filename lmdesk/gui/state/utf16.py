"""Python counts code points and Qt counts UTF-16 units; an emoji is one and two."""

from collections.abc import Iterator

from lmdesk.excerpts.highlights import Highlight, HighlightedText


def utf16_marks(marked: HighlightedText) -> Iterator[Highlight]:
    position = units = 0
    for mark in marked.marks:
        units += utf16_units(marked.text[position : mark.start])
        position = mark.start
        yield Highlight(units, units + utf16_units(marked.text[mark.start : mark.end]), mark.term)


def utf16_units(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
