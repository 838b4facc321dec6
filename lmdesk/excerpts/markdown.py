"""Takes Markdown's markup out of a part of a text, for a snippet to show what a reader sees."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

from lmdesk.excerpts.highlighter import HighlightedBlock
from lmdesk.excerpts.highlights import Highlight
from lmdesk.query.file_types import MARKDOWN

_SUFFIXES = tuple(f".{suffix}" for suffix in MARKDOWN.split())
# In each, the groups are the markup. Every repeat is bounded, so no text makes them slow.
_MARKUP = (
    r"^( {0,3}(?:```|~~~)[\w +#-]{0,30})$",
    r"^([ \t]{0,16}(?:> ?){1,8})",
    r"^[ \t>]{0,16}([-*+] (?:\[[ xX]\] )?)(?=\S)",
    r"^( ?\|?(?: ?:?-{2,80}:? ?\|){1,60}(?: ?:?-{2,80}:?)?) ?$",
    r"^(\| ?)|( ?\|)$",
    r"(!?\[)[^\[\]]{0,300}(\](?:\([^()\n]{0,500}\)|\[[^\[\]\n]{0,60}\]))",
    r"(\[\[)[^\[\]\n]{1,300}(\]\])",
    r"(<!--|-->|</?(?:a|b|i|u|p|br|em|div|img|kbd|span|su[bp]|strong)\b[^<>\n]{0,300}>)",
    r"(?<![\w*\\])(\*{1,3})[^\s*](?:[^*]{0,300}[^\s*])?(\1)(?!\w)",
    r"(?<![\w\\])(_{1,3})[^\s_](?:[^_]{0,300}[^\s_])?(\1)(?!\w)",
    r"(~~)[^~]{1,300}(~~)",
    r"(?<!`)(`{1,2})[^`\n]{1,300}(\1)",
    r"(\\)[*_#\[\]`|]",
)


def is_markdown(path: str) -> bool:
    return path.lower().endswith(_SUFFIXES)


def without_markup(block: HighlightedBlock) -> HighlightedBlock:
    """Markup that holds a highlight, as a link's address may, stays."""
    cuts = list(_cuts(block))
    ends = [end for _, end in cuts]
    removed = [0, *accumulate(end - start for start, end in cuts)]
    kept = zip([0, *ends], [*(start for start, _ in cuts), len(block.text)], strict=True)
    highlights = tuple(
        Highlight(start - shift, end - shift, term)
        for start, end, term in block.highlights
        for shift in [removed[bisect_right(ends, start)]]
    )
    text = "".join(block.text[start:end] for start, end in kept)
    return replace(block, text=text, highlights=highlights)


def _cuts(block: HighlightedBlock) -> Iterator[tuple[int, int]]:
    """The spans to leave out, in order and apart."""
    ends = [one.end for one in block.highlights]
    spans = []
    for pattern in _MARKUP:
        for found in re.finditer(pattern, block.text, re.MULTILINE):
            parts = [found.span(at) for at, text in enumerate(found.groups(), start=1) if text]
            following = ((bisect_right(ends, start), end) for start, end in parts)
            if all(at == len(ends) or block.highlights[at].start >= end for at, end in following):
                spans += parts
    done = 0
    for start, end in sorted(spans):
        if end > done:
            yield max(start, done), end
            done = end
