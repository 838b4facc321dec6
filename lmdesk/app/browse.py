"""Browsing the hits of a query as it is typed: a page at a time, and each one in detail."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from lmdesk.app.document_names import is_message, name_and_folder, readable_ids
from lmdesk.app.folder_names import short_path
from lmdesk.app.models import DEFAULT_MODEL
from lmdesk.app.search import Search
from lmdesk.app.workspace import Workspace
from lmdesk.display import counted
from lmdesk.errors import CachePendingError
from lmdesk.excerpts.highlights import Highlight, HighlightedText
from lmdesk.excerpts.preview import Preview
from lmdesk.excerpts.snippet import Snippet
from lmdesk.query.file_types import extensions_of
from lmdesk.ranking.browse.listing import Facets, Listing, Order, Refinement
from lmdesk.ranking.browse.no_hits import Advice
from lmdesk.ranking.explain.explanation import Explanation
from lmdesk.ranking.results import Hit, Ranking, Results
from lmdesk.reporting import Reporter
from lmdesk.store.paths import extension_of
from lmdesk.text.words import find_words

__all__ = ["Facets", "Highlight", "HighlightedText", "Order", "Refinement"]

HIT_KEYS = ("rank", "id", "path", "title", "score", "size", "modified", "place", "snippet")
_KINDS = (
    *("pdf", "text", "document", "spreadsheet", "presentation"),
    *("picture", "video", "recording", "mail", "archive"),
)
# With nothing typed, every file is listed, by a model that needs no cache.
_EVERY_FILE, _UNRANKED = "size:>=0", "bm25"
_COPIES_NAMED = 30


@dataclass(frozen=True)
class HitRequest:
    """What is typed and chosen, and how many hits to list."""

    typed: str
    model: str
    all_words: bool
    refinement: Refinement
    count: int
    corrects: bool = True


class ListedHit(NamedTuple):
    """One row of the list. ``title`` is empty if the ``name`` says as much.

    ``named_copies`` looks up the ids of the first of the ``copies``, by what they are called.
    ``relevance`` is the user's mark, if there is one.
    """

    hit: Hit
    name: HighlightedText
    title: HighlightedText
    folder: HighlightedText
    extension: str
    snippet: Snippet
    copies: tuple[str, ...]
    named_copies: Callable[[], dict[str, str]]
    relevance: int | None


class HitPage:
    """The first hits for a request, or with nothing typed the recent files.

    ``results.query`` is what was searched for: the last typed word is finished, and a query that
    finds nothing ``is_corrected`` if that finds something. The snippets of an ``earlier`` page
    serve again if they cannot have changed.
    """

    def __init__(
        self, workspace: Workspace, request: HitRequest, earlier: "HitPage | None" = None
    ) -> None:
        self._workspace, self.request = workspace, request
        self.is_recent, self.is_corrected = not request.typed.strip(), False
        self.refinement = request.refinement
        if self.is_recent and self.refinement.order == "score":
            self.refinement = replace(self.refinement, order="date")
        self._search, self._ranking = self._rank()
        ranking = self._ranking
        self._listing = Listing(ranking, self.refinement)
        known: dict[str, Snippet] = {}
        if earlier is not None and ranking.highlights_like(earlier._ranking):
            known = {one.hit.id: one.snippet for one in earlier.listed}
        self.marks: Mapping[str, int] = workspace.user.judgments(ranking.query.text)
        self.listed: list[ListedHit] = [
            self._listed(hit, known.get(hit.id) or ranking.snippet(document), copies)
            for hit, document, copies in self._listing.first(request.count)
        ]
        self.has_more = len(self.listed) < self._listing.rows
        self.advice: Advice | None = None if ranking.total else self._search.advice()
        self.results: Results = ranking.results_of([one.hit for one in self.listed])
        self.spec, self.added_terms = ranking.spec, ranking.added_terms
        self.missed_names = self._missed_names()

    def facets(self) -> Facets:
        return self._listing.facets()

    def count_text(self) -> str:
        results, listing = self.results, self._listing
        text = counted(results.total, "hit")
        if self.request.refinement.narrows:
            text = f"{listing.total:,} of {text}"
        if self.is_recent:
            return (
                f"Recent files: {listing.total:,} of {results.total:,}"
                if self.refinement.narrows
                else "Recent files"
            )
        if results.query != self.request.typed:
            text += f" for “{results.query}”"
        folded = listing.total - listing.rows
        return f"{text}, {counted(folded, 'copy', 'copies')} folded" if folded else text

    def inspect(self, ids: Sequence[str]) -> tuple[list[Explanation], str, Preview]:
        """Their explanations in the order of their ranks, and the name and text of the first."""
        documents = dict.fromkeys(map(self._search.document, ids))
        explained = [(self._ranking.explain(document), document) for document in documents]
        explained.sort(key=lambda pair: (-pair[0].score, pair[0].id))
        first, document = explained[0]
        explanations = [] if self.is_recent else [one for one, _ in explained]
        return explanations, name_and_folder(first)[0], self._ranking.preview(document)

    def every_hit(self, report: Reporter) -> list[dict[str, str | float | None]]:
        """All that pass the filters, copies included, for export."""
        listing = Listing(self._ranking, replace(self.refinement, folds_copies=False))
        rows = []
        for done, (hit, _, _) in enumerate(listing.first(listing.rows)):
            report("Exporting", done / listing.rows)
            rows.append({key: getattr(hit, key) for key in HIT_KEYS})
        return rows

    def _rank(self) -> tuple[Search, Ranking]:
        workspace, request = self._workspace, self.request
        if self.is_recent:
            search = Search(workspace, _EVERY_FILE)
            return search, search.rank(_UNRANKED)
        search = Search(workspace, request.typed, all_words=request.all_words, is_typed=True)
        ranking = search.rank(request.model)
        is_lost = not ranking.total and request.corrects and not len(ranking.missed_names())
        if is_lost and (correction := _correction(workspace, request.typed)):
            corrected = Search(workspace, correction, all_words=request.all_words)
            if (better := corrected.rank(request.model)).total:
                self.is_corrected = True
                return corrected, better
        return search, ranking

    def _listed(self, hit: Hit, snippet: Snippet, copies: tuple[str, ...]) -> ListedHit:
        name, folder = name_and_folder(hit)
        extension = "mail" if is_message(hit) else extension_of(name)
        in_name = {word.text for word in find_words(f"{folder} {name}")}
        is_new = any(word.text not in in_name for word in find_words(hit.title))
        workspace = self._workspace
        folder = short_path(workspace.sources, folder).rstrip("/") or workspace.folder.name
        texts = map(self._ranking.highlighted, (name, hit.title if is_new else "", folder))
        name_text, title, where = texts
        mark = self.marks.get(hit.id)
        named = partial(
            readable_ids, self._workspace, self._search.snapshot, copies[:_COPIES_NAMED]
        )
        return ListedHit(hit, name_text, title, where, extension, snippet, copies, named, mark)

    def _missed_names(self) -> tuple[int, str]:
        """How many files this model misses for not reading their names, and one of those."""
        if self.is_recent or self.spec.name == DEFAULT_MODEL:
            return 0, ""
        missed = self._ranking.missed_names()
        if not len(missed):
            return 0, ""
        return len(missed), name_and_folder(self._ranking.hit(0, int(missed[0]), 0))[0]


def kind_of(extension: str) -> str:
    """The first kind of ``type:`` that takes it in, or else the extension itself."""
    return next((kind for kind in _KINDS if extension in extensions_of(kind)), extension)


def _correction(workspace: Workspace, typed: str) -> str | None:
    # Loaded only now, since most searches find something.
    from lmdesk.suggest.suggester import Suggester

    with suppress(CachePendingError):
        return Suggester(workspace.searcher().collection).correction(typed)
    return None
