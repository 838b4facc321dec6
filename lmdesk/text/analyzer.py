"""What turns words into terms, and knows which of them say little."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from lmdesk.text.languages import STOP_LANGUAGES, stem_words, stop_words
from lmdesk.text.words import find_words


@dataclass(frozen=True)
class Analyzer:
    """A stemmer and a stop list, by the names of their languages."""

    stemmer: str
    stop_list: str

    def stem(self, word: str) -> str:
        return self.stems([word])[0]

    def stems(self, words: Iterable[str]) -> list[str]:
        return stem_words(list(words), self.stemmer)

    def terms(self, text: str) -> list[str]:
        """The stems of a typed text, with its stop words."""
        return self.stems(word.text for word in find_words(text, pairs_only=True))

    @property
    def stop_words(self) -> frozenset[str]:
        return stop_words(self.stop_list)

    @cached_property
    def stop_stems(self) -> frozenset[str]:
        return frozenset(self.stems(self.stop_words))

    @property
    def stop_code(self) -> int:
        """The stop list as a cache's argument: it can change while the documents do not."""
        return STOP_LANGUAGES.index(self.stop_list)

    def with_stop_code(self, code: int) -> "Analyzer":
        return Analyzer(self.stemmer, STOP_LANGUAGES[code])
