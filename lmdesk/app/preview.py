"""Reading a document with its hits highlighted: as text, or as pages or a picture."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lmdesk.excerpts.highlights import Highlight, HighlightedText
from lmdesk.excerpts.markdown import is_markdown
from lmdesk.excerpts.preview import Preview
from lmdesk.indexing.workers.page_renderer import PageRenderer
from lmdesk.readers.document import RenderedPage, WordBox
from lmdesk.readers.ocr.scans import PICTURE_SUFFIXES

__all__ = ["Highlight", "HighlightedText", "PageRenderer", "Preview", "WordBox", "is_markdown"]

_PAGE = re.compile(r"Page (\d+)")


class DrawnPage(NamedTuple):
    """A page as a picture, with each highlighted word's term and each hit's first box."""

    picture: RenderedPage
    terms: dict[str, str]
    hits: dict[int, int]


def is_picture(preview: Preview) -> bool:
    return _suffix(preview) in PICTURE_SUFFIXES.split()


def has_pages(preview: Preview) -> bool:
    """Whether it can be drawn, as far as its name and its places tell. A picture is one page."""
    is_pdf = _suffix(preview) == "pdf"
    return is_picture(preview) or (is_pdf and (bool(preview.unread) or _is_page(preview, 0)))


def is_on_a_page(preview: Preview, hit: int | None) -> bool:
    return hit is None or _is_page(preview, preview.block_of_hit(hit))


def last_page(preview: Preview) -> int:
    """The last that has any text."""
    pages = (page_of_block(preview, block) for block in reversed(range(len(preview))))
    return next(filter(None, pages), 0)


def page_of_block(preview: Preview, block: int) -> int:
    """Counted from 0."""
    found = _PAGE.fullmatch(preview.place(block))
    return int(found[1]) - 1 if found else 0


def position_in_pages(preview: Preview, fraction: float) -> float:
    """From a fraction of the text to a number of pages."""
    offset = fraction * preview.offsets[-1]
    block = preview.block_at(offset)
    start, end = preview.offsets[block : block + 2]
    return page_of_block(preview, block) + (offset - start) / max(1, end - start)


def draw_pages(
    renderer: PageRenderer, preview: Preview, pages: Sequence[int], width: int
) -> dict[int, DrawnPage] | None:
    """``None`` if one of them cannot be drawn."""
    drawn = {}
    for page in pages:
        terms: dict[str, str] = {}
        hits: dict[int, int] = {}
        boxes = 0
        for number in range(len(preview)):
            if _is_page(preview, number) and page_of_block(preview, number) == page:
                block = preview.block(number)
                terms |= {block.text[start:end]: term for start, end, term in block.highlights}
                hits |= {block.first_hit + at: boxes + one for at, one in enumerate(block.hits)}
                boxes += len(block.highlights)
        picture = renderer.render(preview.file, page, width, list(terms), preview.key)
        if picture is None:
            return None
        drawn[page] = DrawnPage(picture, terms, hits)
    return drawn


def _suffix(preview: Preview) -> str:
    return (preview.key or preview.path).rpartition(".")[2].lower()


def _is_page(preview: Preview, block: int) -> bool:
    return is_picture(preview) or bool(_PAGE.fullmatch(preview.place(block)))
