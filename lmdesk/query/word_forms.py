"""A typed word, with the other ways in which documents write it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Flags
from lmdesk.query.regrouping import Regrouping
from lmdesk.store.fields import FieldName
from lmdesk.store.snapshot import Occurrences, Snapshot
from lmdesk.store.term_sets import TermSet
from lmdesk.store.word_sets import WordSet
from lmdesk.text.typography import Typography


class Likeness(StrEnum):
    """How what a document has is like the typed word."""

    TYPED = "as typed"
    STEM = "the same stem"
    SPELLING = "written otherwise"
    PART = "a part that capitals or digits set off"
    COMPOUND = "within a longer word"


class Sighting(NamedTuple):
    """Where a field holds a word in one way. A document may be listed more than once."""

    likeness: Likeness
    field: FieldName
    occurrences: Occurrences


@dataclass
class WordForms:
    """All that speaks for a word. Sightings of the ``TYPED`` form are among those of the stem.

    ``placed`` are the words whose positions count, and ``exact`` the one that was typed, if only
    the word stream can tell it. Only the text can tell its ``typography``, if it has any.
    ``others`` and ``regroupings`` are there to be shown; ``respelled`` are those of the others
    that are another spelling of the whole word.
    """

    placed: list[WordSet]
    exact: WordSet | None = None
    typography: Typography | None = None
    sightings: list[Sighting] = field(default_factory=list)
    others: list[WordSet] = field(default_factory=list)
    respelled: list[WordSet] = field(default_factory=list)
    regroupings: list[Callable[[], Regrouping]] = field(default_factory=list)

    def holders(
        self,
        snapshot: Snapshot,
        fields: Sequence[FieldName],
        likenesses: Sequence[Likeness] = tuple(Likeness),
    ) -> Flags:
        """The documents that have the word in any of these fields, in any of these ways."""
        flags = np.zeros(snapshot.slots, np.bool_)
        for likeness, name, occurrences in self.sightings:
            if likeness in likenesses and name in fields:
                flags[occurrences.documents] = True
        return flags

    def add(self, likeness: Likeness, name: FieldName, occurrences: Occurrences) -> None:
        if len(occurrences.documents):
            self.sightings.append(Sighting(likeness, name, occurrences))

    def count_terms(
        self,
        likeness: Likeness,
        terms: TermSet,
        fields: Sequence[FieldName] = tuple(FieldName),
        *,
        as_forms: bool = False,
    ) -> None:
        for name in fields if terms else ():
            self.add(likeness, name, terms.occurrences(name, as_forms=as_forms))

    def add_terms(
        self,
        likeness: Likeness,
        terms: TermSet,
        fields: Sequence[FieldName] = tuple(FieldName),
        *,
        as_forms: bool = False,
    ) -> None:
        """Count them, and have their words shown too."""
        if terms:
            self.count_terms(likeness, terms, fields, as_forms=as_forms)
            self.others.append(terms.words(as_forms=as_forms))

    def add_regrouping(self, regrouping: Regrouping, places: Sequence[Occurrences]) -> None:
        """``places`` are its occurrences in each field in turn."""
        for name, occurrences in zip(FieldName, places, strict=False):
            self.add(Likeness.SPELLING, name, occurrences)
        if any(len(one.documents) for one in places):
            self.regroupings.append(lambda: regrouping)
