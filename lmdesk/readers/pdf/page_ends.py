"""Lets a word or a sentence run on from one page to the next.

Page numbers, running heads and footnotes stand between its halves. They are moved to the nearest
end of a sentence on their own page, so nothing is lost and nothing counts twice.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from lmdesk.readers.pdf.glyphs import Glyphs
from lmdesk.readers.pdf.typesetting import BREAK, UNSPACED, Hyphenation

_PAGE_NUMBER = re.compile(
    r"\W*(?:(?:page|p\.|seite|página|pagina|стр\.)\s*)?(?:\d{1,4}|[ivx]{1,6})"
    r"(?:\s*(?:/|of|von|de|sur|di|van|из)\s*\d{1,4})?\W*",
    re.IGNORECASE,
)
_DIGITS = re.compile(r"\d\d*")
_MOST_RUNNING_LINES = 4
_MOST_FOOTNOTE_LINES = 40
_SIZE_SAMPLES = 8
# The top and the bottom of a page, as a part of its height.
_MARGIN = 0.1
_FULL_LINE = 40
_SENTENCE_END = re.compile(r"[.!?。！？](?:(?<=[.!?])[”’\")]?\s+|(?<![.!?])\s*)")
_BROKEN_WORD = re.compile(rf"(?<=[^\W\d_])[-\xad\u2010{BREAK}]\Z")
# PDFium joins whatever follows a hyphen at a line's end, even a page number.
_FALSE_BREAK = re.compile(rf"{BREAK}(?=[\W\dA-Z])")
_REST_OF_WORD = re.compile(r"[^\W\d_]\S*")
_UNSPACED_RUN = re.compile(rf"{UNSPACED}+[、。]?")


@dataclass
class PageText:
    """The text of one page, in its parts.

    ``notes`` are no part of the running text: comments, form fields, other spellings.
    """

    head: str = ""
    body: str = ""
    foot: str = ""
    notes: list[str] = field(default_factory=list)


def body_span(glyphs: Glyphs, bottom: float, top: float) -> tuple[int, int]:
    """Where the text is, without the lines at its ends that are smaller or stand in a margin."""
    text = glyphs.text
    samples = range(len(text) // (2 * _SIZE_SAMPLES), len(text), len(text) // _SIZE_SAMPLES + 1)
    heights = sorted(glyphs.cell(at).height for at in samples if text[at].isalnum())
    if not heights:
        return 0, len(text)
    usual, margin = heights[2 * len(heights) // 3], _MARGIN * (top - bottom)

    def is_aside(start: int, end: int, inner: int) -> bool:
        line = text[start:end].strip()
        if not line or _PAGE_NUMBER.fullmatch(line):
            return True
        middle = next((at for at in range((start + end) // 2, end) if text[at].isalnum()), start)
        cell = glyphs.cell(middle)
        if cell.height < 0.92 * usual:
            return True
        is_in_margin = cell.bottom > top - margin or cell.top < bottom + margin
        return is_in_margin and abs(glyphs.baseline(inner) - cell.bottom) > 2.5 * usual

    start, end = 0, len(text)
    for _ in range(_MOST_FOOTNOTE_LINES):
        cut = text.rfind("\r\n", 0, end)
        cut = max([cut, *(one.end() for one in _FALSE_BREAK.finditer(text, max(0, cut), end))])
        if cut < 1 or not is_aside(cut + 2 * (text[cut] == "\r"), end, cut - 1):
            break
        end = cut
    for _ in range(_MOST_RUNNING_LINES):
        cut = text.find("\r\n", start, end - 1)
        if cut < 0 or not is_aside(start, cut, cut + 2):
            break
        start = cut + 2
    return start, end


def running_text(pages: list[PageText]) -> list[str]:
    """The text of each page, with its broken words made whole."""
    if len(pages) > 1:
        _set_running_lines_apart(pages)
    runs_on = [_join(page, following) for page, following in pairwise(pages)]
    hyphenation = Hyphenation([text for page in pages for text in (page.body, page.foot)])
    texts = []
    for page, is_continued, is_unfinished in zip(
        pages, [False, *runs_on], [*runs_on, False], strict=False
    ):
        others: list[str] = []
        head, body, foot = (
            hyphenation.resolved(part, others) for part in (page.head, page.body, page.foot)
        )
        foot = "\n\n".join(filter(None, [foot.rstrip(), *page.notes, " ".join(others)]))
        if foot and not page.foot.strip():
            foot = "\n\n" + foot.lstrip()
        elif foot[:1].isalnum():
            foot = "\n" + foot
        texts.append(_arranged(head, body, foot, is_continued, is_unfinished))
    return texts


def _set_running_lines_apart(pages: list[PageText]) -> None:
    """Such a line comes again, but for its numbers, at an end of one of the next pages."""
    lines = [_FALSE_BREAK.sub(BREAK + "\n", page.body).split("\n") for page in pages]
    edges = [
        set(map(_pattern, one[:_MOST_RUNNING_LINES] + one[-_MOST_RUNNING_LINES:])) for one in lines
    ]
    for at, (page, own) in enumerate(zip(pages, lines, strict=True)):
        nearby = {""}.union(*edges[max(0, at - 2) : at], *edges[at + 1 : at + 3])
        start, end = 0, len(own)
        while end > max(1, len(own) - _MOST_RUNNING_LINES) and _is_running(own[end - 1], nearby):
            end -= 1
        while start < min(end - 1, _MOST_RUNNING_LINES) and _is_running(own[start], nearby):
            start += 1
        page.head += "".join(line + "\n" for line in own[:start])
        page.body = "\n".join(own[start:end]).replace(BREAK + "\n", BREAK)
        page.foot = "".join("\n" + line for line in own[end:]) + page.foot


def _pattern(line: str) -> str:
    return _DIGITS.sub("0", line).strip()


def _is_running(line: str, nearby: set[str]) -> bool:
    return _pattern(line) in nearby or bool(_PAGE_NUMBER.fullmatch(line))


def _join(page: PageText, following: PageText) -> bool:
    """Whether a sentence runs on. The rest of a broken word goes to the page where it began."""
    ending, opening = page.body.rstrip(), following.body.lstrip()
    if not ending or not opening:
        return False
    if _BROKEN_WORD.search(ending[-2:]) and (rest := _REST_OF_WORD.match(opening)):
        page.body, following.body = ending[:-1] + BREAK + rest[0], opening[rest.end() :]
        return True
    if _UNSPACED_RUN.fullmatch(ending[-1]) and (rest := _UNSPACED_RUN.match(opening)):
        page.body, following.body = ending + rest[0], opening[rest.end() :]
        return True
    line = ending.rpartition("\n")[2]
    # Headings, slides and tables also end without a full stop.
    is_prose = not opening[0].isupper() or line.split()[-1].islower() or len(line) >= _FULL_LINE
    return is_prose and (ending[-1].isalnum() or ending[-1] in ",;،")


def _arranged(head: str, body: str, foot: str, is_continued: bool, is_unfinished: bool) -> str:
    moves_head, moves_foot = is_continued and head.strip(), is_unfinished and foot.strip()
    if not moves_head and not moves_foot:
        return head + body + foot
    ends = list(_SENTENCE_END.finditer(body))
    stops = [end.end() for end in ends if "\n" in end[0]] or [end.end() for end in ends]
    first = (stops[0] if stops else len(body)) if is_continued else 0
    last = max(first, stops[-1] if stops else 0) if is_unfinished else len(body)
    parts = [body[:first], head, body[first:last], foot, body[last:]]
    return "\n\n".join(filter(None, map(str.strip, parts)))
