"""The words that most set a document apart: their shares of KL(document ‖ folder)."""

from dataclasses import dataclass

import numpy as np

from lmdesk.ngrams.largest import largest
from lmdesk.ngrams.reading import FolderWords
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.stored_document import StoredDocument


@dataclass(frozen=True)
class DistinctiveWord:
    word: str
    count: int
    p_document: float
    p_folder: float
    contribution: float


@dataclass(frozen=True)
class Divergence:
    """The contributions of ``words``, and ``rest`` for all the others, add up to ``kl``."""

    kl: float
    rest: float
    words: tuple[DistinctiveWord, ...]


def divergence(snapshot: Snapshot, folder: FolderWords, document: int, limit: int) -> Divergence:
    """Both are plain relative frequencies. The folder holds the document, so it is finite."""
    numbers = folder.of(StoredDocument(snapshot, document))
    words, counts = np.unique(numbers[numbers >= 0], return_counts=True)
    own, usual = counts / counts.sum(), folder.frequencies[words] / folder.frequencies.sum()
    parts = own * np.log(own / usual)
    best = [at for at in largest(parts, limit) if parts[at] > 0]
    listed = (
        DistinctiveWord(
            folder.symbols[int(words[at])],
            int(counts[at]),
            float(own[at]),
            float(usual[at]),
            float(parts[at]),
        )
        for at in best
    )
    return Divergence(float(parts.sum()), float(parts.sum() - parts[best].sum()), tuple(listed))
