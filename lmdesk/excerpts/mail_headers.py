"""Labels the header lines that open a message. The index has them bare, so a label is no word."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from lmdesk.excerpts.highlighter import HighlightedBlock
from lmdesk.store.document_info import DocumentInfo


def with_labels(block: HighlightedBlock, info: DocumentInfo) -> HighlightedBlock:
    """A message's first block, with its date after the headers."""
    lines = block.text.partition("\n\n")[0].split("\n")
    labels = _labels(lines, info)
    # What is added, by where it goes in the stored text.
    added, offset = {}, 0
    for label, line in zip(labels, lines, strict=False):
        added[offset] = f"{label}: "
        offset += len(line) + 1
    with suppress(OverflowError, OSError, ValueError):
        date = f"Date: {datetime.fromtimestamp(info.modified_ns / 1e9):%Y-%m-%d %H:%M}"
        added[max(0, offset - 1)] = f"\n{date}" if labels else f"{date}\n\n"

    text = block.text
    for at in reversed(added):
        text = text[:at] + added[at] + text[at:]
    highlights = []
    for one in block.highlights:
        shift = sum(len(addition) for at, addition in added.items() if at <= one.start)
        highlights.append(one._replace(start=one.start + shift, end=one.end + shift))
    return replace(block, text=text, highlights=tuple(highlights))


def _labels(lines: list[str], info: DocumentInfo) -> list[str]:
    """A header that is empty has no line."""
    people = (info.sender, *info.recipients.split("\n"))
    labels = [
        label for label, line in zip(("From", "To", "Cc", "Bcc"), people, strict=False) if line
    ]
    if labels:
        has_subject = len(lines) > len(labels)
    else:
        has_subject = len(lines) == 1 and lines[0].startswith(info.title.removesuffix("…"))
    return ["Subject", *labels] if has_subject else labels[: len(lines)]
