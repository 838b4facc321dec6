"""How the score of ``auto`` or ``thorough`` reads in an explanation."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from lmdesk.display import listed
from lmdesk.excerpts.other_forms import written_otherwise
from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.explain.explanation import (
    LOG_LIKELIHOOD,
    Breakdown,
    Extra,
    Layout,
    Quantity,
    TermScore,
)
from lmdesk.ranking.finding.evidence import IN_TEXT, WordEvidence
from lmdesk.ranking.finding.scoring import Scoring
from lmdesk.ranking.finding.urn import NAME_COUNT
from lmdesk.ranking.language_models.likelihood import with_probability
from lmdesk.ranking.smoothing.description import BORROWING, lent_by

_WEIGHTS = ", ".join(f"{weight:g} if {likeness.value}" for likeness, weight in IN_TEXT.items())
_QUANTITIES = BORROWING | {
    "counted": Quantity("tf′", f"The count in the text, with each weighed: {_WEIGHTS}."),
    "named": Quantity(
        "name",
        f"What the file's name, title or folders count for: {NAME_COUNT:g} for a word as typed in "
        "a name of average length, more in a shorter one, and less in a folder's.",
    ),
    "name_mass": Quantity("n", "What all the words of its name, title and folders count for."),
    "name_tf": Quantity("tfₙ", "1 if the word is in the file's name or title."),
    "in_folders": Quantity("folder", "1 if the word is in the name of one of the file's folders."),
}
_FORMS_NAMED = 4


def breakdown(scoring: Scoring, document: int, values: Mapping[str, Value]) -> Breakdown:
    urn, documents = scoring.urn, np.array([document])
    words = {word.term.term: word for word in scoring.words}
    rows = tuple(_row(scoring, term, words.get(term.term), document) for term in scoring.terms)
    bonuses = scoring.bonuses(documents)
    every_word, holds_query = float(bonuses.every_word[0]), float(bonuses.name_holds_query[0])
    only_word = len(scoring.typed) == 1
    extras = [
        Extra("name match", float(bonuses.name[0]) + holds_query),
        Extra("match" if only_word else "all words", every_word),
        Extra("word order", float(bonuses.word_order[0])),
    ]
    if scoring.prior is not None:
        extras.append(Extra(f"prior: {values['prior']}", float(scoring.prior[document])))
    constants = {key: value for key, value in values.items() if isinstance(value, int | float)} | {
        "mu": urn.mu,
        "noise": scoring.mixture.noise,
        "length": float(urn.snapshot.lengths[document]),
        "distinct": float(urn.snapshot.distinct[document]),
        "leftover": float(scoring.mixture.alphas[document]),
        "name_mass": float(urn.name_masses[document]),
        "name_length": float(urn.snapshot.name_words[document]),
    }
    if urn.neighbourhood is not None:
        constants["own"] = float(urn.neighbourhood.own[document])
        constants["mixed_length"] = float(urn.lengths[document])
    return Breakdown(
        rows,
        tuple(extra for extra in extras if extra.contribution),
        constants,
        _layout(scoring, document),
        notes=tuple(_notes(scoring, document)),
        reason=_reason(scoring, rows, document, holds_query > 0, every_word > 0),
    )


def _row(scoring: Scoring, term: QueryTerm, word: WordEvidence | None, document: int) -> TermScore:
    is_added = word is not None and word not in scoring.typed and term.expansion is None
    row = TermScore(term.term, term.word, term.weight, 0, 0.0, 0.0, is_added=is_added)
    if word is None:
        return replace(row, in_folder=False)
    rows, _ = word.rows_of(np.array([document]))
    details = {
        "counted": float(word.counted[rows].sum()),
        "named": NAME_COUNT * float(word.named(rows).sum()),
        "name_tf": int(word.in_name[rows].any()),
        "in_folders": int(word.in_folders[rows].any()),
    }
    if scoring.urn.neighbourhood is not None:
        details["lent"] = float(word.lent[rows].sum())
    tf, length = word.body.count_in(document), float(scoring.urn.snapshot.lengths[document])
    row = replace(
        row, tf=tf, p_ml=tf / max(1, length), p_background=word.background, details=details
    )
    probability = float(scoring.probabilities(word, np.array([document]))[0])
    floor = float(scoring.mixture.alphas[document]) * word.background
    return with_probability(row, probability, floor)


def _layout(scoring: Scoring, document: int) -> Layout:
    borrows = scoring.urn.neighbourhood is not None
    in_text = "({own}·{counted} + {lent})/{mixed_length}" if borrows else "{counted}/{length}"
    formula = "({named} + {mu}·{p_background}) / ({name_mass} + {mu})"
    if scoring.urn.snapshot.lengths[document]:
        counts = f"{{distinct}}·{in_text} + {{named}}"
        formula = f"({counts} + {{mu}}·{{p_background}}) / ({{distinct}} + {{name_mass}} + {{mu}})"
    if scoring.mixture.noise:
        formula = f"(1 − {{noise}})·{formula} + {{noise}}·{{p_background}}"
    steps = ("lent" if borrows else "counted", "named")
    columns = ("weight", "tf", *steps, "p_background", "p_document")
    return Layout(columns, "p_document", formula, LOG_LIKELIHOOD, _QUANTITIES)


def _reason(
    scoring: Scoring, rows: tuple[TermScore, ...], document: int, is_named: bool, has_all: bool
) -> str:
    words = {term.term for term in scoring.query.terms}
    typed = [row for row in rows if row.term in words and row.in_folder]
    # It cannot be said to hold the whole query if a word of that is in no file.
    is_whole = 1 < len(typed) == len(words)
    held = listed([row.word for row in typed]) if typed else ""
    if is_named:
        is_own = all(row.details["name_tf"] for row in typed)
        holder = "name or title holds" if is_own else "name and folders hold"
        return f"as its {holder} {'the whole query' if is_whole else held}"
    if not has_all or len(typed) < 2:
        return ""
    order = scoring.order
    how = ""
    if any(row.details["name_tf"] and not row.tf for row in typed):
        how = ", partly in its name"
    elif order is not None and order.is_close[order.documents == document].any():
        is_in_order = order.is_in_order[order.documents == document].any()
        how = ", side by side" if is_in_order else ", close together"
    if is_whole:
        held = "both words" if len(typed) == 2 else f"all {len(typed)} words"
    best = max(typed, key=lambda row: row.gain if math.isfinite(row.gain) else 0)
    return f"as it holds {held}{how}; “{best.word}” counts most"


def _notes(scoring: Scoring, document: int) -> Iterator[str]:
    snapshot, neighbourhood = scoring.urn.snapshot, scoring.urn.neighbourhood
    for word in scoring.typed:
        if forms := written_otherwise(snapshot, document, word.forms):
            yield f"“{word.term.word}” is also found in {listed(forms[:_FORMS_NAMED])}."
        if neighbourhood is not None:
            yield from lent_by(snapshot, word.term.word, neighbourhood.loans(word.body, document))
    order = scoring.order
    if order is not None and document not in order.documents and document in scoring.holders:
        yield (
            f"To keep the search quick, word order and exact forms were read in the best "
            f"{len(order.documents)} files only. This is not one of them."
        )
