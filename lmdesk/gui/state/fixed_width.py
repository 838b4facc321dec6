"""Tells text that is laid out in columns, such as code, logs and tables, from prose."""

import re

_IN_COLUMNS = (".csv", ".log", ".tsv")
# An indent, a gap between columns, or a drawn rule or border.
_ALIGNED = re.compile(r"^(\t|  )|\S(\t| {3,})\S|[-=─]{4}[+|┼┬┴ ]+[-=─]{2}|^[|│]")
# Prose may indent its paragraphs, which are then long lines.
_LONGEST_ALIGNED_LINE = 160
_LEAST_SHARE = 0.2


def needs_fixed_width(path: str, text: str) -> bool:
    lines = [line for line in text.splitlines() if line.strip()]
    aligned = sum(
        len(line) <= _LONGEST_ALIGNED_LINE and bool(_ALIGNED.search(line)) for line in lines
    )
    return path.lower().endswith(_IN_COLUMNS) or aligned > max(1, _LEAST_SHARE * len(lines))
