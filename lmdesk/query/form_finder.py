"""Looks up the other ways in which documents write the words of a query."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import accumulate, groupby, pairwise

import numpy as np

from lmdesk.query.lexicon import Lexicon
from lmdesk.query.regrouping import Regrouping, Span
from lmdesk.query.syntax import Text
from lmdesk.query.terms import QueryTerm, TypedWord
from lmdesk.query.word_forms import Likeness, WordForms
from lmdesk.store.fields import BODY, FOLDERS, NAME, FieldName
from lmdesk.store.snapshot import Occurrences
from lmdesk.store.term_sets import TermSet, compounds_of, has_terms_from, stemmed
from lmdesk.store.word_counts import count_in_field
from lmdesk.store.word_sets import exactly
from lmdesk.text.compounds import SHORTEST_NUMBER
from lmdesk.text.forms import OTHER_SPELLING, is_stressed, parts_of
from lmdesk.text.spellings import ZEROS, dialled, in_digits, inflected, respelled

# Behind so many documents that hold a word whole, its compounds and halves would never be seen.
_COMMON_HOLDERS = 2000
# The more hold it whole, the less text is read for those that split it.
_MANY_HOLDERS = 50
_WORDS_READ_FOR_RARE, _WORDS_READ_FOR_OTHERS = 5_000_000, 100_000
_SHORTEST_HALF = 3
_PARTICLES = ("in", "up", "on", "out", "off")
_SHORTEST_GROUPED, _LONGEST_GROUPED = 4, 40
_MOST_JOINED = 3
# A pasted paragraph needs no help.
_MOST_WORDS = 64


class FormFinder:
    """Gives each term of one query its forms. ``nodes`` are the pieces that are searched for."""

    def __init__(self, lexicon: Lexicon, nodes: Sequence[Text]) -> None:
        self._lexicon, self._snapshot, self._nodes = lexicon, lexicon.snapshot, nodes
        self._found: dict[str, WordForms] = {}
        self._regrouped: dict[str, tuple[Regrouping, list[Occurrences]]] = {}

    def __call__(self, term: QueryTerm) -> WordForms:
        if term.term not in self._found:
            self._found[term.term] = self._forms(term)
        return self._found[term.term]

    def _forms(self, term: QueryTerm) -> WordForms:
        forms = WordForms([term.words])
        if term.expansion is not None:
            forms.add(Likeness.STEM, BODY, term.expansion.body)
            forms.add(Likeness.STEM, NAME, term.expansion.names)
            if term.expansion.highlighted is not None:
                forms.add(
                    Likeness.STEM, FOLDERS, count_in_field(self._snapshot, term.words, FOLDERS)
                )
            return forms
        own = stemmed(self._snapshot, [term.lookup])
        # The same words, without a second search for their stem.
        forms.placed = [own.words()]
        typed = self._lexicon.typed(term)
        if typed is not None and typed.word.text in self._lexicon.stop_list:
            capitals = self._terms([typed.word.text.upper()] * is_stressed(typed.written))
            if len((found := capitals.occurrences(BODY, as_forms=True)).documents):
                forms.add(Likeness.STEM, BODY, found)
                self._count(forms, Likeness.STEM, own, (NAME, FOLDERS))
                return forms
        self._count(forms, Likeness.STEM, own)
        if typed is None:
            return forms
        holders = sum(
            len(one.occurrences.documents) for one in forms.sightings if one.field is BODY
        )
        self._add_typed(forms, typed)
        if len(self._found) < _MOST_WORDS:
            self._add(forms, Likeness.PART, own, as_forms=True)
            self._add_spellings(forms, typed)
            is_rare = holders <= _MANY_HOLDERS
            if holders <= _COMMON_HOLDERS:
                self._add_compounds(forms, typed)
            if holders <= _COMMON_HOLDERS or not typed.word.text.isalpha():
                most_words = _WORDS_READ_FOR_RARE if is_rare else _WORDS_READ_FOR_OTHERS
                self._add_regroupings(forms, typed, most_words)
        return forms

    def _add_typed(self, forms: WordForms, typed: TypedWord) -> None:
        if not typed.is_tag:
            forms.exact = exactly(typed.word.text)
            return
        # A tag is not the word that it is made of, which the word stream cannot tell it from.
        tag = self._terms([f"#{typed.word.text}"])
        self._count(forms, Likeness.TYPED, tag, as_forms=True)
        if not any(one.likeness is Likeness.TYPED for one in forms.sightings):
            forms.exact = exactly(typed.word.text)

    def _add_compounds(self, forms: WordForms, typed: TypedWord) -> None:
        word = typed.word.text
        self._add(forms, Likeness.COMPOUND, self._terms(inflected(word), word))
        if word.isalpha() or (word.isdecimal() and len(word) >= SHORTEST_NUMBER):
            compounds = compounds_of(self._snapshot, word, typed.term.lookup)
            self._add(forms, Likeness.COMPOUND, compounds)
            self._count(forms, Likeness.COMPOUND, compounds, (NAME, FOLDERS), as_forms=True)
        # Its own parts may be those of a longer name: Budget2024 of HouseholdBudget2024.
        parts = parts_of(typed.written)
        smallest = [one for one in parts if not any(two in one for two in parts if two != one)]
        if len(smallest) > 1:
            sets = [self._terms([part]) for part in smallest]
            for field in FieldName:
                holders = [one.occurrences(field, as_forms=True).documents for one in sets]
                shared = np.flatnonzero(np.all(list(map(self._snapshot.flags, holders)), axis=0))
                forms.add(Likeness.COMPOUND, field, Occurrences(shared, np.ones(len(shared))))
            forms.others.append(sets[0].words(as_forms=True))

    def _add_spellings(self, forms: WordForms, typed: TypedWord) -> None:
        word, joined = typed.word.text, list(self._joined(typed))
        others = [*respelled(typed.written, word), *joined]
        if any(map(str.isdecimal, word)):
            others += [in_digits(word, zero) for zero in self._zeros]
        terms = self._terms(others, word)
        self._add(forms, Likeness.SPELLING, terms)
        if terms:
            forms.placed.append(forms.others[-1])
        self._add(forms, Likeness.PART, self._terms(joined, word), as_forms=True)
        if marked := self._terms([OTHER_SPELLING + word]):
            self._add(forms, Likeness.SPELLING, marked, as_forms=True)
            forms.regroupings.append(partial(Regrouping, self._snapshot, word, _in_two(word)))

    def _add_regroupings(self, forms: WordForms, typed: TypedWord, most: int) -> None:
        word = typed.word.text
        strings = {word: _spans([word])} if word.isalpha() else dict(self._numbers(typed))
        for text, spans in strings.items():
            if text not in self._regrouped:
                stop_list = self._lexicon.stop_list
                may_cut = _in_halves(text, stop_list) if word.isalpha() else _in_groups(text)
                found = Regrouping(self._snapshot, text, may_cut, spans)
                places = [found.occurrences(field, most) for field in FieldName] if found else []
                self._regrouped[text] = found, places
            found, places = self._regrouped[text]
            for field, occurrences in zip(FieldName, places, strict=False):
                forms.add(Likeness.SPELLING, field, occurrences)
            if any(len(one.documents) for one in places):
                forms.regroupings.append(partial(_itself, found))
            if text != word and text.isdecimal() and len(text) > SHORTEST_NUMBER:
                self._add(forms, Likeness.COMPOUND, compounds_of(self._snapshot, text, text))

    def _numbers(self, typed: TypedWord) -> Iterator[tuple[str, frozenset[Span]]]:
        """The word and the number that it is a group of, each with the groups that were typed."""
        word = typed.word.text
        strings = {word: _spans([word])}
        for run in self._runs:
            for has_digits, members in groupby(run, key=lambda one: not one.word.text.isalpha()):
                if has_digits and typed in (group := list(members)):
                    texts = [one.word.text for one in group]
                    strings["".join(texts)] = _spans(texts)
                    has_plus = self._lexicon.text[: group[0].word.start].endswith("+")
                    national = dialled(in_digits("".join(texts), "0"), has_plus=has_plus)
                    strings = dict.fromkeys(national, frozenset[Span]()) | strings
        for text, spans in strings.items():
            if _SHORTEST_GROUPED <= len(text) <= _LONGEST_GROUPED:
                for written in dict.fromkeys(in_digits(text, zero) for zero in self._zeros):
                    # Whole in other digits, the word is among its spellings already.
                    yield written, spans if text in (word, written) else frozenset()

    def _joined(self, typed: TypedWord) -> Iterator[str]:
        """The word with its neighbours as one."""
        for run in self._runs:
            for at in [at for at, one in enumerate(run) if one.term.term == typed.term.term]:
                for start in range(max(0, at - _MOST_JOINED + 1), at + 1):
                    for stop in range(
                        max(at + 1, start + 2), min(len(run), start + _MOST_JOINED) + 1
                    ):
                        if self._may_join(run[start:stop], len(run)):
                            yield "".join(one.word.text for one in run[start:stop])

    def _may_join(self, words: Sequence[TypedWord], run_length: int) -> bool:
        texts = [one.word.text for one in words]
        if "".join(texts).isdecimal() and len("".join(texts)) < _SHORTEST_GROUPED:
            return False
        is_spaced = " " in self._lexicon.text[words[0].word.start : words[-1].word.end]
        # In a sentence, “form at” is not meant as “format”.
        is_plain = len(words) == 2 and self._lexicon.stop_list.isdisjoint(texts)
        return not is_spaced or is_plain or run_length <= _MOST_JOINED

    @cached_property
    def _runs(self) -> list[list[TypedWord]]:
        return self._lexicon.runs(self._nodes)

    @cached_property
    def _zeros(self) -> list[str]:
        """Of the scripts whose digits the folder has."""
        if not has_terms_from(self._snapshot, ZEROS[1], chr(ord(ZEROS[-1]) + 9)):
            return [ZEROS[0]]
        return [one for one in ZEROS if has_terms_from(self._snapshot, one, chr(ord(one) + 9))]

    def _terms(self, words: Sequence[str], typed: str = "") -> TermSet:
        """Their stems, but for that of the ``typed`` word, which has been counted."""
        stems_of = self._snapshot.analyzer.stems_of
        return stemmed(self._snapshot, list(map(stems_of, words)), stems_of(typed))

    def _add(
        self, forms: WordForms, likeness: Likeness, terms: TermSet, *, as_forms: bool = False
    ) -> None:
        if terms:
            self._count(forms, likeness, terms, as_forms=as_forms)
            forms.others.append(terms.words(as_forms=as_forms))

    @staticmethod
    def _count(
        forms: WordForms,
        likeness: Likeness,
        terms: TermSet,
        fields: Sequence[FieldName] = tuple(FieldName),
        *,
        as_forms: bool = False,
    ) -> None:
        for field in fields if terms else ():
            forms.add(likeness, field, terms.occurrences(field, as_forms=as_forms))


def _itself(regrouping: Regrouping) -> Regrouping:
    return regrouping


def _spans(words: Sequence[str]) -> frozenset[Span]:
    return frozenset(pairwise(accumulate(map(len, words), initial=0)))


def _in_two(word: str) -> Callable[[int, int], bool]:
    return lambda start, stop: (start == 0) != (stop == len(word))


def _in_halves(word: str, stop_list: frozenset[str]) -> Callable[[int, int], bool]:
    """Into two words that say something, or a verb and its particle."""

    def may_cut(start: int, stop: int) -> bool:
        half = word[start:stop]
        if (start == 0) == (stop == len(word)) or 0 < start < _SHORTEST_HALF:
            return False
        is_word = len(half) >= _SHORTEST_HALF and half not in stop_list
        return is_word or (start > 0 and half in _PARTICLES)

    return may_cut


def _in_groups(text: str) -> Callable[[int, int], bool]:
    """Where letters meet digits; and a long number anywhere, though not into single digits."""
    digits = sum(map(str.isdecimal, text))

    def is_cut(at: int) -> bool:
        if at in (0, len(text)) or text[at - 1].isdecimal() != text[at].isdecimal():
            return True
        # Four digits are an amount in thousands, or else a year, which 20:24 is not.
        is_thousands = digits == _SHORTEST_GROUPED and at == len(text) - 3
        return text[at].isdecimal() and (digits > _SHORTEST_GROUPED or is_thousands)

    def may_cut(start: int, stop: int) -> bool:
        is_lone = stop - start == 1 and start > 0 and text[start - 1 : stop + 1].isdecimal()
        return is_cut(start) and is_cut(stop) and not (is_lone and stop < len(text))

    return may_cut
