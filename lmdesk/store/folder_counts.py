"""Every (document, term) count of the folder, in an order that no merge changes."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers
from lmdesk.reporting import FractionReporter
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.vocabulary import live_terms

# A recipe's arguments are numbers, so it names a background by its place here.
BACKGROUNDS = ("cf", "df", "uniform")
_WORDS_AT_ONCE = 1 << 21
_COMMON = 0.1


class Entries(NamedTuple):
    """The postings of some documents. Those of one document are in the order of their terms."""

    documents: Integers
    terms: Integers
    counts: Floats


class FolderCounts:
    """The bodies' counts, with the terms numbered in sorted order.

    ``with_names`` counts names in the vocabulary and the background too.
    """

    def __init__(self, snapshot: Snapshot, *, with_names: bool = False) -> None:
        self.snapshot = snapshot
        self._with_names = with_names
        self.terms = live_terms(snapshot.parts(), with_names=with_names)

    @cached_property
    def df(self) -> Integers:
        bodies = (
            segment.body.postings.of_documents(live) for _, segment, live in self.snapshot.parts()
        )
        return self.terms.total([body.document_frequencies for body in bodies])

    def background(self, kind: str) -> Floats:
        """P(w|C) of every term."""
        if kind == "uniform":
            return np.ones(len(self.terms)) / max(1, len(self.terms))
        counts = self.df if kind == "df" else self.terms.frequencies
        if self._with_names:
            names = [
                segment.names.postings.of_documents(live)
                for _, segment, live in self.snapshot.parts()
            ]
            counts = counts + self.terms.total(
                [
                    n.document_frequencies if kind == "df" else n.collection_frequencies
                    for n in names
                ]
            )
        return counts / max(1, int(counts.sum()))

    def entries(self, report: FractionReporter, *, least: int = 1) -> Iterator[Entries]:
        """The counts of at least so much, in portions that split no document."""
        for base, segment, live in self.snapshot.parts():
            report(base / max(1, self.snapshot.slots))
            body = segment.body.postings.of_documents(live)
            kept = body.counts >= least if least > 1 else slice(None)
            yield Entries(
                np.add(body.documents[kept], base, dtype=np.intp),
                np.repeat(self.terms.places[segment.name], body.document_frequencies)[kept],
                body.counts[kept].astype(np.float64),
            )

    def summed(self, value: Callable[[Entries], Floats], report: FractionReporter) -> Floats:
        """The sum over each document's terms, as the rows of a cache."""
        sums = np.zeros(self.snapshot.slots)
        for entries in self.entries(report):
            sums += np.bincount(entries.documents, value(entries), len(sums))
        return sums[self.snapshot.in_id_order]

    def texts(self, report: FractionReporter) -> Iterator[tuple[Integers, Integers]]:
        """Some documents at a time: their lengths, and their terms in the order of the text."""
        for base, segment, live in self.snapshot.parts():
            terms = self.terms.places[segment.name][segment.word_terms]
            for first, stop in segment.body.stream.runs(live, _WORDS_AT_ONCE):
                report((base + first) / self.snapshot.slots)
                lengths = segment.lengths[first:stop].astype(np.int64)
                yield lengths, terms.take(segment.body.stream.word_ids(first, stop))

    def stop_flags(self, stop_code: int) -> Flags:
        flags = np.zeros(len(self.terms), np.bool_)
        analyzer = self.snapshot.analyzer.with_stop_code(stop_code)
        # A few files in another language must not stop its “die” and “war” for all the others.
        common = [one for one, share in self.snapshot.language_shares.items() if share >= _COMMON]
        stems = {stem for language in common for stem in analyzer.of_language(language).stop_stems}
        flags[[at for at in map(self.terms.strings.find, stems) if at is not None]] = True
        return flags
