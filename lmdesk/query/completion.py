"""Finishes the word that is being typed, so that results come before its last letter."""

from lmdesk.query.parse import Query
from lmdesk.store.snapshot import Snapshot
from lmdesk.text.languages import stem_words
from lmdesk.text.words import find_words

_CANDIDATES = 8


def finish_last_word(query: Query, snapshot: Snapshot) -> str:
    """The query's text, unchanged unless it ends in a word that no document holds."""

    def is_held(word: str) -> bool:
        (term,) = stem_words([word], snapshot.commit.settings.stem)
        return any(len(found.documents) for found in snapshot.occurrences(term, with_names=True))

    words = list(find_words(query.text, pairs_only=True))
    if not words or words[-1].end < len(query.text):
        return query.text
    last = words[-1]
    if last.text in query.stop_words or is_held(last.text):
        return query.text
    finished = next(filter(is_held, snapshot.frequent_words(last.text, _CANDIDATES)), last.text)
    return query.text + finished.removeprefix(last.text)
