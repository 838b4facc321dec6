"""What the Search tab asks of an index. These run off the window's thread."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lmdesk.desk import Desk
from lmdesk.display import counted
from lmdesk.excerpts.preview import Preview
from lmdesk.excerpts.snippet import Snippet
from lmdesk.gui.state.export import HIT_KEYS
from lmdesk.gui.state.passage import Passage, passage_at_hit
from lmdesk.ranking.browse.listing import Listing, Refinement
from lmdesk.ranking.browse.no_hits import Advice, advise
from lmdesk.ranking.explain.explanation import Explanation
from lmdesk.ranking.results import Hit, Ranking, Results
from lmdesk.ranking.searcher import Searcher
from lmdesk.ranking.spec import parse_spec


@dataclass(frozen=True)
class Wanted:
    typed: str
    model: str
    all_words: bool
    refinement: Refinement
    count: int


class ListedHit(NamedTuple):
    """``relevance`` is the user's mark, if there is one."""

    hit: Hit
    snippet: Snippet
    copies: tuple[str, ...]
    relevance: int | None


@dataclass(frozen=True)
class Found:
    """``results.query`` is what was typed, with its last word finished if need be."""

    wanted: Wanted
    results: Results
    listed: list[ListedHit]
    listing: Listing
    marks: Mapping[str, int]
    advice: Advice | None
    ranking: Ranking
    searcher: Searcher


@dataclass(frozen=True)
class Details:
    """One explanation, or two in the order of their ranks, and the text of the first."""

    explanations: list[Explanation]
    preview: Preview
    passage: Passage


def find(index: Desk, wanted: Wanted, earlier: Found | None = None) -> Found:
    """The snippets of an ``earlier`` answer serve again if they cannot have changed."""
    searcher = index.searcher()
    query = searcher.parse(index.finish_word(wanted.typed), all_words=wanted.all_words)
    ranking = searcher.rank(query, parse_spec(wanted.model))
    listing = Listing(ranking, wanted.refinement)
    rows = listing.first(wanted.count)
    known = {}
    if earlier is not None and ranking.marks_like(earlier.ranking):
        known = {one.hit.id: one.snippet for one in earlier.listed}
    marks = index.user.judgments(query.text)
    listed = [
        ListedHit(hit, known.get(hit.id) or ranking.snippet(document), copies, marks.get(hit.id))
        for hit, document, copies in rows
    ]
    advice = None if ranking.total else advise(searcher, query, all_words=wanted.all_words)
    results = ranking.results_of([row.hit for row in rows])
    return Found(wanted, results, listed, listing, marks, advice, ranking, searcher)


def count_text(found: Found) -> str:
    results, listing = found.results, found.listing
    text = counted(results.total, "hit")
    if found.wanted.refinement.narrows:
        text = f"{listing.total:,} of {text}"
    if results.query != found.wanted.typed:
        text += f" for “{results.query}”"
    folded = listing.total - listing.rows
    return text + f", {folded:,} {'copy' if folded == 1 else 'copies'} folded" * bool(folded)


def detail(index: Desk, found: Found, ids: Sequence[str]) -> Details:
    documents = {id_: index.number_of(id_, found.searcher) for id_ in ids}
    explained = [(found.ranking.explain(document), document) for document in documents.values()]
    explained.sort(key=lambda pair: (-pair[0].score, pair[0].id))
    preview = found.ranking.preview(explained[0][1])
    passage = passage_at_hit(preview, preview.best_hit)
    return Details([explanation for explanation, _ in explained], preview, passage)


def every_hit(
    found: Found, report: Callable[[str, float], None]
) -> list[dict[str, str | float | None]]:
    """All that pass the filters, copies included, for export."""
    wanted = found.wanted.refinement
    unfolded = Refinement(wanted.extension, wanted.period, wanted.folder, wanted.order)
    listing = Listing(found.ranking, unfolded)
    rows = []
    for done, (hit, _, _) in enumerate(listing.first(listing.rows)):
        report("Exporting", done / listing.rows)
        rows.append({key: getattr(hit, key) for key in HIT_KEYS})
    return rows


def every_path(index: Desk) -> list[str]:
    return sorted([*index.ids(), *(file.path for file in index.status().skipped)])
