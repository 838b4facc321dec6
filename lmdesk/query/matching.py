"""Which documents a query's syntax lets through. No model has a say in this."""

from collections.abc import Callable, Iterable, Mapping
from enum import Enum

import numpy as np

from lmdesk.arrays import Flags
from lmdesk.query.filters import passing
from lmdesk.query.lexicon import Lexicon
from lmdesk.query.syntax import Filter, Group, Node, Text
from lmdesk.query.terms import QueryTerm, Reach
from lmdesk.query.word_forms import Likeness, WordForms
from lmdesk.store.fields import NAME, FieldName


class Role(Enum):
    """What a clause does among the clauses beside it."""

    # Free words: one of them is enough, and none is needed beside a required clause.
    OPTIONAL = 1
    # Filters and exclusions: they must hold, but do not stand in for a word.
    NARROWING = 2
    REQUIRED = 3


def role_of(node: Node) -> Role:
    if isinstance(node, Text):
        return Role.REQUIRED if node.kind in ("phrase", "near") else Role.OPTIONAL
    if isinstance(node, Filter):
        return Role.OPTIONAL if node.field == "like" else Role.NARROWING
    if node.kind == "not":
        return Role.NARROWING
    roles = set(map(role_of, node.members))
    if roles == {Role.NARROWING} or (roles == {Role.OPTIONAL} and node.kind in ("free", "or")):
        return roles.pop()
    return Role.REQUIRED


class Matcher:
    """The judge of which documents a query lets through.

    It evaluates the syntax. A clause with no words, such as a lone dash, gives ``None``.
    ``free_terms`` gives the terms of a free clause, without the stop words that were dropped.
    """

    def __init__(
        self,
        lexicon: Lexicon,
        free_terms: Callable[[Text], list[QueryTerm]],
        forms_of: Callable[[QueryTerm], WordForms],
        labels: Callable[[], Mapping[str, str]],
        all_words: bool,
        reach: Reach,
    ) -> None:
        self._lexicon, self._snapshot = lexicon, lexicon.snapshot
        self._free_terms, self._labels, self._all_words = free_terms, labels, all_words
        self._forms_of = forms_of if Reach.FORMS in reach else None
        self._reach, self._fields = reach, reach.fields

    def of_query(self, root: Group, has_terms: bool) -> tuple[Flags | None, bool]:
        """The documents allowed, and whether one must also hold a word that the model looks for.

        That last test is left to the model, which may look in names, or add words of its own.
        """
        required, narrowing = self._demands(root)
        allowed = _all([required, narrowing])
        return (
            None if allowed is None else allowed & self._snapshot.findable,
            allowed is None or (required is None and has_terms),
        )

    def _demands(self, group: Group) -> tuple[Flags | None, Flags | None]:
        required, narrowing = [], []
        for member in group.members:
            role = role_of(member)
            if role is Role.NARROWING:
                narrowing.append(self._holds(member))
            elif role is Role.REQUIRED:
                required.append(self._holds(member))
            elif self._all_words:
                required.append(self._holds_free(member))
        return _all(required), _all(narrowing)

    def _holds(self, node: Node) -> Flags | None:
        if isinstance(node, Text):
            return self._holds_text(node)
        if isinstance(node, Filter):
            if node.field == "like":
                return self._holds_free(node)
            return passing(node, self._snapshot, self._labels, self._reach)
        if node.kind == "free":
            required, narrowing = self._demands(node)
            if required is None:
                free = [one for one in node.members if role_of(one) is Role.OPTIONAL]
                required = _any(map(self._holds_free, free))
            return _all([required, narrowing])
        found = list(map(self._holds, node.members))
        if node.kind == "not":
            return None if found[0] is None else ~found[0]
        return _any(found) if node.kind == "or" else _all(found)

    def _holds_free(self, node: Node) -> Flags | None:
        if isinstance(node, Filter):
            return _any(map(self._holders, self._lexicon.terms(node)))
        if isinstance(node, Group):
            if node.kind == "or":
                return _any(map(self._holds, node.members))
            return (_all if self._all_words else _any)(map(self._holds_free, node.members))
        terms = self._free_terms(node)
        if not self._all_words:
            return _any(map(self._holders, terms))
        return self._holds_each(node, terms, with_names=True)

    def _holds_text(self, node: Text) -> Flags | None:
        """As an operand, words that were typed joined must stand together."""
        terms = self._lexicon.terms(node)
        if not terms:
            return None
        if node.kind in ("phrase", "near") or (node.kind == "words" and len(terms) > 1):
            together: list[Flags | None] = [
                self._lexicon.holding_together(node, field) for field in self._fields
            ]
            together += [self._together_respelled(node, field) for field in self._fields]
            if node.kind == "phrase":
                return _any([*together, self._named_as_one(node, terms)])
            return _any([*together, self._written_as_one(terms) if node.kind == "words" else None])
        return self._holds_each(node, terms, with_names=False)

    def _holds_each(self, node: Text, terms: list[QueryTerm], with_names: bool) -> Flags | None:
        found = [self._holders(term, with_names) for term in terms]
        # The two terms of a fuzzy word are one demand.
        if len(self._lexicon.terms(node)) > len(self._lexicon.words(node)):
            found[-2:] = [found[-2] | found[-1]]
        return _all(found)

    def _together_respelled(self, node: Text, field: FieldName) -> Flags | None:
        """The documents that have the words together if Müller is mueller.

        The word stream has it as muller, so a document must also be known to have that spelling.
        """
        if self._forms_of is None:
            return None
        lexicon, snapshot = self._lexicon, self._snapshot
        pairs = zip(lexicon.words(node), lexicon.terms(node), strict=True)
        forms = [self._forms_of(term) for word, term in pairs if lexicon.twins(word)]
        respelled = _any(one.holders(snapshot, [field], [Likeness.SPELLING]) for one in forms)
        if respelled is None or not respelled.any():
            return None
        held = (one.holders(snapshot, [field], [Likeness.STEM, Likeness.SPELLING]) for one in forms)
        return _all([respelled, *held, lexicon.holding_together(node, field, with_twins=True)])

    def _written_as_one(self, terms: list[QueryTerm]) -> Flags | None:
        if self._forms_of is None:
            return None
        return _all(
            forms.holders(self._snapshot, self._fields, [Likeness.SPELLING])
            for forms in map(self._forms_of, terms)
        )

    def _named_as_one(self, node: Text, terms: list[QueryTerm]) -> Flags | None:
        """The files whose names have a phrase without its spaces, as HouseInsurance does."""
        if self._forms_of is None or NAME not in self._fields or len(terms) < 2:
            return None
        flags = np.ones(self._snapshot.slots, np.bool_)
        for term in terms:
            forms = self._forms_of(term)
            flags &= forms.holders(self._snapshot, [NAME], (Likeness.PART, Likeness.SPELLING))
        joined = "".join(word.text for word in self._lexicon.words(node))
        for document in np.flatnonzero(flags).tolist():
            flags[document] = joined in self._snapshot.metadata.folded("name")[document]
        return flags

    def _holders(self, term: QueryTerm, with_names: bool = False) -> Flags:
        if self._forms_of is not None:
            return self._forms_of(term).holders(self._snapshot, self._fields)
        body, names = term.occurrences(
            self._snapshot, with_names=with_names or NAME in self._fields
        )
        return self._snapshot.flags(np.concatenate([body.documents, names.documents]))


def _all(parts: Iterable[Flags | None]) -> Flags | None:
    known = [part for part in parts if part is not None]
    return np.logical_and.reduce(known) if known else None


def _any(parts: Iterable[Flags | None]) -> Flags | None:
    known = [part for part in parts if part is not None]
    return np.logical_or.reduce(known) if known else None
