"""A query as the models see it: weighted terms, and the documents that its syntax lets through."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Flag
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Integers
from lmdesk.query.word_forms import WordForms
from lmdesk.store.fields import BODY, FOLDERS, NAME, FieldName
from lmdesk.store.snapshot import NOWHERE, Occurrences, Snapshot
from lmdesk.store.word_sets import WordSet, exactly, no_words, with_stem
from lmdesk.text.analyzer import Stems, every_stem
from lmdesk.text.words import Word

_FEW_TERMS = 3


class Reach(Flag):
    """Where a model looks for a word, and so where quotes and operators look too."""

    TEXT = 0
    NAMES = 1
    # Words that are written otherwise, and with names also folders.
    FORMS = 2

    @property
    def fields(self) -> tuple[FieldName, ...]:
        if Reach.NAMES not in self:
            return (BODY,)
        return (BODY, NAME, FOLDERS) if Reach.FORMS in self else (BODY, NAME)


class Expansion(NamedTuple):
    """A term that is not one stem: a prefix, a fuzzy word, or a compound such as ``I-9``.

    All that it stands for counts as one term. ``words`` and ``stems`` are the commonest of that.
    ``highlighted`` has the words to show in a text, if it stands for single words.
    """

    body: Occurrences
    names: Occurrences
    words: tuple[str, ...] = ()
    stems: tuple[str, ...] = ()
    highlighted: WordSet | None = None


@dataclass(frozen=True)
class QueryTerm:
    """A weighted word. ``term`` is a stem of the index, or names the ``expansion``."""

    term: str
    word: str
    weight: float
    expansion: Expansion | None = field(default=None, compare=False, repr=False)
    # In a folder of several languages, its stem in each.
    by_language: Stems = field(default="", compare=False, repr=False)

    @property
    def lookup(self) -> Stems:
        return self.by_language or self.term

    def occurrences(
        self, snapshot: Snapshot, *, with_names: bool
    ) -> tuple[Occurrences, Occurrences]:
        """Where it is in bodies and, if asked for, in names. Models ask this, not the store."""
        if self.expansion is None:
            return snapshot.occurrences(self.lookup, with_names=with_names)
        return self.expansion.body, self.expansion.names if with_names else NOWHERE

    @cached_property
    def words(self) -> WordSet:
        """The index's words that it stands for."""
        if self.expansion is None:
            return with_stem(self.lookup)
        return self.expansion.highlighted or no_words()

    @property
    def stems(self) -> tuple[str, ...]:
        """For a model that can look up nothing but the folder's own terms."""
        return every_stem(self.lookup) if self.expansion is None else self.expansion.stems


class TypedWord(NamedTuple):
    """A word at its place in the query. It ``is_tag`` if a # stands before it."""

    word: Word
    term: QueryTerm
    is_tag: bool

    @property
    def written(self) -> str:
        return self.term.word


class StopPair(NamedTuple):
    """A term and the stop word that was typed beside it."""

    term: str
    stop_word: WordSet
    stop_word_is_first: bool


class Clause(NamedTuple):
    """The query's words under their operators, without its filters.

    The members of ``free`` stand side by side. A phrase, or a required word, is an ``and``.
    """

    operator: Literal["term", "free", "and", "or", "not"]
    members: "tuple[Clause, ...]" = ()
    term: QueryTerm | None = None
    weight: float = 1


@dataclass(frozen=True, eq=False)
class Query:
    """A parsed query, bound to one snapshot.

    ``terms`` are distinct, in the order typed, and leave out what is excluded. ``phrases`` are the
    exact ones, as slots. ``loose_terms`` are those that count wherever they stand, not only there.
    ``liked`` has the document and the weight of each ``like:``.
    """

    text: str
    terms: tuple[QueryTerm, ...]
    stop_words: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()
    phrases: tuple[Sequence[WordSet], ...] = ()
    loose_terms: frozenset[str] = frozenset()
    allowed: Flags | None = None
    needs_a_word: bool = True
    # Few models need these, so they are worked out only when asked for.
    find_compounds: Callable[[], tuple[QueryTerm, ...]] = tuple
    find_tree: Callable[[], Clause | None] = lambda: None
    find_runs: Callable[[], Sequence[Sequence[TypedWord]]] = tuple
    forms_of: Callable[[QueryTerm], WordForms] = lambda term: WordForms([term.words])
    liked: tuple[tuple[int, float], ...] = ()
    reach: Reach = Reach.TEXT
    read_again: "Callable[[Reach], Query] | None" = None
    _readings: "dict[Reach, Query]" = field(default_factory=dict, init=False)

    def reaching(self, reach: Reach) -> "Query":
        """The same query for a model that looks so far."""
        if reach == self.reach or self.read_again is None:
            return self
        if reach not in self._readings:
            self._readings[reach] = self.read_again(reach)
        return self._readings[reach]

    @cached_property
    def tree(self) -> Clause:
        return self.find_tree() or Clause("free")

    @cached_property
    def sequences(self) -> tuple[tuple[str, ...], ...]:
        """The runs of stems that were typed one after another, stop words included."""
        return tuple(tuple(one.term.term for one in run) for run in self.find_runs())

    @cached_property
    def stop_pairs(self) -> list[StopPair]:
        """In a query of few other words, a stop word is there for a reason."""
        if not self.stop_words or len(self.terms) > _FEW_TERMS:
            return []
        terms, pairs = {term.term for term in self.terms}, []
        for run in self.find_runs():
            for one, other in pairwise(run):
                for word, stop, is_first in ((one, other, False), (other, one, True)):
                    if word.term.term in terms and stop.word.text in self.stop_words:
                        pairs.append(StopPair(word.term.term, exactly(stop.word.text), is_first))
        return pairs

    def select(self, retrieved: Integers) -> Integers:
        """The hits, ascending, given the documents that hold one of the model's words."""
        if self.allowed is None:
            return retrieved
        return (
            retrieved[self.allowed[retrieved]]
            if self.needs_a_word
            else np.flatnonzero(self.allowed)
        )

    @cached_property
    def compounds(self) -> tuple[QueryTerm, ...]:
        """A term for each run of words that were typed joined, if the folder has them so."""
        return self.find_compounds()
