"""Looks up the other ways in which documents write the words of a query."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, partial

import numpy as np

from lmdesk.query.cuts import anywhere, in_groups, in_halves, spans_of
from lmdesk.query.lexicon import Lexicon
from lmdesk.query.regrouping import Regrouping
from lmdesk.query.syntax import Text
from lmdesk.query.terms import QueryTerm, TypedWord
from lmdesk.query.typed_runs import TypedRuns
from lmdesk.query.word_forms import Likeness, Sighting, WordForms
from lmdesk.store.fields import BODY, FOLDERS, NAME, FieldName
from lmdesk.store.snapshot import NOWHERE, Occurrences, Snapshot
from lmdesk.store.term_sets import TermSet, compounds_of, has_terms_from, stemmed
from lmdesk.store.word_counts import commonest, count_in_field
from lmdesk.store.word_sets import WordSet, containing, exactly, starting_with
from lmdesk.text.analyzer import Analyzer, Stems
from lmdesk.text.compounds import SHORTEST_GUESS, SHORTEST_NUMBER, may_be_part_of
from lmdesk.text.forms import OTHER_SPELLING, is_stressed, parts_of
from lmdesk.text.languages import DEFAULT_LANGUAGE, NONE
from lmdesk.text.spellings import (
    ZEROS,
    in_digits,
    inflected,
    padded,
    respelled,
    unprefixed,
    within_compounds,
)
from lmdesk.text.typography import typography_of

# Behind so many documents that hold a word whole, its compounds and halves would never be seen.
_COMMON_HOLDERS = 2000
# The more hold it whole, the less text is read for those that split it.
_MANY_HOLDERS = 50
_WORDS_READ_FOR_RARE, _WORDS_READ_FOR_OTHERS = 5_000_000, 100_000
# A pasted paragraph needs no help.
_MOST_WORDS = 64
# A longer query has other words to go by.
_MOST_GUESSED = 3
_WORDS_READ_FOR_GUESS = 500_000
_MOST_CANDIDATES, _MOST_DATES = 200, 1000
_YEAR = re.compile(r"(?:19|20)\d\d")
_MONTH_AND_DAY = re.compile(r"(?:0[1-9]|1[0-2])[0-3]\d(?:\d{4,6})?")


class FormFinder:
    """The finder of each term's forms in one query. ``nodes`` are what is searched for.

    It ``guesses`` at a word that it finds in no surer way.
    """

    def __init__(self, lexicon: Lexicon, nodes: Sequence[Text], *, guesses: bool = True) -> None:
        self._guesses = guesses
        self._lexicon, self._snapshot = lexicon, lexicon.snapshot
        self._runs = TypedRuns(lexicon, nodes)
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
        if typed is not None and len((stressed := self._in_capitals(typed)).documents):
            forms.add(Likeness.STEM, BODY, stressed)
            forms.count_terms(Likeness.STEM, own, (NAME, FOLDERS))
            return forms
        forms.count_terms(Likeness.STEM, own)
        if typed is None:
            return forms
        holders = sum(
            len(one.occurrences.documents) for one in forms.sightings if one.field is BODY
        )
        self._add_typed(forms, typed)
        if len(self._found) < _MOST_WORDS:
            forms.add_terms(Likeness.PART, own, as_forms=True)
            self._add_others(forms, typed, holders)
        return forms

    def _in_capitals(self, typed: TypedWord) -> Occurrences:
        """Where a stop word that was typed in capitals, as IT is, is written so too."""
        word = typed.word.text
        if word in self._lexicon.stop_list and is_stressed(typed.written):
            return self._terms([word.upper()]).occurrences(BODY, as_forms=True)
        return NOWHERE

    def _add_others(self, forms: WordForms, typed: TypedWord, holders: int) -> None:
        """The more ``holders`` the word has whole, the less is spent on its other forms."""
        word = typed.word.text
        self._add_spellings(forms, typed)
        self._add_foreign_endings(forms, word)
        if holders <= _COMMON_HOLDERS:
            self._add_compounds(forms, typed)
        if holders <= _COMMON_HOLDERS or not word.isalpha():
            is_rare = holders <= _MANY_HOLDERS
            most_words = _WORDS_READ_FOR_RARE if is_rare else _WORDS_READ_FOR_OTHERS
            self._add_regroupings(forms, typed, most_words)
        if _YEAR.fullmatch(word):
            self._add_dates(forms, word)
        is_lost = all(one.likeness is Likeness.COMPOUND for one in forms.sightings)
        if is_lost and self._guesses and self._runs.word_count <= _MOST_GUESSED:
            self._add_guesses(forms, word)

    def _add_typed(self, forms: WordForms, typed: TypedWord) -> None:
        if not typed.is_tag:
            forms.exact = exactly(typed.word.text)
            forms.typography = typography_of(self._lexicon.text, typed.word)
            return
        # A tag is not the word that it is made of, which the word stream cannot tell it from.
        tag = self._terms([f"#{typed.word.text}"])
        forms.count_terms(Likeness.TYPED, tag, as_forms=True)
        if not any(one.likeness is Likeness.TYPED for one in forms.sightings):
            forms.exact = exactly(typed.word.text)

    def _add_compounds(self, forms: WordForms, typed: TypedWord) -> None:
        word = typed.word.text
        others = padded(word) if word.isdecimal() else inflected(word)
        forms.add_terms(Likeness.COMPOUND, self._terms(others, word))
        if word.isalpha() or (word.isdecimal() and len(word) >= SHORTEST_NUMBER):
            self._add_longer(forms, word, typed.term.lookup)
        stems_of = self._snapshot.analyzer.stems_of
        for other in within_compounds(typed.written, word) if word.isalpha() else ():
            if stems_of(other) != stems_of(word):
                self._add_longer(forms, other, stems_of(other))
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

    def _add_longer(self, forms: WordForms, word: str, stems: Stems) -> None:
        compounds = compounds_of(self._snapshot, word, stems)
        forms.add_terms(Likeness.COMPOUND, compounds)
        if word.isdecimal():
            # The digits of an IBAN are a part of it, and the account number is a part of those.
            forms.add_terms(Likeness.COMPOUND, compounds, as_forms=True)
        else:
            forms.count_terms(Likeness.COMPOUND, compounds, (NAME, FOLDERS), as_forms=True)

    def _add_dates(self, forms: WordForms, year: str) -> None:
        """As cameras and scanners write them in names: 20240315."""
        words = commonest(self._snapshot, starting_with(year), _MOST_DATES, NAME)
        dates = self._terms([one for one in words if _MONTH_AND_DAY.fullmatch(one, len(year))])
        forms.add_terms(Likeness.COMPOUND, dates, (NAME,))

    def _add_foreign_endings(self, forms: WordForms, word: str) -> None:
        """A name is stemmed as its text is, but a script of its own shows its own language."""
        if word.isascii():
            return
        from lmdesk.text.detection import detect_language

        language = detect_language(word)
        if language == DEFAULT_LANGUAGE or NONE in self._snapshot.analyzer.languages:
            return
        analyzer = Analyzer((language,), NONE)
        stem = analyzer.stem(word)
        words = self._spelled(starting_with(stem), (NAME, FOLDERS))
        stems = analyzer.stems(words)
        same = [one for one, own in zip(words, stems, strict=True) if own == stem]
        forms.add_terms(Likeness.SPELLING, self._terms(same, word), (NAME, FOLDERS))

    def _add_guesses(self, forms: WordForms, word: str) -> None:
        """Looser parts and cuts, which would only be in the way of a word that is there whole."""
        if not word.isalpha() or len(word) < SHORTEST_GUESS:
            return
        forms.add_terms(Likeness.SPELLING, self._terms(unprefixed(word), word))
        longer = containing(word, at_end=False)
        for field in FieldName:
            known = [one.occurrences.documents for one in forms.sightings if one.field is field]
            words = commonest(self._snapshot, longer, _MOST_CANDIDATES, field)
            terms = self._terms(
                [one for one in words if may_be_part_of(one, word, in_name=field is not BODY)]
            )
            if terms:
                documents, counts = terms.occurrences(field)
                is_new = ~np.isin(documents, np.concatenate([documents[:0], *known]))
                forms.add(Likeness.COMPOUND, field, Occurrences(documents[is_new], counts[is_new]))
                forms.others.append(terms.words())
        if not forms.sightings:
            found = Regrouping(self._snapshot, word, anywhere(word))
            forms.add_regrouping(found, _places(found, _WORDS_READ_FOR_GUESS))

    def _add_spellings(self, forms: WordForms, typed: TypedWord) -> None:
        word = typed.word.text
        others = [*respelled(typed.written, word), *self._runs.joined(typed)]
        if any(map(str.isdecimal, word)):
            others += [in_digits(word, zero) for zero in self._zeros]
        terms = self._terms(others, word)
        forms.add_terms(Likeness.SPELLING, terms)
        if terms:
            forms.placed.append(forms.others[-1])
            forms.respelled.append(forms.others[-1])
        forms.add_terms(Likeness.PART, terms, as_forms=True)
        if marked := self._terms([OTHER_SPELLING + word]):
            forms.add_terms(Likeness.SPELLING, marked, as_forms=True)
            forms.respelled.append(forms.others[-1])
            cut_anywhere = partial(Regrouping, self._snapshot, word, anywhere(word))
            forms.regroupings.append(cache(cut_anywhere))

    def _add_regroupings(self, forms: WordForms, typed: TypedWord, most: int) -> None:
        word = typed.word.text
        if word.isalpha():
            strings = {word: spans_of([word])}
        else:
            strings = dict(self._runs.numbers(typed, self._zeros))
        for text, spans in strings.items():
            if text not in self._regrouped:
                stop_list = self._lexicon.stop_list
                may_cut = in_halves(text, stop_list) if word.isalpha() else in_groups(text)
                found = Regrouping(self._snapshot, text, may_cut, spans)
                self._regrouped[text] = found, _places(found, most)
            forms.add_regrouping(*self._regrouped[text])
            if text != word and text.isdecimal() and len(text) > SHORTEST_NUMBER:
                forms.add_terms(Likeness.COMPOUND, compounds_of(self._snapshot, text, text))

    @cached_property
    def _zeros(self) -> list[str]:
        """Of the scripts whose digits the folder has."""
        if not has_terms_from(self._snapshot, ZEROS[1], chr(ord(ZEROS[-1]) + 9)):
            return [ZEROS[0]]
        return [one for one in ZEROS if has_terms_from(self._snapshot, one, chr(ord(one) + 9))]

    def _spelled(self, words: WordSet, fields: Sequence[FieldName]) -> list[str]:
        found = (commonest(self._snapshot, words, _MOST_CANDIDATES, field) for field in fields)
        return [word for some in found for word in some]

    def _terms(self, words: Sequence[str], typed: str = "") -> TermSet:
        """Their stems, but for that of the ``typed`` word, which has been counted."""
        stems_of = self._snapshot.analyzer.stems_of
        return stemmed(self._snapshot, list(map(stems_of, words)), stems_of(typed))


def sure_sightings(snapshot: Snapshot, words: Sequence[str], at: int) -> Iterator[Sighting]:
    """Where the folder has one of these typed words, in any form that is no guess."""
    text = " ".join(words)
    lexicon, node = Lexicon(text, snapshot, snapshot.analyzer), Text("words", 0, len(text))
    forms_of = FormFinder(lexicon, [node], guesses=False)
    for term in lexicon.terms(node):
        if term.word == words[at]:
            yield from forms_of(term).sightings


def _places(found: Regrouping, most_words: int) -> list[Occurrences]:
    return [found.occurrences(field, most_words) for field in FieldName] if found else []
