"""Selections of the index's terms, and where each field holds them."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.store.fields import FieldName
from lmdesk.store.segment import Segment
from lmdesk.store.snapshot import Occurrences, Snapshot
from lmdesk.store.word_sets import WordSet
from lmdesk.text.analyzer import Stems, stem_in
from lmdesk.text.compounds import SHORTEST_PART, is_part_of, search_key


class TermSet:
    """Some terms, looked up in every segment of a snapshot."""

    def __init__(self, snapshot: Snapshot, find: Callable[[Segment], list[int]]) -> None:
        self._snapshot = snapshot
        self._found = {
            segment.name: (base, segment, terms)
            for base, segment in zip(snapshot.bases, snapshot.segments, strict=False)
            if (terms := find(segment))
        }

    def __bool__(self) -> bool:
        return bool(self._found)

    def occurrences(self, field: FieldName, *, as_forms: bool = False) -> Occurrences:
        """A document is listed once for each of the terms that it holds."""
        runs = []
        for base, segment, terms in self._found.values():
            own = segment.fields[field]
            documents, counts = (own.forms if as_forms else own.postings).of_terms(terms)
            if len(documents):
                runs.append((base, documents, counts))
        return self._snapshot.gather(runs)

    def words(self, *, as_forms: bool = False) -> WordSet:
        """Those that have the terms as their stems, or as their forms."""

        def find(segment: Segment) -> Integers:
            _, _, terms = self._found.get(segment.name, (0, segment, []))
            of_term = segment.words_with_form if as_forms else segment.words_of_term
            if len(terms) > _FEW_TERMS and not as_forms:
                return np.flatnonzero(np.isin(segment.word_terms, terms))
            if len(terms) == 1:
                return of_term(terms[0])
            return np.concatenate([np.empty(0, np.intp), *map(of_term, terms)])

        return WordSet(find)


_FEW_TERMS = 30


def stemmed(snapshot: Snapshot, stems: Sequence[Stems], unless: Stems = "") -> TermSet:
    wanted = {
        language: {stem_in(one, language) for one in stems} - {stem_in(unless, language)}
        for language in snapshot.language_shares
    }

    def find(segment: Segment) -> list[int]:
        found = map(segment.terms.find, wanted[segment.language])
        return sorted([term for term in found if term is not None])

    return TermSet(snapshot, find)


def compounds_of(snapshot: Snapshot, word: str, stems: Stems) -> TermSet:
    """The longer terms that have this word as a part."""
    verdicts: dict[str, dict[str, bool]] = defaultdict(dict)

    def find(segment: Segment) -> list[int]:
        language = segment.language
        stem = stem_in(stems, language)
        key = search_key(stem, language)
        if len(key) < SHORTEST_PART:
            return []
        places = sorted({*segment.terms.starting_with(key), *segment.endings.perhaps_holding(key)})
        terms, known = segment.terms.some(places), verdicts[language]
        for term in set(terms).difference(known):
            known[term] = is_part_of(term, word, stem, language)
        return [at for at, term in zip(places, terms, strict=True) if known[term]]

    return TermSet(snapshot, find)


def has_terms_from(snapshot: Snapshot, first: str, last: str) -> bool:
    """Whether any term begins with a character in this range."""
    return any(
        segment.terms.starting_with(first).start < segment.terms.starting_with(last).stop
        for segment in snapshot.segments
    )
