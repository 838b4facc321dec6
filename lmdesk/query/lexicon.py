"""What each piece of a query's text means in one index."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from lmdesk.arrays import Flags
from lmdesk.errors import UsageError
from lmdesk.query.expansions import expand_compound, expand_fuzzy, expand_part, expand_prefix
from lmdesk.query.similar import telling_terms
from lmdesk.query.syntax import QUOTES, Filter, Text
from lmdesk.query.terms import QueryTerm, TypedWord
from lmdesk.store.fields import FieldName
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.word_order import near_occurrences, phrase_occurrences
from lmdesk.store.word_sets import WordSet, any_of, exactly, with_stem
from lmdesk.text.analyzer import Analyzer, Stems, stem_in
from lmdesk.text.folding import fold
from lmdesk.text.forms import is_stressed
from lmdesk.text.spellings import umlaut_twins
from lmdesk.text.words import Word, find_words

_JOINERS = ("-", "_", ".", "/", "‐", "‑", "–")
_COMPOUND_GAPS = (*_JOINERS, "::", "->", "__", "@", ":")
# Each takes a search of the word stream.
_MOST_COMPOUNDS = 6
# So that the exact word, which counts in full, outweighs its neighbours.
_NEIGHBOURS_WEIGHT = 0.5
_FEW_WORDS = 3
_UNHEARD_OF = 1e-6
# No term has a space in it.
_NO_TERM = " "


@dataclass
class Lexicon:
    text: str
    snapshot: Snapshot
    analyzer: Analyzer
    _words: dict[tuple[int, int, bool], list[Word]] = field(default_factory=dict)
    _terms: dict[Text | Filter, list[QueryTerm]] = field(default_factory=dict)
    _typed: dict[Word, TypedWord] = field(default_factory=dict)
    _first_typed: dict[str, TypedWord] = field(default_factory=dict)
    _together: dict[tuple[Text, FieldName, bool], Flags] = field(default_factory=dict)

    @cached_property
    def language(self) -> str:
        """Of the folder's languages, the one whose documents are likeliest to hold the query."""
        shares = {one: share for one, share in self.snapshot.language_shares.items() if share}
        words = [word.text for word in find_words(self.text)] if len(shares) > 1 else []
        stopped = {frozenset(self._stop_words(one).intersection(words)) for one in shares}
        if len(stopped) < 2:
            return self.analyzer.languages[0]
        merits = {language: math.log(share) for language, share in shares.items()}
        for word in dict.fromkeys(words):
            holders = self.snapshot.holders_by_language(self.analyzer.stems_of(word))
            for language, share in shares.items():
                documents = share * self.snapshot.document_count
                merits[language] += math.log(holders[language] / documents + _UNHEARD_OF)
        return max(merits, key=merits.__getitem__)

    @cached_property
    def stop_list(self) -> frozenset[str]:
        return self._stop_words(self.language)

    def words(self, node: Text, *, pairs_only: bool = True) -> list[Word]:
        key = node.start, node.end, pairs_only
        if key not in self._words:
            found = list(find_words(self.text[node.start : node.end], pairs_only=pairs_only))
            if shift := node.start:
                found = [Word(text, shift + start, shift + end) for text, start, end in found]
            self._words[key] = found
        return self._words[key]

    def terms(self, node: Text | Filter) -> list[QueryTerm]:
        """One for each word, in order; a fuzzy word may have a second, for its exact spelling."""
        terms = self._terms.get(node)
        if terms is None:
            terms = self._of_text(node) if isinstance(node, Text) else self._like(node)
            self._terms[node] = terms
        return terms

    def typed(self, term: QueryTerm) -> TypedWord | None:
        """Where it was first typed, unless it came from elsewhere."""
        return self._first_typed.get(term.term)

    def runs(self, nodes: Sequence[Text]) -> list[list[TypedWord]]:
        """The words that follow one another. Spaces, quotation marks and AND end no run."""
        runs: list[list[TypedWord]] = []
        end = None
        for node in nodes:
            between = self.text[end : node.start].replace("AND", "")
            if end is None or between.strip(f" \t\n+{QUOTES}"):
                runs.append([])
            pairs = zip(self.words(node), self.terms(node), strict=False)
            runs[-1] += [self._typed[word] for word, term in pairs if term.expansion is None]
            end = node.end
        return [run for run in runs if run]

    def stop_flags(self, node: Text, *, heeds_capitals: bool) -> list[bool]:
        """Which of the node's terms are stop words."""
        words = self.words(node)[: -1 if node.kind == "fuzzy" else None]
        # In a long query that is all in capitals, they stress nothing.
        heeds_capitals &= not (self.text.isupper() and len(self.text.split()) > _FEW_WORDS)
        flags = [
            word.text in self.stop_list
            and term.expansion is None
            and not self._is_label(word)
            and not (heeds_capitals and is_stressed(term.word))
            for word, term in zip(words, self.terms(node), strict=False)
        ]
        return flags + [False] * (len(self.terms(node)) - len(flags))

    def twins(self, word: Word) -> list[str]:
        """The words that it may be if an umlaut is spelled out in it, or in a document."""
        written = self.text[word.start : word.end]
        return umlaut_twins(written) if fold(written) == word.text else []

    def slots(self, node: Text, *, with_twins: bool) -> list[WordSet]:
        """What may stand in each place of a phrase, or of words that were typed joined."""
        words = self.words(node, pairs_only=False)
        return [self._slot(node, word, with_twins) for word in words]

    def holding_together(self, node: Text, field: FieldName, *, with_twins: bool = False) -> Flags:
        """The documents that have the node's words as a phrase, or near one another."""
        key = node, field, with_twins
        if key not in self._together:
            if node.kind == "near":
                stems = [term.term for term in self.terms(node)]
                times, words = Counter(stems), dict(zip(stems, self.words(node), strict=True))
                sets = {self._slot(node, words[stem], with_twins): times[stem] for stem in times}
                found = near_occurrences(self.snapshot, sets, node.distance, field)
            else:
                slots = self.slots(node, with_twins=with_twins)
                found = phrase_occurrences(self.snapshot, slots, field)
            self._together[key] = self.snapshot.flags(found.documents)
        return self._together[key]

    def liked_document(self, node: Filter) -> int:
        document = self.snapshot.find_as_typed(node.value)
        if document is None or not self.snapshot.live[document]:
            raise UsageError(
                f"like: cannot be “{node.value}”; give the path of a file with a text, as in "
                'like:"notes/plan.md".'
            )
        return document

    def compounds(self, nodes: list[tuple[Text, float]]) -> tuple[QueryTerm, ...]:
        if self.text.replace(" ", "").isalnum():
            return ()
        found: dict[str, QueryTerm] = {}
        for node, weight in nodes:
            for run in self._joined_runs(node):
                words = [word.text for word in run]
                if len(found) < _MOST_COMPOUNDS and (name := " ".join(words)) not in found:
                    typed = self.text[run[0].start : run[-1].end]
                    found[name] = QueryTerm(
                        name, typed, weight, expand_compound(self.snapshot, words)
                    )
        return tuple(term for term in found.values() if self._is_held(term, with_names=True))

    def _slot(self, node: Text, word: Word, with_twins: bool) -> WordSet:
        texts = [word.text, *self.twins(word)] if with_twins else [word.text]
        if node.kind == "phrase":
            return any_of([exactly(text) for text in texts])
        return any_of([with_stem(self.analyzer.stems_of(text)) for text in texts])

    def _joined_runs(self, node: Text) -> Iterator[list[Word]]:
        run: list[Word] = []
        for word in [*self.words(node), None]:
            if run and (word is None or self.text[run[-1].end : word.start] not in _COMPOUND_GAPS):
                if len(run) > 1:
                    yield run
                run = []
            if word is not None:
                run.append(word)

    def _of_text(self, node: Text) -> list[QueryTerm]:
        words = self.words(node)
        terms = [self._term(word, node.kind == "words") for word in words]
        if not terms or node.kind in ("words", "phrase", "near"):
            return terms
        if node.kind != "fuzzy":
            return self._with_wildcards(node, words, terms)
        last, folded = terms.pop(), words[-1].text
        expansion = expand_fuzzy(self.snapshot, folded, node.distance)
        suffix = "~" if node.distance == 1 else f"~{node.distance}"
        exact = [last] if folded in expansion.words or self._is_held(last, with_names=False) else []
        weight = _NEIGHBOURS_WEIGHT if exact else 1
        return [*terms, *exact, QueryTerm(folded + suffix, last.word + suffix, weight, expansion)]

    def _term(self, word: Word, may_stop: bool) -> QueryTerm:
        stems: Stems = self.analyzer.stems_of(word.text)
        languages = self.analyzer.languages
        term = stem_in(stems, languages[0])
        if may_stop and len(languages) > 1 and word.text not in self.stop_list:
            # An English “war” is not looked for in German files, where it is a stop word.
            stopping = [one for one in languages if word.text in self._stop_words(one)]
            if stopping:
                stems = {
                    one: _NO_TERM if one in stopping else stem_in(stems, one) for one in languages
                }
        found = QueryTerm(term, self.text[word.start : word.end], 1, by_language=stems)
        self._typed[word] = TypedWord(word, found, self.text[word.start - 1 : word.start] == "#")
        self._first_typed.setdefault(term, self._typed[word])
        return found

    def _with_wildcards(
        self, node: Text, words: list[Word], terms: list[QueryTerm]
    ) -> list[QueryTerm]:
        """A star goes with the word that it touches."""
        for at in dict.fromkeys([0, len(words) - 1]):
            before = "*" * (at == 0 and node.kind != "prefix")
            after = "*" * (at == len(words) - 1 and node.kind != "suffix")
            if before:
                expansion = expand_part(self.snapshot, words[at].text, at_end=not after)
            elif after:
                expansion = expand_prefix(self.snapshot, words[at].text)
            else:
                continue
            name, typed = (before + one + after for one in (words[at].text, terms[at].word))
            terms[at] = QueryTerm(name, typed, 1, expansion)
        return terms

    def _stop_words(self, language: str) -> frozenset[str]:
        return self.analyzer.of_language(language).stop_words

    def _like(self, node: Filter) -> list[QueryTerm]:
        return telling_terms(self.snapshot, self.liked_document(node), self.stop_list)

    def _is_held(self, term: QueryTerm, *, with_names: bool) -> bool:
        return any(
            len(one.documents) for one in term.occurrences(self.snapshot, with_names=with_names)
        )

    def _is_label(self, word: Word) -> bool:
        """Whether a one-letter stop word names something, as in “I-9” and “vitamin A”."""
        if len(word.text) > 1:
            return False
        text = self.text
        before, after = text[max(0, word.start - 2) : word.start], text[word.end : word.end + 2]
        joins_before = before.endswith(_JOINERS) and before[0].isalnum()
        joins_after = after.startswith(_JOINERS) and after[-1].isalnum()
        if joins_before or joins_after:
            return True
        if not (text[word.start].isupper() and before[:-1].isalnum() and before[-1] == " "):
            return False
        previous = list(find_words(text[max(0, word.start - 80) : word.start]))
        return bool(previous) and previous[-1].text not in self.stop_list
