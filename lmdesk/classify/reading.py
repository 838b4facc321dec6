"""A document as it is read while being labelled."""

from pathlib import Path

from lmdesk.classify.reasons import Reasons
from lmdesk.excerpts.document_text import DocumentText
from lmdesk.excerpts.highlighter import Highlighter
from lmdesk.excerpts.preview import Preview
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.store.snapshot import Snapshot


def preview_of(folder: Path, snapshot: Snapshot, document: int, reasons: Reasons | None) -> Preview:
    """With the terms of the reasons marked."""
    terms = tuple(QueryTerm(one.term, one.words[0], 1) for one in reasons.terms) if reasons else ()
    query = Query("", terms, loose_terms=frozenset(one.term for one in terms))
    preview = Preview(
        Highlighter(query, terms).highlights(DocumentText(folder, snapshot, document))
    )
    # The beginning says best what a document is, so it does not open at a hit.
    preview.best_hit = None
    return preview
