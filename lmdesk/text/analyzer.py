"""What turns words into terms, and knows which of them say little."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TypeAlias

from lmdesk.text.languages import (
    AUTO_LANGUAGE,
    STOP_LANGUAGES,
    stem_words,
    stop_list_for,
    stop_words,
)
from lmdesk.text.words import find_words

# A word's stem, or its stem in each language where they differ.
Stems: TypeAlias = str | Mapping[str, str]


@dataclass(frozen=True)
class Analyzer:
    """The stemmers of a folder's documents, the commonest first, and its stop list.

    Whatever names no language is in the first. A stop list of ``auto`` follows the stemmer.
    """

    languages: tuple[str, ...]
    stop_list: str

    def stem(self, word: str) -> str:
        return self.stems([word])[0]

    def stems(self, words: Iterable[str]) -> list[str]:
        return stem_words(list(words), self.languages[0])

    def stems_of(self, word: str) -> Stems:
        """What to look a word up by, in documents of any language."""
        stems = {language: _stem(word, language) for language in self.languages}
        return stems if len(set(stems.values())) > 1 else stems[self.languages[0]]

    def terms(self, text: str) -> list[str]:
        """The stems of a typed text, with its stop words."""
        return self.stems(word.text for word in find_words(text, pairs_only=True))

    def of_language(self, language: str) -> "Analyzer":
        """The analyzer of the documents in one of its languages."""
        return self._by_language[language]

    @property
    def stop_words(self) -> frozenset[str]:
        follows = self.stop_list == AUTO_LANGUAGE
        return stop_words(stop_list_for(self.languages[0]) if follows else self.stop_list)

    @cached_property
    def stop_stems(self) -> frozenset[str]:
        return frozenset(self.stems(self.stop_words))

    @property
    def stop_code(self) -> int:
        """The stop list as a cache's argument: it can change while the documents do not."""
        return STOP_LANGUAGES.index(self.stop_list)

    def with_stop_code(self, code: int) -> "Analyzer":
        return replace(self, stop_list=STOP_LANGUAGES[code])

    @cached_property
    def _by_language(self) -> dict[str, "Analyzer"]:
        return {language: Analyzer((language,), self.stop_list) for language in self.languages}


@lru_cache(maxsize=4096)
def _stem(word: str, language: str) -> str:
    return stem_words([word], language)[0]


def stem_in(stems: Stems, language: str) -> str:
    return stems if isinstance(stems, str) else stems[language]


def every_stem(stems: Stems) -> tuple[str, ...]:
    return (stems,) if isinstance(stems, str) else tuple(dict.fromkeys(stems.values()))
