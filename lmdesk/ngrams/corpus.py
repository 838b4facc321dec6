"""The folder, or one document, as something to count: what the Language tab and command ask."""

import random
import threading
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Literal, TypeAlias

import numpy as np

from lmdesk.errors import LmdeskError, UsageError
from lmdesk.ngrams.count_of_counts import CountOfCounts, count_of_counts
from lmdesk.ngrams.counts import CountTable, count_ngrams
from lmdesk.ngrams.distinctive import Divergence, divergence
from lmdesk.ngrams.estimators import Estimator
from lmdesk.ngrams.generation import drawn_sentences
from lmdesk.ngrams.model import NgramModel
from lmdesk.ngrams.perplexity import Perplexities, held_out_perplexities
from lmdesk.ngrams.reading import (
    FolderWords,
    folder_words,
    read_document,
    read_folder,
    read_typed,
)
from lmdesk.ngrams.scripts import is_unspaced, joined
from lmdesk.ngrams.sentence import SentenceScore, score_text
from lmdesk.ngrams.token_text import BOUNDARY, TokenText
from lmdesk.reporting import Reporter
from lmdesk.store.snapshot import Snapshot

Unit: TypeAlias = Literal["words", "letters"]

UNITS: tuple[Unit, ...] = ("words", "letters")
HIGHEST_ORDER = 5
# A word has some five letters, so both make tables of about the same cost.
MOST_WORDS = {"words": 5_000_000, "letters": 1_000_000}
_EXAMPLE_WORDS = 9


class Corpus:
    """The folder, or one document, as a text to count.

    It keeps what it has read and counted, and may be asked from any thread.
    """

    def __init__(self, snapshot: Snapshot, document: int | None = None) -> None:
        if not snapshot.document_count:
            raise LmdeskError("The folder has no text to count; choose one with readable files.")
        self._snapshot, self._document = snapshot, document
        self._lock = threading.RLock()
        self._texts: dict[Unit, TokenText] = {}
        self._tables: dict[Unit, list[CountTable]] = {}
        self._last_model: tuple[object, NgramModel] | None = None

    def text(self, unit: Unit, progress: Reporter) -> TokenText:
        with self._lock:
            if unit not in self._texts:
                report, most = partial(progress, "Reading the text"), MOST_WORDS[unit]
                report(0)
                if self._document is None:
                    text = read_folder(self._snapshot, self._words, most, report).compacted()
                else:
                    text = read_document(self._snapshot, self._document, most)
                self._texts[unit] = text.in_letters() if unit == "letters" else text
            return self._texts[unit]

    def score(
        self,
        sentence: str,
        unit: Unit,
        order: int,
        estimator: Estimator,
        progress: Reporter,
        *,
        is_closed: bool = False,
    ) -> SentenceScore:
        typed = read_typed(sentence)
        if not typed.length:
            raise UsageError("The sentence has no words; type at least one.")
        model = self._model(unit, order, estimator, is_closed, progress)
        typed = typed.in_letters() if unit == "letters" else typed
        return score_text(typed, self.text(unit, progress).symbols, model)

    def perplexities(
        self, unit: Unit, order: int, estimators: Sequence[Estimator], progress: Reporter
    ) -> Perplexities:
        report = partial(progress, "Trying the estimators")
        return held_out_perplexities(self.text(unit, progress), order, estimators, report)

    def generate(
        self,
        unit: Unit,
        order: int,
        estimator: Estimator,
        length: int,
        seed: int,
        progress: Reporter,
    ) -> str:
        """At order 0 every symbol is equally likely."""
        model = self._model(unit, order, estimator, False, progress) if order else None
        symbols, report = self.text(unit, progress).symbols, partial(progress, "Writing")
        sentences = drawn_sentences(symbols, model, length, seed, report)
        *whole, last = map(joined if unit == "words" else "".join, sentences)
        return "".join(one + ("。" if is_unspaced(one[-1]) else ". ") for one in whole) + last

    def count_of_counts(self, unit: Unit, order: int, progress: Reporter) -> CountOfCounts:
        table, report = self._counts(unit, order, progress)[-1], partial(progress, "Holding out")
        return count_of_counts(self.text(unit, progress), table, report)

    def divergence(self, limit: int) -> Divergence:
        if self._document is None:
            raise UsageError("The folder does not differ from itself; choose one document.")
        return divergence(self._snapshot, self._words, self._document, limit)

    def example(self, progress: Reporter) -> str:
        """The start of one of the text's own sentences: the wordiest of a few drawn at random."""
        text = self.text("words", progress)
        ends = np.flatnonzero(text.tokens == BOUNDARY)
        drawn = []
        for at in random.choices(range(text.sentence_count), k=20):
            tokens = text.tokens[ends[at] + 1 : ends[at + 1]][:_EXAMPLE_WORDS]
            drawn.append([text.symbols[token] for token in tokens.tolist()])
        return joined(max(drawn, key=lambda words: sum(map(str.isalpha, set(words)))))

    @cached_property
    def _words(self) -> FolderWords:
        return folder_words(self._snapshot)

    def _counts(self, unit: Unit, order: int, progress: Reporter) -> list[CountTable]:
        with self._lock:
            if len(self._tables.get(unit, ())) < order:
                text, report = self.text(unit, progress), partial(progress, "Counting")
                self._tables[unit] = count_ngrams(text.tokens, len(text.symbols), order, report)
            return self._tables[unit][:order]

    def _model(
        self, unit: Unit, order: int, estimator: Estimator, is_closed: bool, progress: Reporter
    ) -> NgramModel:
        key = (unit, order, estimator, is_closed)
        with self._lock:
            if self._last_model is None or self._last_model[0] != key:
                tables = self._counts(unit, order, progress)
                self._last_model = key, NgramModel(tables, estimator, is_closed=is_closed)
            return self._last_model[1]
