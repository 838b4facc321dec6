"""Which related words are good enough to offer to someone who did not ask for any.

Every word has nearest neighbours, but those of a word that is seldom seen are chance.
"""

from collections.abc import Sequence

from lmdesk.ngrams.scripts import is_unspaced
from lmdesk.suggest.live_words import LiveWords
from lmdesk.suggest.related import ContextVectors, RelatedWord

_FEWEST_CONTEXTS = 60
_LEAST_SIMILARITY = 0.22
# A word of the query must in turn be among this many neighbours of the related word.
_MUTUAL_NEIGHBOURS = 8
# Files that hold it with the query: fewer are one author's habit, or one table.
_FEWEST_SHARED_FILES = 5
_SHORTEST = 3


def is_worth_offering(
    related: RelatedWord, typed: Sequence[str], vectors: ContextVectors, live_words: LiveWords
) -> bool:
    """``typed`` are the words of the query, less its stop words."""
    word, stems = related.word, live_words.stems
    is_word = is_unspaced(word) or (len(word) >= _SHORTEST and not any(map(str.isdigit, word)))
    if not is_word or related.similarity < _LEAST_SIMILARITY:
        return False
    term, *typed_terms = stems([word, *typed])
    if min(map(vectors.context_count, [term, *typed_terms])) < _FEWEST_CONTEXTS:
        return False
    neighbours = stems([one.word for one in vectors.nearest([term], _MUTUAL_NEIGHBOURS)])
    if set(typed_terms).isdisjoint(neighbours):
        return False
    return live_words.files_with([word, *typed], with_names=False) >= _FEWEST_SHARED_FILES
