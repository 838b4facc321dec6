"""What is asked off the window's thread. Tables that are not built yet give nothing.

The language models are loaded there too, because the window starts without them.
"""

from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from lmdesk.errors import CachePendingError

if TYPE_CHECKING:
    from lmdesk.desk import Desk

_COMPLETIONS = 10
_REMEMBERED = 4
MOST_RELATED = 8


class Completions(NamedTuple):
    """``note`` says so if they come from a sample. The ``unlikely`` are only listed."""

    remembered: tuple[str, ...] = ()
    predicted: tuple[str, ...] = ()
    note: str = ""
    unlikely: tuple[str, ...] = ()


class Suggestions(NamedTuple):
    """``related`` has each word with the query that it makes."""

    correction: str | None = None
    related: tuple[tuple[str, str], ...] = ()
    note: str = ""


def complete(index: "Desk", typed: str, uses_history: bool) -> Completions:
    from lmdesk.ngrams.reading import sample_note
    from lmdesk.suggest.suggester import Suggester, remembered_completions

    history = index.user.history() if uses_history else {}
    if not typed.strip():
        return Completions(tuple(islice(history, _COMPLETIONS)))
    remembered = tuple(dict.fromkeys(remembered_completions(typed, history)))[:_REMEMBERED]
    suggester = Suggester(index.searcher().collection)
    with suppress(CachePendingError):
        if found := suggester.completions(typed, _COMPLETIONS):
            new = tuple(
                one for one in sorted(found, key=suggester.is_idle) if one not in remembered
            )
            note = sample_note(suggester.phrasebook.share)
            unlikely = tuple(one for one in new if suggester.spoils_a_word(typed, one))
            return Completions(remembered, new[: _COMPLETIONS - len(remembered)], note, unlikely)
    return Completions(remembered)


def suggest(index: "Desk", typed: str) -> Suggestions:
    from lmdesk.ngrams.reading import sample_note
    from lmdesk.suggest.query_words import with_word
    from lmdesk.suggest.suggester import Suggester

    suggester = Suggester(index.searcher().collection)
    with suppress(CachePendingError):
        if correction := suggester.correction(typed):
            return Suggestions(correction, note=sample_note(suggester.phrasebook.share))
        query = index.finish_word(typed)
        if words := [one.word for one in suggester.related(query, MOST_RELATED)]:
            related = tuple((word, with_word(query, word)) for word in words)
            return Suggestions(None, related, sample_note(suggester.vectors.share))
    return Suggestions()
