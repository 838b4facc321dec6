"""Every (document, term) count of the folder, in an order that no merge changes."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers
from lmdesk.store.caches import Cached, Report
from lmdesk.store.settings import Settings
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.vocabulary import live_terms
from lmdesk.text.languages import STOP_LANGUAGES, stem_words, stop_words

# A recipe's arguments are numbers, so it names a background by its place here.
BACKGROUNDS = ("cf", "df", "uniform")


class Entries(NamedTuple):
    """The postings of some documents. Those of one document are in the order of their terms."""

    documents: Integers
    terms: Integers
    counts: Floats


class FolderCounts:
    """Terms are numbered in sorted order. ``with_names`` counts names in the background too."""

    def __init__(self, snapshot: Snapshot, *, with_names: bool = False) -> None:
        self.snapshot = snapshot
        self._with_names = with_names
        self.terms = live_terms(snapshot.segments, snapshot.lives, with_names=with_names)

    @cached_property
    def df(self) -> Integers:
        bodies = (segment.body.of_documents(live) for _, segment, live in self.snapshot.parts())
        return self.terms.total([body.document_frequencies for body in bodies])

    def background(self, kind: str) -> Floats:
        """P(w|C) of every term."""
        if kind == "uniform":
            return np.ones(len(self.terms)) / max(1, len(self.terms))
        counts = self.df if kind == "df" else self.terms.frequencies
        if self._with_names:
            names = [segment.names.of_documents(live) for _, segment, live in self.snapshot.parts()]
            counts = counts + self.terms.total(
                [
                    n.document_frequencies if kind == "df" else n.collection_frequencies
                    for n in names
                ]
            )
        return counts / max(1, int(counts.sum()))

    def entries(self, report: Report) -> Iterator[Entries]:
        """A segment at a time, so that no document is split."""
        snapshot = self.snapshot
        for (base, segment, live), places in zip(snapshot.parts(), self.terms.places, strict=True):
            report(base / max(1, snapshot.slots))
            body = segment.body.of_documents(live)
            yield Entries(
                np.add(body.documents, base, dtype=np.intp),
                np.repeat(places, body.document_frequencies),
                body.counts.astype(np.float64),
            )

    def summed(self, value: Callable[[Entries], Floats], report: Report) -> Floats:
        """The sum over each document's terms, as the rows of a cache."""
        sums = np.zeros(self.snapshot.slots)
        for entries in self.entries(report):
            sums += np.bincount(entries.documents, value(entries), len(sums))
        return sums[self.snapshot.in_id_order]

    def stop_flags(self, stop_list: int) -> Flags:
        flags = np.zeros(len(self.terms), np.bool_)
        stems = stop_stems(STOP_LANGUAGES[stop_list], self.snapshot.commit.settings.stem)
        flags[[at for at in map(self.terms.strings.find, stems) if at is not None]] = True
        return flags


def stop_list_of(settings: Settings) -> int:
    """As the argument of a recipe: the stop list can change while the documents do not."""
    return STOP_LANGUAGES.index(settings.stopwords)


@cache
def stop_stems(stop_list: str, stemmer: str) -> frozenset[str]:
    return frozenset(stem_words(list(stop_words(stop_list)), stemmer))


def by_slot(cached: Cached, rows: Floats, guesses: Floats) -> Floats:
    """A cache's rows by document. A document that is newer than the cache keeps its guess."""
    values, is_known = guesses.astype(np.float64), cached.documents >= 0
    values[cached.documents[is_known]] = rows[is_known]
    return values


def typical(rows: Floats, otherwise: float) -> float:
    return float(rows.mean()) if len(rows) else otherwise


def stage(report: Report, start: float, end: float) -> Report:
    """For a step that takes this part of a build."""
    return lambda fraction: report(start + (end - start) * fraction)
