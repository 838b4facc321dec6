"""What each piece of a query's text means in one index."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from lmdesk.errors import UsageError
from lmdesk.query.expansions import expand_compound, expand_fuzzy, expand_prefix
from lmdesk.query.similar import telling_terms
from lmdesk.query.syntax import Filter, Text
from lmdesk.query.terms import QueryTerm
from lmdesk.store.snapshot import Snapshot
from lmdesk.text.words import Word, find_words

_JOINERS = ("-", "_", ".", "/", "‐", "‑", "–")
_COMPOUND_GAPS = (*_JOINERS, "::", "->", "__", "@", ":")
# Each takes a search of the word stream.
_MOST_COMPOUNDS = 6
# So that the exact word, which counts in full, outweighs its neighbours.
_NEIGHBOURS_WEIGHT = 0.5


@dataclass
class Lexicon:
    text: str
    snapshot: Snapshot
    stop_list: frozenset[str]
    _words: dict[tuple[int, int, bool], list[Word]] = field(default_factory=dict)
    _terms: dict[Text | Filter, list[QueryTerm]] = field(default_factory=dict)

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

    def stop_flags(self, node: Text) -> list[bool]:
        """Which of the node's terms are stop words."""
        words = self.words(node)[: None if node.kind == "words" else -1]
        flags = [word.text in self.stop_list and not self._is_label(word) for word in words]
        return flags + [False] * (len(self.terms(node)) - len(flags))

    def liked_document(self, node: Filter) -> int:
        document = self.snapshot.find(node.value)
        if document is None:
            raise UsageError(
                f"like: cannot be “{node.value}”; give the path of an indexed file, as in "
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
        stems = self.snapshot.analyzer.stems(word.text for word in words)
        terms = [
            QueryTerm(stem, self.text[word.start : word.end], 1)
            for stem, word in zip(stems, words, strict=True)
        ]
        if not terms or node.kind not in ("prefix", "fuzzy"):
            return terms
        last, folded = terms.pop(), words[-1].text
        if node.kind == "prefix":
            expansion = expand_prefix(self.snapshot, folded)
            return [*terms, QueryTerm(f"{folded}*", f"{last.word}*", 1, expansion)]
        expansion = expand_fuzzy(self.snapshot, folded, node.distance)
        suffix = "~" if node.distance == 1 else f"~{node.distance}"
        exact = [last] if folded in expansion.words or self._is_held(last, with_names=False) else []
        weight = _NEIGHBOURS_WEIGHT if exact else 1
        return [*terms, *exact, QueryTerm(folded + suffix, last.word + suffix, weight, expansion)]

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
        if (before.endswith(_JOINERS) and before[0].isalnum()) or (
            after.startswith(_JOINERS) and after[-1].isalnum()
        ):
            return True
        if not (text[word.start].isupper() and before[:-1].isalnum() and before[-1] == " "):
            return False
        previous = list(find_words(text[max(0, word.start - 80) : word.start]))
        return bool(previous) and previous[-1].text not in self.stop_list
