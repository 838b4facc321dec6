"""Completions, a correction and related words for what has been typed."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol, TypeVar
from weakref import WeakKeyDictionary

from lmdesk.arrays import Array
from lmdesk.ngrams.scripts import single_words
from lmdesk.store.caches import Cached, CacheKind, Caches
from lmdesk.store.settings import Settings
from lmdesk.store.snapshot import Snapshot
from lmdesk.suggest.completion import completions
from lmdesk.suggest.correction import correction
from lmdesk.suggest.live_words import LiveWords
from lmdesk.suggest.offering import is_worth_offering
from lmdesk.suggest.phrasebook import PHRASEBOOK, Phrasebook
from lmdesk.suggest.query_words import ends_in_phrase, word_runs
from lmdesk.suggest.related import VECTORS, ContextVectors, RelatedWord
from lmdesk.text.analyzer import Analyzer

Tables = TypeVar("Tables")

# Tables learn things about themselves on first use, so each is kept as long as its cache is.
_unpacked: WeakKeyDictionary[Cached, Any] = WeakKeyDictionary()


class SuggestionSource(Protocol):
    snapshot: Snapshot
    caches: Caches
    settings: Settings

    @property
    def analyzer(self) -> Analyzer: ...


class Suggester:
    """The source of completions, corrections and related words.

    Its methods raise ``CachePendingError`` while their tables are built in the background.
    """

    def __init__(self, source: SuggestionSource) -> None:
        self._source = source
        self._live_words = LiveWords(source.snapshot, source.analyzer.stop_words)

    @property
    def phrasebook(self) -> Phrasebook:
        return self._tables(PHRASEBOOK, Phrasebook)

    @property
    def vectors(self) -> ContextVectors:
        return self._tables(VECTORS, ContextVectors)

    def completions(self, query: str, limit: int) -> list[str]:
        """Whole queries that begin with this one, the likeliest first."""
        runs = word_runs(query, self._source.settings.limits)
        if not runs:
            return []
        found = completions(query, runs[-1], self.phrasebook, self._live_words.stop_list, limit)
        return [one for one in found if self._is_still_held(PHRASEBOOK, query, one)]

    def spoils_a_word(self, query: str, completion: str) -> bool:
        """Whether it turns the last word into a rarer one, as “war” into “warm”."""
        typed, book = single_words(query), self.phrasebook
        words = typed[-1].text, single_words(completion)[len(typed) - 1].text
        spans = [book.words.starting_with(word) for word in words]
        if (
            words[0] in self._live_words.stop_list
            or not all(spans)
            or book.words[spans[0].start] != words[0]
        ):
            return False
        return bool(book.frequencies[spans[0].start] > book.frequencies[spans[1].start])

    def is_idle(self, completion: str) -> bool:
        """Whether it ends in a stop word that the search would drop."""
        last = single_words(completion)[-1].text
        return last in self._live_words.stop_list and not ends_in_phrase(completion)

    def correction(self, query: str) -> str | None:
        """The whole query as it was probably meant, or ``None`` if it is fine."""
        runs = word_runs(query, self._source.settings.limits)
        found = correction(query, runs, self.phrasebook, self._live_words) if runs else None
        return found if found and self._is_still_held(PHRASEBOOK, query, found) else None

    def related(self, query: str, limit: int) -> list[RelatedWord]:
        runs = word_runs(query, self._source.settings.limits)
        if not runs:
            return []
        live_words = self._live_words
        typed = set(live_words.stems([word.text for word in single_words(query)]))
        terms = live_words.stems([word.text for run in runs for word in run])
        found = self.vectors.nearest(terms, limit + len(typed))
        return [
            one
            for one, term in zip(found, live_words.stems([one.word for one in found]), strict=True)
            if term not in typed
            and one.word not in live_words.stop_list
            and self._is_still_held(VECTORS, "", one.word)
        ][:limit]

    def good_related(self, query: str, limit: int) -> list[RelatedWord]:
        """Those of the related words that are worth offering unasked. Often there are none."""
        live_words, runs = self._live_words, word_runs(query, self._source.settings.limits)
        typed = [word.text for run in runs for word in run if word.text not in live_words.stop_list]
        nearest = self.related(query, 2 * limit) if typed else []
        good = [one for one in nearest if is_worth_offering(one, typed, self.vectors, live_words)]
        return good[:limit]

    def _is_still_held(self, kind: CacheKind, query: str, suggestion: str) -> bool:
        """Tables that are out of date must not bring back the words of a deleted file."""
        if self._source.caches.get(kind.of()).is_current:
            return True
        before, after = ({word.text for word in single_words(one)} for one in (query, suggestion))
        return all(map(self._live_words.count, after - before))

    def _tables(self, kind: CacheKind, unpack: Callable[[Mapping[str, Array]], Tables]) -> Tables:
        cached = self._source.caches.get(kind.of())
        if cached not in _unpacked:
            _unpacked[cached] = unpack(cached.arrays)
        tables: Tables = _unpacked[cached]
        return tables


def remembered_completions(query: str, history: Iterable[str]) -> list[str]:
    """The earlier queries that begin as this one does, with that beginning as it is typed now."""
    start = query.lstrip()
    return [
        query + earlier[len(start) :]
        for earlier in (history if start else ())
        if len(earlier) > len(start) and earlier[: len(start)].lower() == start.lower()
    ]
