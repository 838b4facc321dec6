"""A translation table learned from which words occur in the same documents.

Karimzadehgan and Zhai, "Estimation of statistical translation models based on mutual information
for ad hoc information retrieval" (2010). To bound the work, a document counts as holding only its
heaviest terms, and a word keeps only its strongest links.
"""

from collections.abc import Mapping

import numpy as np

from lmdesk.arrays import Array, Floats
from lmdesk.ranking.derived.vectors import commonest_columns, document_vectors, heaviest, rows_of
from lmdesk.reporting import FractionReporter, stage
from lmdesk.store.caches import CacheKind
from lmdesk.store.folder_counts import FolderCounts
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.strings import StringTable

_TERMS_OF_A_DOCUMENT = 80
_MOST_TERMS = 50_000
_LINKS = 10
_LEAST_SHARED = 2
_TERMS_AT_ONCE = 1000


def mutual_information(both: Floats, first: Floats, second: Floats, documents: int) -> Floats:
    """Between two words' presence, from the numbers of documents that hold both, and each."""
    total = np.zeros(len(both))
    for cell, row, column in (
        (both, first, second),
        (first - both, first, documents - second),
        (second - both, documents - first, second),
        (documents - first - second + both, documents - first, documents - second),
    ):
        total += cell * np.log(cell.clip(1) * documents / (row * column).clip(1))
    return total / documents


def _learn(snapshot: Snapshot, report: FractionReporter, stop_code: int) -> dict[str, Array]:
    from scipy import sparse

    folder, count = FolderCounts(snapshot), snapshot.document_count
    held = document_vectors(
        folder, stop_code, stage(report, 0, 0.5), most_terms=_TERMS_OF_A_DOCUMENT, least_df=2
    ).matrix
    columns = commonest_columns(held, _MOST_TERMS, _LEAST_SHARED)
    held = (held[:, columns] > 0).astype(np.int32)
    holders, df = held.T.tocsr(), np.bincount(held.indices, minlength=len(columns)) * 1.0
    blocks = [sparse.csr_array((0, len(columns)))]
    for first in range(0, len(columns), _TERMS_AT_ONCE):
        report(0.5 + 0.5 * first / len(columns))
        shared = (holders[first : first + _TERMS_AT_ONCE] @ held).astype(np.float64)
        rows, others, both = first + rows_of(shared), shared.indices, shared.data
        attract = (
            (both >= _LEAST_SHARED) & (both * count > df[rows] * df[others]) & (rows != others)
        )
        both[attract] = mutual_information(
            both[attract], df[rows[attract]], df[others[attract]], count
        )
        both[~attract] = 0
        shared.eliminate_zeros()
        blocks.append(heaviest(shared, _LINKS))
    links = sparse.vstack(blocks, format="csr")
    links.data /= np.bincount(rows_of(links), links.data, len(columns))[rows_of(links)]
    # Turned round, a row has the words that translate into one word.
    sources = heaviest(links.T.tocsr(), _LINKS)
    return {
        "offsets": sources.indptr,
        "sources": sources.indices,
        "shares": sources.data,
        "given": np.bincount(sources.indices, sources.data, len(columns)),
        **folder.terms.strings.take(columns).pack("terms"),
    }


RELATED_WORDS = CacheKind("related-words", "Learning which words go together", _learn)


class LearnedTable:
    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._arrays, self._terms = arrays, StringTable.unpack("terms", arrays)

    def sources(self, stem: str) -> dict[str, float]:
        if (at := self._terms.find(stem)) is None:
            return {}
        row = slice(*self._arrays["offsets"][at : at + 2])
        stems = map(self._terms.__getitem__, self._arrays["sources"][row].tolist())
        return dict(zip(stems, self._arrays["shares"][row].tolist(), strict=True))

    def given(self, stem: str) -> float:
        at = self._terms.find(stem)
        return 0.0 if at is None else float(self._arrays["given"][at])
