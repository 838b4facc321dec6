"""Related words: those that are used in the same company.

A term's vector has its positive pointwise mutual information with each term that is seen near
it, with the contexts' counts smoothed as by Levy, Goldberg and Dagan (2015). Vectors are compared
by their cosine.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from lmdesk.arrays import Array, Floats, Integers, narrowest, run_positions, sizes_of
from lmdesk.ngrams.largest import largest
from lmdesk.ngrams.reading import FolderWords, folder_words, read_folder
from lmdesk.ngrams.scripts import is_unspaced
from lmdesk.ngrams.token_text import BOUNDARY, FIRST_SYMBOL, TokenText
from lmdesk.reporting import FractionReporter, stage
from lmdesk.store.caches import CacheKind
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.strings import StringTable

WINDOW = 4
MOST_WORDS = 4_000_000
MOST_TERMS = 40_000
_CONTEXTS_KEPT = 200
_CONTEXT_POWER = 0.75
# In a text of this size or more, what is seen only once is chance.
_LARGE_TEXT = 200_000
_PAIRED_AT_ONCE = 1 << 18
_NO_TERM = -1


class RelatedWord(NamedTuple):
    word: str
    similarity: float


class ContextVectors:
    """A sparse matrix of unit rows, kept by rows and by columns. ``terms`` is sorted."""

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._arrays = arrays
        self._terms = StringTable.unpack("terms", arrays)
        self._spellings = StringTable.unpack("spellings", arrays)
        self.share = float(arrays["share"][0])

    def nearest(self, terms: Sequence[str], limit: int) -> list[RelatedWord]:
        """The other terms nearest to the sum of these, each in its commonest spelling."""
        rows = np.array([at for at in map(self._terms.find, terms) if at is not None], np.intp)
        vector = self._product("rows", rows, np.ones(len(rows)))
        contexts = np.flatnonzero(vector)
        weights = vector[contexts]
        cosines = self._product("columns", contexts, weights / np.sqrt(np.sum(weights**2)))
        cosines[rows] = 0
        best = largest(cosines, limit)
        return [RelatedWord(self._spellings[at], float(cosines[at])) for at in best if cosines[at]]

    def context_count(self, term: str) -> int:
        """How many other terms its vector rests on."""
        row, offsets = self._terms.find(term), self._arrays["rows.offsets"]
        return 0 if row is None else int(offsets[row + 1]) - int(offsets[row])

    def _product(self, side: str, lines: Integers, weights: Floats) -> Floats:
        offsets = self._arrays[f"{side}.offsets"]
        sizes = offsets[lines + 1].astype(np.int64) - offsets[lines]
        at = run_positions(offsets[lines], sizes)
        values = self._arrays[f"{side}.values"][at] * np.repeat(weights, sizes)
        places = self._arrays[f"{side}.places"][at]
        return np.bincount(places, values, len(self._terms)).astype(np.float64, copy=False)


def _build(snapshot: Snapshot, report: FractionReporter) -> dict[str, Array]:
    words = folder_words(snapshot)
    text = read_folder(snapshot, words, MOST_WORDS, stage(report, 0, 0.3))
    terms, spellings, term_numbers = _terms(snapshot, words, text)
    arrays: dict[str, Array] = {"share": np.array([text.share])}
    fewest = 2 if text.length >= _LARGE_TEXT else 1
    used = term_numbers[text.tokens]
    sentences = np.cumsum(text.tokens == BOUNDARY, dtype=np.int32)[used != _NO_TERM]
    used = used[used != _NO_TERM]
    # The pairs need the room.
    del words, text, term_numbers
    pairs = _pair_counts(used, sentences, len(terms), stage(report, 0.3, 0.9))
    vectors = _unit_vectors(pairs, fewest)
    for side, matrix in (("rows", vectors), ("columns", vectors.tocsc())):
        arrays[f"{side}.offsets"] = narrowest(matrix.indptr)
        arrays[f"{side}.places"] = narrowest(matrix.indices)
        arrays[f"{side}.values"] = matrix.data.astype(np.float32)
    return (
        arrays | StringTable.of(terms).pack("terms") | StringTable.of(spellings).pack("spellings")
    )


def _terms(
    snapshot: Snapshot, words: FolderWords, text: TokenText
) -> tuple[list[str], list[str], Integers]:
    """The commonest stems, sorted; the commonest word of each; and the stem of every word."""
    analyzer = snapshot.analyzer
    counts = np.bincount(text.tokens, minlength=len(words.symbols))[FIRST_SYMBOL:]
    common = np.argsort(-counts, kind="stable")[: min(4 * MOST_TERMS, np.count_nonzero(counts))]
    strings = words.symbols.strings.take(common).to_list()
    spellings: dict[str, str] = {}
    stems = {}
    for place, word, stem in zip(common.tolist(), strings, analyzer.stems(strings), strict=True):
        is_telling = word[0].isalpha() and (len(word) > 1 or is_unspaced(word))
        has_room = stem in spellings or len(spellings) < MOST_TERMS
        if is_telling and has_room and word not in analyzer.stop_words:
            spellings.setdefault(stem, word)
            stems[FIRST_SYMBOL + place] = stem
    rows = {term: row for row, term in enumerate(sorted(spellings))}
    numbers = np.full(len(words.symbols), _NO_TERM, np.int32)
    numbers[list(stems)] = [rows[stem] for stem in stems.values()]
    return list(rows), [spellings[term] for term in rows], numbers


def _pair_counts(terms: Integers, sentences: Integers, size: int, report: FractionReporter) -> Any:
    """How often two different terms lie within the window of each other, in one sentence."""
    # Imported here because it is slow to load.
    from scipy.sparse import csr_array

    counts = csr_array((size, size), dtype=np.int32)
    for start in range(0, len(terms), _PAIRED_AT_ONCE):
        report(start / len(terms))
        keys = []
        for gap in range(1, WINDOW + 1):
            later = np.arange(max(start, gap), min(start + _PAIRED_AT_ONCE, len(terms)))
            first, second = terms[later - gap], terms[later]
            is_pair = (sentences[later - gap] == sentences[later]) & (first != second)
            keys.append(first[is_pair].astype(np.int64) * size + second[is_pair])
        distinct, times = np.unique(np.concatenate(keys), return_counts=True)
        places = tuple(one.astype(np.int32) for one in np.divmod(distinct, size))
        counts += csr_array((times.astype(np.int32), places), (size, size))
    return (counts + counts.T).tocsr()


def _unit_vectors(pairs: Any, fewest: int) -> Any:
    totals = pairs.sum(axis=1).astype(np.float64)
    smoothed = totals**_CONTEXT_POWER
    pairs.data[pairs.data < fewest] = 0
    pairs.eliminate_zeros()
    vectors = pairs.astype(np.float64)
    rows = np.repeat(np.arange(len(totals), dtype=np.int32), sizes_of(vectors.indptr))
    expected = totals[rows] * smoothed[vectors.indices] / smoothed.sum()
    counts, vectors.data = vectors.data, np.maximum(np.log(vectors.data / expected), 0)
    for row in np.flatnonzero(sizes_of(vectors.indptr) > _CONTEXTS_KEPT).tolist():
        span = slice(*vectors.indptr[row : row + 2])
        # Weighted by their counts, or the rarest contexts would crowd out the typical ones.
        weakest = np.argsort(-vectors.data[span] * counts[span], kind="stable")[_CONTEXTS_KEPT:]
        vectors.data[span][weakest] = 0
    lengths = np.sqrt(np.bincount(rows, vectors.data**2, len(totals)))
    vectors.data /= np.where(lengths > 0, lengths, 1)[rows]
    vectors.eliminate_zeros()
    return vectors


VECTORS = CacheKind("word-vectors", "Finding related words", _build)
