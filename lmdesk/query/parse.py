"""A query as a bag of weighted terms."""

from dataclasses import dataclass

from lmdesk.errors import UsageError
from lmdesk.store.settings import Settings
from lmdesk.text.languages import stem_words, stop_words
from lmdesk.text.words import Word, find_words

LONGEST_QUERY = 10_000
_JOINERS = ("-", "_", ".", "/", "‐", "‑", "–")


@dataclass(frozen=True)
class QueryTerm:
    """``term`` is the stem that the index holds; ``word`` is how it was first typed."""

    term: str
    word: str
    weight: float


@dataclass(frozen=True)
class Query:
    text: str
    terms: tuple[QueryTerm, ...]
    stop_words: tuple[str, ...]


def parse_query(text: str, settings: Settings) -> Query:
    """Stop words are dropped unless nothing else is left. A repeated word counts each time."""
    if len(text) > LONGEST_QUERY:
        raise UsageError(
            f"The query has {len(text):,} characters; shorten it to {LONGEST_QUERY:,} or fewer."
        )
    words = list(find_words(text, pairs_only=True))
    stops = stop_words(settings.stopwords)
    kept, dropped = [], []
    for previous, word in zip([None, *words], words, strict=False):
        follows_content = previous is not None and previous.text not in stops
        if word.text not in stops or _is_label(text, word, follows_content):
            kept.append(word)
        else:
            dropped.append(word)
    if not kept:
        kept, dropped = dropped, []
    terms: dict[str, QueryTerm] = {}
    stems = stem_words([word.text for word in kept], settings.stem)
    for word, stem in zip(kept, stems, strict=True):
        seen = terms.get(stem) or QueryTerm(stem, text[word.start : word.end], 0)
        terms[stem] = QueryTerm(stem, seen.word, seen.weight + 1)
    return Query(text, tuple(terms.values()), tuple(dict.fromkeys(word.text for word in dropped)))


def _is_label(text: str, word: Word, follows_content: bool) -> bool:
    """Whether a one-letter stop word names something, as in “I-9” and “vitamin A”."""
    if len(word.text) > 1:
        return False
    before, after = text[max(0, word.start - 2) : word.start], text[word.end : word.end + 2]
    joined = (before.endswith(_JOINERS) and before[0].isalnum()) or (
        after.startswith(_JOINERS) and after[-1].isalnum()
    )
    is_capital = text[word.start].isupper()
    return joined or (
        is_capital and follows_content and before[:-1].isalnum() and before[-1] == " "
    )
