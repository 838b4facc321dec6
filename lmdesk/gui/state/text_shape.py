"""How a text wants to be set: in columns, as code, logs and tables do, or from the right."""

import re
import unicodedata
from collections import Counter

_IN_COLUMNS = (".csv", ".log", ".tsv")
# An indent, a gap between columns, or a drawn rule or border.
_ALIGNED = re.compile(r"^(\t|  )|\S(\t| {3,})\S|[-=─]{4}[+|┼┬┴ ]+[-=─]{2}|^[|│]")
# Prose may indent its paragraphs, which are then long lines.
_LONGEST_ALIGNED_LINE = 160
_LEAST_SHARE = 0.2
_LETTERS_SAMPLED = 2000


def is_right_to_left(text: str) -> bool:
    kinds = Counter(map(unicodedata.bidirectional, text[:_LETTERS_SAMPLED]))
    return kinds["R"] + kinds["AL"] > kinds["L"]


def needs_fixed_width(path: str, text: str) -> bool:
    lines = [line for line in text.splitlines() if line.strip()]
    aligned = sum(
        len(line) <= _LONGEST_ALIGNED_LINE and bool(_ALIGNED.search(line)) for line in lines
    )
    return path.lower().endswith(_IN_COLUMNS) or aligned > max(1, _LEAST_SHARE * len(lines))
