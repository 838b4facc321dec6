"""Stemmers and stop lists, by the name of their language."""

import warnings
from functools import cache

import Stemmer

from lmdesk.errors import UsageError
from lmdesk.text.words import find_words

NONE = "none"
# Each file in its own language.
AUTO_LANGUAGE = "auto"
DEFAULT_LANGUAGE = "english"

_STOP_LIST_CODES = {
    "danish": "da",
    "dutch": "nl",
    "english": "en",
    "finnish": "fi",
    "french": "fr",
    "german": "de",
    "hungarian": "hu",
    "italian": "it",
    "norwegian": "no",
    "portuguese": "pt",
    "russian": "ru",
    "spanish": "es",
    "swedish": "sv",
    "turkish": "tr",
}
STEM_LANGUAGES: tuple[str, ...] = (AUTO_LANGUAGE, *sorted(Stemmer.algorithms()), NONE)
# Stored caches name a stop list by its place here.
STOP_LANGUAGES: tuple[str, ...] = (*_STOP_LIST_CODES, NONE, AUTO_LANGUAGE)


def checked_language(name: str, choices: tuple[str, ...], kind: str) -> str:
    language = name.strip().lower()
    if language not in choices:
        raise UsageError(f"There is no {kind} for “{name}”; choose from {', '.join(choices)}.")
    return language


def stem_words(words: list[str], language: str) -> list[str]:
    if language == NONE:
        return words
    # A stemmer must not be shared between threads, and making one costs about a microsecond.
    stems: list[str] = Stemmer.Stemmer(language, 0).stemWords(words)
    if all(stems):
        return stems
    return [stem or word for stem, word in zip(stems, words, strict=True)]


def stop_list_for(stemmer: str) -> str:
    """A language that has no list of its own gets the English one, which does it no harm."""
    language = stemmer.removesuffix("_porter")
    return language if language in _STOP_LIST_CODES else DEFAULT_LANGUAGE


@cache
def stop_words(language: str) -> frozenset[str]:
    """The language's stop words, folded as the index folds them."""
    if language not in _STOP_LIST_CODES:
        return frozenset()
    with warnings.catch_warnings():
        # Whoosh's source has escapes that Python warns of when it first compiles them.
        warnings.simplefilter("ignore")
        from whoosh.lang.stopwords import stoplists

    listed = " ".join(stoplists[_STOP_LIST_CODES[language]])
    return frozenset(word.text for word in find_words(listed))
