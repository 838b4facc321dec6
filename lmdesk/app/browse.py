"""Browsing the hits of a query as it is typed: a page at a time, and each one in detail."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from lmdesk.app.indexing import Reporter
from lmdesk.app.search import Search
from lmdesk.app.workspace import Workspace
from lmdesk.display import counted
from lmdesk.excerpts.preview import Preview
from lmdesk.excerpts.snippet import Snippet
from lmdesk.ranking.browse.listing import Facets, Listing, Refinement
from lmdesk.ranking.browse.no_hits import Advice
from lmdesk.ranking.explain.explanation import Explanation
from lmdesk.ranking.results import Hit, Ranking, Results

__all__ = ["Facets", "Refinement"]

HIT_KEYS = ("rank", "id", "path", "title", "score", "size", "modified", "place", "snippet")


@dataclass(frozen=True)
class HitRequest:
    """What is typed and chosen, and how many hits to list."""

    typed: str
    model: str
    all_words: bool
    refinement: Refinement
    count: int


class ListedHit(NamedTuple):
    """One row of the list. ``relevance`` is the user's mark, if there is one."""

    hit: Hit
    snippet: Snippet
    copies: tuple[str, ...]
    relevance: int | None


class HitPage:
    """The first hits for a request. ``results.query`` has the last typed word finished.

    The snippets of an ``earlier`` page serve again if they cannot have changed.
    """

    def __init__(
        self, workspace: Workspace, request: HitRequest, earlier: "HitPage | None" = None
    ) -> None:
        self.request = request
        self._search = Search(workspace, request.typed, all_words=request.all_words, is_typed=True)
        ranking = self._search.rank(request.model)
        self._ranking: Ranking = ranking
        self._listing = Listing(ranking, request.refinement)
        rows = self._listing.first(request.count)
        known: dict[str, Snippet] = {}
        if earlier is not None and ranking.highlights_like(earlier._ranking):
            known = {one.hit.id: one.snippet for one in earlier.listed}
        self.marks: Mapping[str, int] = workspace.user.judgments(ranking.query.text)
        self.listed: list[ListedHit] = [
            ListedHit(hit, known.get(hit.id) or ranking.snippet(at), copies, self.marks.get(hit.id))
            for hit, at, copies in rows
        ]
        self.has_more = len(rows) < self._listing.rows
        self.advice: Advice | None = None if ranking.total else self._search.advice()
        self.results: Results = ranking.results_of([row.hit for row in rows])
        self.spec, self.added_terms = ranking.spec, ranking.added_terms

    def facets(self) -> Facets:
        return self._listing.facets()

    def count_text(self) -> str:
        results, listing = self.results, self._listing
        text = counted(results.total, "hit")
        if self.request.refinement.narrows:
            text = f"{listing.total:,} of {text}"
        if results.query != self.request.typed:
            text += f" for “{results.query}”"
        folded = listing.total - listing.rows
        return text + f", {folded:,} {'copy' if folded == 1 else 'copies'} folded" * bool(folded)

    def inspect(self, ids: Sequence[str]) -> tuple[list[Explanation], Preview]:
        """Their explanations in the order of their ranks, and the text of the first."""
        documents = dict.fromkeys(map(self._search.document, ids))
        explained = [(self._ranking.explain(document), document) for document in documents]
        explained.sort(key=lambda pair: (-pair[0].score, pair[0].id))
        return [one for one, _ in explained], self._ranking.preview(explained[0][1])

    def every_hit(self, report: Reporter) -> list[dict[str, str | float | None]]:
        """All that pass the filters, copies included, for export."""
        listing = Listing(self._ranking, replace(self.request.refinement, folds_copies=False))
        rows = []
        for done, (hit, _, _) in enumerate(listing.first(listing.rows)):
            report("Exporting", done / listing.rows)
            rows.append({key: getattr(hit, key) for key in HIT_KEYS})
        return rows
