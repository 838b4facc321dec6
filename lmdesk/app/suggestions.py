"""Completions, a correction and related words for a query.

The language models are loaded on first use, because the window starts without them.
"""

from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from lmdesk.errors import CachePendingError

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace
    from lmdesk.suggest.related import RelatedWord

_COMPLETIONS = 10
_REMEMBERED = 4
MOST_RELATED = 5


class Completions(NamedTuple):
    """Ways to end a query. ``note`` tells of a sample. The ``unlikely`` are only listed."""

    remembered: tuple[str, ...] = ()
    predicted: tuple[str, ...] = ()
    note: str = ""
    unlikely: tuple[str, ...] = ()


class Suggestions(NamedTuple):
    """Better queries to offer. ``related`` has each word with the query that it makes."""

    correction: str | None = None
    related: tuple[tuple[str, str], ...] = ()
    note: str = ""


def complete(workspace: "Workspace", typed: str, uses_history: bool) -> Completions:
    """While typing. Tables that are not built yet give nothing."""
    from lmdesk.ngrams.reading import sample_note
    from lmdesk.suggest.suggester import Suggester, remembered_completions

    history = workspace.user.history() if uses_history else {}
    if not typed.strip():
        return Completions(tuple(islice(history, _COMPLETIONS)))
    remembered = tuple(dict.fromkeys(remembered_completions(typed, history)))[:_REMEMBERED]
    suggester = Suggester(workspace.searcher().collection)
    with suppress(CachePendingError):
        if found := suggester.completions(typed, _COMPLETIONS):
            new = tuple(
                one for one in sorted(found, key=suggester.is_idle) if one not in remembered
            )
            note = sample_note(suggester.phrasebook.share)
            unlikely = tuple(one for one in new if suggester.spoils_a_word(typed, one))
            return Completions(remembered, new[: _COMPLETIONS - len(remembered)], note, unlikely)
    return Completions(remembered)


def suggest(workspace: "Workspace", typed: str) -> Suggestions:
    """At a pause in the typing. Tables that are not built yet give nothing."""
    from lmdesk.app.search import finish_word
    from lmdesk.ngrams.reading import sample_note
    from lmdesk.suggest.query_words import with_word
    from lmdesk.suggest.suggester import Suggester

    suggester = Suggester(workspace.searcher().collection)
    with suppress(CachePendingError):
        if correction := suggester.correction(typed):
            return Suggestions(correction, note=sample_note(suggester.phrasebook.share))
        query = finish_word(workspace.searcher(), typed)
        if words := [one.word for one in suggester.good_related(query, MOST_RELATED)]:
            related = tuple((word, with_word(query, word)) for word in words)
            return Suggestions(None, related, sample_note(suggester.vectors.share))
    return Suggestions()


def predict(workspace: "Workspace", text: str, k: int) -> tuple[list[str], str | None, float]:
    """Completions, a correction, and the share of the folder's text that they come from."""
    from lmdesk.suggest.suggester import Suggester

    suggester = Suggester(workspace.searcher().collection)
    return suggester.completions(text, k), suggester.correction(text), suggester.phrasebook.share


def related_words(workspace: "Workspace", text: str, k: int) -> "tuple[list[RelatedWord], float]":
    """With the share of the folder's text that they come from."""
    from lmdesk.suggest.suggester import Suggester

    suggester = Suggester(workspace.searcher().collection)
    return suggester.related(text, k), suggester.vectors.share
