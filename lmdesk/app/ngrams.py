"""Studying the folder's text, or one document's, with n-gram models. ``reports`` words it."""

from lmdesk.app.folders import document_count, fingerprint
from lmdesk.app.workspace import Workspace
from lmdesk.ngrams import estimators, reports
from lmdesk.ngrams.corpus import HIGHEST_ORDER, UNITS, Corpus, Unit
from lmdesk.ngrams.count_of_counts import LARGEST_COUNT, CountOfCounts
from lmdesk.ngrams.distinctive import Divergence
from lmdesk.ngrams.perplexity import Perplexities
from lmdesk.ngrams.reading import sample_note
from lmdesk.ngrams.reports import Report, ReportColumn
from lmdesk.ngrams.sentence import SentenceScore
from lmdesk.reporting import Reporter

__all__ = ["Corpus", "CountOfCounts", "Divergence", "Perplexities", "SentenceScore", "Unit"]
__all__ += ["HIGHEST_ORDER", "LARGEST_COUNT", "UNITS", "estimators"]
__all__ += ["Report", "ReportColumn", "reports", "sample_note"]


def corpus_of(workspace: Workspace, id_: str | None) -> Corpus:
    """One document, or with ``None`` the whole folder."""
    snapshot = workspace.snapshot()
    return Corpus(snapshot, None if id_ is None else workspace.number_of(id_, snapshot))


def text_fingerprint(workspace: Workspace) -> str | None:
    """``None`` while there is no text to count."""
    return fingerprint(workspace) if document_count(workspace) else None


def generate_at_every_order(
    corpus: Corpus, report: Reporter, *, unit: Unit, length: int, seed: int
) -> list[str]:
    estimator = estimators.MaximumLikelihoodEstimator()
    # The highest order first, since its tables serve all the others.
    orders = range(HIGHEST_ORDER, -1, -1)
    return [corpus.generate(unit, order, estimator, length, seed, report) for order in orders][::-1]
