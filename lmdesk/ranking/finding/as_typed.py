"""Reads a document's own text for a word's accents and sign, which its word stream has lost."""

from pathlib import Path

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.excerpts.document_text import DocumentText
from lmdesk.store.document_info import whereabouts
from lmdesk.store.snapshot import Snapshot
from lmdesk.text.folding import fold
from lmdesk.text.typography import Typography

# Each may take a read from the disk.
_MOST_BLOCKS = 3


def share_in_text(
    typography: Typography, folder: Path, snapshot: Snapshot, document: int, positions: Integers
) -> float:
    """The share of these occurrences that is as typed, going by the first few blocks with any.

    A text that is out of reach has the benefit of the doubt.
    """
    text = DocumentText(folder, snapshot, document)
    counts = np.bincount(text.starts[1:-1].searchsorted(positions, "right"))
    seen = 0
    for block in np.flatnonzero(counts)[:_MOST_BLOCKS].tolist():
        as_typed = typography.count_in(text.read(block))
        seen += int(counts[block])
        if text.is_out_of_reach:
            return 1
        if as_typed:
            return min(1, as_typed / seen)
    return 0


def is_named_as_typed(typography: Typography, snapshot: Snapshot, document: int) -> bool:
    """An alias is not kept as it was written, and so has the benefit of the doubt."""
    info = snapshot.info(document)
    name = f"{whereabouts(info.id, info.path, info.member).name}\n{info.title}"
    return typography.count_in(name) > 0 or typography.word not in fold(name)
