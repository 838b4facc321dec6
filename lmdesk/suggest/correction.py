"""Did you mean: the likeliest query under a noisy channel and the folder's trigrams.

A word that finds nothing gives way to its best neighbour. A word that the folder holds is changed
only if the words beside it speak for another, after Mays, Damerau and Mercer (1991).
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Floats
from lmdesk.ngrams.counts import UNSEEN
from lmdesk.ngrams.model import ABSENT
from lmdesk.ngrams.token_text import UNKNOWN
from lmdesk.suggest.completion import likeliest_endings
from lmdesk.suggest.live_words import LiveWords
from lmdesk.suggest.phrasebook import Phrasebook
from lmdesk.suggest.query_words import in_case_of
from lmdesk.suggest.spelling import is_spelled, near_words
from lmdesk.text.words import Word

_SHORTEST = 3
_SHORTEST_WITH_TWO_SLIPS = 5
# Each costs a search of the vocabulary, and a longer query was pasted rather than typed.
_MOST_WORDS = 32
# Weights beside those of the slips in ``spelling``.
_MISSING_SPACE = 5
_UNFINISHED = 1000
# One word in twenty is taken to be a slip for another word.
_ODDS_OF_A_SLIP = 0.05 / 0.95
# Words that one document holds make a sensible query, in whatever order.
_ODDS_IF_TOGETHER = 0.02
# If none does, and the change makes a phrase of the folder's, much less doubt is enough.
_ODDS_IF_APART = 10
# A word this rare, and this much rarer than a neighbour, may be a slip of the folder's writers.
_RARE = 100
_RARER = 500
_AS_TYPED = 100
# In a large folder nearly any slip is a part of some word. It is still a slip if its neighbour
# is in so many times as many files.
_FAR_MORE_FILES = 10


class _Candidate(NamedTuple):
    """What may have been meant, as word numbers. ``is_typed`` if the text can stay as it is."""

    numbers: tuple[int, ...]
    weight: float
    is_typed: bool = False


def correction(
    query: str, runs: Sequence[Sequence[Word]], book: Phrasebook, live_words: LiveWords
) -> str | None:
    if sum(is_spelled(word.text) for run in runs for word in run) > _MOST_WORDS:
        return None
    changes = [one for run in runs for one in _WordRun(query, run, book, live_words).changes()]
    for word, meant in reversed(changes):
        typed = query[word.start : word.end]
        query = query[: word.start] + in_case_of(typed, meant) + query[word.end :]
    return query if changes else None


class _WordRun:
    """Words that follow one another, each with the reading that is best so far."""

    def __init__(
        self, query: str, words: Sequence[Word], book: Phrasebook, live_words: LiveWords
    ) -> None:
        self._query, self._words, self._book, self._live_words = query, words, book, live_words
        self._typed = [_Candidate((book.words.number(word.text),), 1, True) for word in words]
        self._best = list(self._typed)

    def changes(self) -> list[tuple[Word, str]]:
        open_to_change = [at for at, word in enumerate(self._words) if self._may_change(word)]
        suspects = {at: found for at in open_to_change if (found := self._suspicions(at))}
        # A second round lets the first of two slips profit from the mending of the other.
        for at in [*suspects, *list(suspects)[:-1]]:
            self._best[at] = suspects[at][int(self._merits(at, suspects[at]).argmax())]
        for at in suspects:
            # The folder's own spelling stands unless the context is against it.
            if self._typed[at].numbers != (UNKNOWN,) and not self._fit(at, [self._best[at]]).any():
                self._best[at] = self._typed[at]
        doubts = [self._doubt(at) for at in open_to_change if self._best[at] is self._typed[at]]
        for _, at, reading in sorted(filter(None, doubts), reverse=True)[:1]:
            self._best[at] = reading
        return [
            (self._words[at], self._spelled(reading))
            for at, reading in enumerate(self._best)
            if not reading.is_typed and not self._is_found_otherwise(at, reading)
        ]

    def _is_found_otherwise(self, at: int, reading: _Candidate) -> bool:
        """A word that finds Stromrechnung or Müller is no slip. A missing space is still one."""
        if len(reading.numbers) > 1 or self._live_words.count(self._words[at].text):
            return False
        written = [self._query[word.start : word.end] for word in self._words]
        found = self._live_words.files_written_otherwise(written, at)
        if not found:
            return False
        meant = self._live_words.files_with([self._spelled(reading)], with_names=True)
        return meant < _FAR_MORE_FILES * found

    def _may_change(self, word: Word) -> bool:
        return (
            len(word.text) >= _SHORTEST
            and is_spelled(word.text)
            and word.text not in self._live_words.stop_list
            # It may be a filter that has no value yet.
            and not self._query.startswith(":", word.end)
            # One sign can fold to several words.
            and sum(other.start == word.start for other in self._words) == 1
        )

    def _suspicions(self, at: int) -> list[_Candidate]:
        """The readings of a word that finds nothing, or next to nothing."""
        own, typed, frequencies = self._typed[at], self._words[at].text, self._book.frequencies
        if frequencies[own.numbers[0]] > _RARE:
            return []
        is_long = len(typed) >= _SHORTEST_WITH_TWO_SLIPS
        if not (found := self._live_words.count(typed)):
            edits = 2 if is_long else 1
            return [*self._unfinished(at), *self._near(typed, edits), *self._splits(at)]
        near = self._near(typed, 1) if is_long and found <= _RARE else []
        common = [one for one in near if frequencies[one.numbers[0]] >= _RARER * found]
        if not common:
            return []
        return [own._replace(weight=_AS_TYPED), *self._unfinished(at), *common]

    def _near(self, typed: str, edits: int) -> list[_Candidate]:
        """The commonest first, since that decides between words that a sample has missed."""
        book = self._book
        readings = [
            _Candidate((int(book.spelling_numbers[place]),), weight)
            for place, weight in near_words(book.spellings, typed, edits)
        ]
        return sorted(readings, key=lambda one: -int(book.frequencies[one.numbers[0]]))

    def _splits(self, at: int) -> Iterator[_Candidate]:
        word = self._words[at]
        # A sign before the word would reach only its first half.
        if not self._query[: word.start].endswith("+"):
            for cut in range(2, len(word.text) - 1):
                halves = self._book.words.numbers([word.text[:cut], word.text[cut:]])
                if UNKNOWN not in halves and self._are_seen([halves])[0]:
                    yield _Candidate(tuple(halves), _MISSING_SPACE)

    def _unfinished(self, at: int) -> list[_Candidate]:
        word = self._words[at]
        if word.end < len(self._query):
            return []
        endings = likeliest_endings(self._book, self._around(at)[0], word.text, 1)
        return [_Candidate((number,), _UNFINISHED, is_typed=True) for _, number in endings]

    def _doubt(self, at: int) -> tuple[float, int, _Candidate] | None:
        """A better word than one that the folder holds, with the log odds in its favour."""
        own, typed = self._typed[at], self._words[at].text
        (own_fit,) = self._fit(at, [own])
        if own_fit.all() or own.numbers == (UNKNOWN,):
            return None
        near = self._near(typed, 1)
        share = _ODDS_OF_A_SLIP / (sum(one.weight for one in near) or 1)
        own_stem, *stems = self._live_words.stems([typed, *map(self._spelled, near)])
        fits = self._fit(at, near).sum(axis=1) > own_fit.sum()
        rivals = [
            one._replace(weight=share * one.weight)
            for one, stem, fits_better in zip(near, stems, fits, strict=True)
            if fits_better and stem != own_stem
        ]
        if not rivals:
            return None
        unfinished = [one._replace(weight=1) for one in self._unfinished(at)]
        merits = self._merits(at, [*rivals, own, *unfinished])
        best = int(merits[: len(rivals)].argmax())
        odds = float(merits[best] - merits[len(rivals) :].max())
        return (odds, at, rivals[best]) if self._is_borne_out(at, rivals[best], odds) else None

    def _is_borne_out(self, at: int, rival: _Candidate, log_odds: float) -> bool:
        """Asks the index itself, which is slower than the tables, only what can still matter."""
        live_words = self._live_words
        words = [
            word.text if reading.is_typed else self._spelled(reading).split()[0]
            for word, reading in zip(self._words, self._best, strict=True)
        ]
        together, apart = (
            (1, _ODDS_IF_APART) if self._makes_trigram(at, rival) else (_ODDS_IF_TOGETHER, 1)
        )
        if log_odds <= -math.log(apart):
            return False
        telling = [word for word in words if word not in live_words.stop_list]
        if log_odds <= -math.log(together) and live_words.files_with(telling, with_names=True):
            return False
        # What a sample has not seen may be in the folder all the same.
        pairs = [words[first : first + 2] for first in (at - 1, at) if 0 <= first < len(words) - 1]
        return self._book.share == 1 or not any(
            live_words.has_phrase(pair)
            for pair in pairs
            if not self._are_seen([self._book.words.numbers(pair)])[0]
        )

    def _fit(self, at: int, readings: Sequence[_Candidate]) -> Flags:
        """For each reading, whether it has been seen beside each neighbour of this place."""
        before, after = self._around(at)
        sides = [[(word, one.numbers[0]) for one in readings] for word in before[-1:]]
        sides += [[(one.numbers[-1], word) for one in readings] for word in after[:1]]
        fits = np.array([self._are_seen(pairs) for pairs in sides], np.bool_)
        return fits.reshape(len(sides), len(readings)).T

    def _makes_trigram(self, at: int, reading: _Candidate) -> bool:
        before, after = self._around(at)
        line = [*before, *reading.numbers, *after]
        trigrams = [line[start : start + 3] for start in range(len(line) - 2)]
        return bool(self._are_seen(trigrams, 3).any())

    def _are_seen(self, grams: Sequence[Sequence[int]], order: int = 2) -> Flags:
        lines = np.array(grams, np.int64).reshape(-1, order)
        is_seen: Flags = self._book.model.tables[order - 1].rows_of(lines) != UNSEEN
        return is_seen

    def _merits(self, at: int, readings: Sequence[_Candidate]) -> Floats:
        """ln P(typed | reading) + ln P(the reading and the words after it | those before)."""
        model = self._book.model
        before, after = self._around(at)
        padding = [ABSENT] * (model.order - 1 - len(before))
        grams, owners = [], []
        for owner, reading in enumerate(readings):
            line = [*padding, *before, *reading.numbers, *after]
            for start in range(len(line) - model.order + 1):
                grams.append(line[start : start + model.order])
                owners.append(owner)
        logs = np.log(model.predict(np.array(grams)).probabilities)
        merits: Floats = np.log([one.weight for one in readings]) + np.bincount(owners, logs)
        return merits

    def _around(self, at: int) -> tuple[list[int], list[int]]:
        reach = self._book.model.order - 1
        before = [number for one in self._best[:at] for number in one.numbers][-reach:]
        after = [number for one in self._best[at + 1 :] for number in one.numbers][:reach]
        # An unknown word says nothing about the word before it.
        return before, after[: after.index(UNKNOWN)] if UNKNOWN in after else after

    def _spelled(self, reading: _Candidate) -> str:
        return " ".join(self._book.words[number] for number in reading.numbers)
