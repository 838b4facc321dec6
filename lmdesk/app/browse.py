"""Browsing the hits of a query as it is typed: a page at a time, and each one in detail."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from lmdesk.app.folder_names import short_path
from lmdesk.app.models import DEFAULT_MODEL
from lmdesk.app.search import Search
from lmdesk.app.workspace import Workspace
from lmdesk.display import counted
from lmdesk.errors import CachePendingError
from lmdesk.excerpts.highlights import HighlightedText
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

__all__ = ["Facets", "Order", "Refinement"]

HIT_KEYS = ("rank", "id", "path", "title", "score", "size", "modified", "place", "snippet")
_KINDS = (
    *("pdf", "text", "document", "spreadsheet", "presentation"),
    *("picture", "video", "recording", "mail", "archive"),
)
# With nothing typed, every file is listed, by a model that needs no cache.
_EVERY_FILE, _UNRANKED = "size:>=0", "bm25"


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

    ``relevance`` is the user's mark, if there is one.
    """

    hit: Hit
    name: HighlightedText
    title: HighlightedText
    folder: HighlightedText
    extension: str
    snippet: Snippet
    copies: tuple[str, ...]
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
        return text + f", {folded:,} {'copy' if folded == 1 else 'copies'} folded" * bool(folded)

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
        extension = "mail" if _is_message(hit) else extension_of(name)
        in_name = {word.text for word in find_words(f"{folder} {name}")}
        is_new = any(word.text not in in_name for word in find_words(hit.title))
        folder = short_path(self._workspace, folder).rstrip("/") or self._workspace.folder.name
        texts = map(self._ranking.highlighted, (name, hit.title if is_new else "", folder))
        name_text, title, where = texts
        mark = self.marks.get(hit.id)
        return ListedHit(hit, name_text, title, where, extension, snippet, copies, mark)

    def _missed_names(self) -> tuple[int, str]:
        """How many files this model misses for not reading their names, and one of those."""
        if self.is_recent or self.spec.name == DEFAULT_MODEL:
            return 0, ""
        missed = self._ranking.missed_names()
        if not len(missed):
            return 0, ""
        return len(missed), name_and_folder(self._ranking.hit(0, int(missed[0]), 0))[0]


def name_and_folder(document: Hit | Explanation) -> tuple[str, str]:
    """What a document is called, and where it is: an archive or a mailbox counts as a folder.

    A message, or a document of a test collection, goes by its title.
    """
    id_, path = document.id, document.path
    if _is_message(document) or not (id_ == path or id_.startswith(f"{path}#")):
        return document.title, f"{path}/"
    name = (path + id_[len(path) :].replace("#", "/", 1)).rpartition("/")
    return name[2], name[0] + name[1]


def kind_of(extension: str) -> str:
    """The first kind of ``type:`` that takes it in, or else the extension itself."""
    return next((kind for kind in _KINDS if extension in extensions_of(kind)), extension)


def _correction(workspace: Workspace, typed: str) -> str | None:
    # Loaded only now, since most searches find something.
    from lmdesk.suggest.suggester import Suggester

    with suppress(CachePendingError):
        return Suggester(workspace.searcher().collection).correction(typed)
    return None


def _is_message(document: Hit | Explanation) -> bool:
    """Those of a mailbox are numbered."""
    key = document.id.removeprefix(document.path)
    return key.startswith("#") and key.rpartition("#")[2].isdecimal()
