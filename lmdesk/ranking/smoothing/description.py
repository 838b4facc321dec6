"""How a document model's probabilities read in an explanation."""

from collections.abc import Mapping

import numpy as np

from lmdesk.display import listed
from lmdesk.ranking.explain.explanation import LOG_LIKELIHOOD, Layout, Quantity
from lmdesk.ranking.smoothing.document_model import DocumentModel, TermEvidence
from lmdesk.store.snapshot import Snapshot

_BACKED_OFF = "{adjusted}/{length} + {is_unseen}·{leftover}·{p_background}"
_LENDERS_NAMED = 3
BORROWING = {
    "lent": Quantity("lent", "The count that similar documents lend, weighted by similarity."),
    "mixed_length": Quantity("|d′|", "The document's length, mixed with its neighbours' lengths."),
}
_QUANTITIES = BORROWING | {
    "adjusted": Quantity("r*", "The count, less the discount that goes to the background."),
    "leftover": Quantity("α", "The weight that this document leaves for the background."),
    "is_unseen": Quantity("[tf=0]", "1 if the document lacks the word, and 0 if it holds it."),
}


def layout_of(model: DocumentModel, document: int) -> Layout:
    formula = _body_formula(model, document)
    own = [key for key in ("adjusted", "lent") if f"{{{key}}}" in formula]
    if model.name_weights[document] > 0:
        formula = f"(1 − {{name_weight}})·[{formula}] + {{name_weight}}·{{name_tf}}/{{name_length}}"
    in_name = ("name_tf",) if model.with_names else ()
    steps = [*own, *in_name, "p_ml", "p_background"]
    if "lent" in own:
        # The table would be too wide. The formulas below it show the rest.
        steps = ["lent", *(in_name or ["p_background"])]
    columns = ("weight", "tf", *steps, "p_document")
    return Layout(columns, "p_document", formula, LOG_LIKELIHOOD, _QUANTITIES)


def constants_of(model: DocumentModel, document: int) -> dict[str, float]:
    snapshot = model.snapshot
    constants = model.constants | {
        "length": float(snapshot.lengths[document]),
        "distinct": float(snapshot.distinct[document]),
        "name_length": float(snapshot.name_lengths[document]),
        "leftover": float(model.leftovers[document]),
    }
    if model.neighbourhood is not None:
        constants["own"] = float(model.neighbourhood.own[document])
        constants["mixed_length"] = float(model.neighbourhood.lengths[document])
    return constants


def details_of(model: DocumentModel, evidence: TermEvidence, document: int) -> dict[str, float]:
    details: dict[str, float] = {}
    formula, tf = _body_formula(model, document), evidence.body.count_in(document)
    if model.with_names:
        details["name_tf"] = evidence.names.count_in(document)
    if "{adjusted}" in formula:
        share = model.shares(np.array([float(tf)]), np.array([document]))
        details["adjusted"] = float(share[0] * model.snapshot.lengths[document])
        details["is_unseen"] = int(tf == 0)
    if model.neighbourhood is not None:
        details["lent"] = sum(model.neighbourhood.loans(evidence.body, document).values())
    return details


def lender_notes(
    model: DocumentModel, words: Mapping[str, TermEvidence], document: int
) -> list[str]:
    notes = []
    for word, evidence in words.items():
        loans = model.neighbourhood.loans(evidence.body, document) if model.neighbourhood else {}
        notes += lent_by(model.snapshot, word, loans)
    return notes


def lent_by(snapshot: Snapshot, word: str, loans: Mapping[int, float]) -> list[str]:
    ids = [snapshot.id_of(lender) for lender in list(loans)[:_LENDERS_NAMED]]
    some = f"{len(loans)} neighbours, most of all " if len(loans) > len(ids) else ""
    return [f"“{word}” is lent by {some}{listed(ids)}."] if loans else []


def _body_formula(model: DocumentModel, document: int) -> str:
    if model.backs_off is not None and model.backs_off[document]:
        return _BACKED_OFF
    formula = model.smoother.formula
    if model.neighbourhood is not None:
        return formula.replace("{tf}", "{own}·{tf} + {lent}").replace("{length}", "{mixed_length}")
    return formula
