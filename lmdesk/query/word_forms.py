"""A typed word, with the other ways in which documents write it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from lmdesk.query.regrouping import Regrouping
from lmdesk.store.fields import FieldName
from lmdesk.store.snapshot import Occurrences
from lmdesk.store.word_sets import WordSet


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
    the word stream can tell it. ``others`` and ``regroupings`` are there to be shown.
    """

    placed: list[WordSet]
    exact: WordSet | None = None
    sightings: list[Sighting] = field(default_factory=list)
    others: list[WordSet] = field(default_factory=list)
    regroupings: list[Callable[[], Regrouping]] = field(default_factory=list)

    def add(self, likeness: Likeness, name: FieldName, occurrences: Occurrences) -> None:
        if len(occurrences.documents):
            self.sightings.append(Sighting(likeness, name, occurrences))
