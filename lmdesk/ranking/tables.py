"""Explanations as tables of text, the same in the window, the terminal and the clipboard."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lmdesk.display import NOT_APPLICABLE, fixed, significant
from lmdesk.ranking.explanation import Explanation, TermScore
from lmdesk.ranking.narration import LogBase, numbers_of, where_held
from lmdesk.ranking.quantities import QUANTITIES, Quantity

NOT_IN_FOLDER = "not in this folder"
_TERM = Quantity("term", "A word of the query. All words with the same stem count as this term.")


class Row(NamedTuple):
    """``term`` is the stem, or ``None`` on a total. ``bar``, −1 to 1, draws the last cell."""

    cells: tuple[str, ...]
    term: str | None = None
    bar: float | None = None


@dataclass(frozen=True)
class Table:
    columns: tuple[Quantity, ...]
    rows: tuple[Row, ...]


def explanation_table(explanation: Explanation, base: LogBase) -> Table:
    keys = (*explanation.layout.columns, "contribution", "gain")
    bars = _bars([term.gain for term in explanation.terms])
    rows = []
    for term, bar in zip(explanation.terms, bars, strict=True):
        numbers = numbers_of(explanation, term, base)
        cells = [_cell(key, numbers.get(key)) for key in keys]
        if not term.in_folder:
            cells[-1] = NOT_IN_FOLDER
        rows.append(Row((term.word, *cells), term.term, bar if term.in_folder else None))
    totals = [(extra.label, extra.contribution) for extra in explanation.extras]
    for label, value in [*totals, ("score", explanation.score)]:
        rows.append(Row((label, *[""] * (len(keys) - 2), fixed(base.convert(value)), "")))
    columns = [QUANTITIES[key] for key in keys]
    if explanation.layout.subject == "p_document":
        columns[-2] = Quantity(
            f"{base.function} P",
            f"What the word adds to the score: c(w,q)·{base.function} P(w|d).",
        )
    return Table((_TERM, *columns), tuple(rows))


def difference_table(a: Explanation, b: Explanation, base: LogBase) -> Table:
    """Term by term, how far document A is ahead of document B under one query and model."""
    shown = ("tf", a.layout.subject, "contribution")
    columns = [
        Quantity(f"{QUANTITIES[key].symbol} {side}", f"{side}: {QUANTITIES[key].help}")
        for key in shown
        for side in "AB"
    ]
    leads = _leads(a, b)
    rows = []
    for first, second, lead, bar in zip(a.terms, b.terms, leads, _bars(leads), strict=True):
        sides = numbers_of(a, first, base), numbers_of(b, second, base)
        cells = [_cell(key, numbers.get(key)) for key in shown for numbers in sides]
        last = fixed(base.convert(lead), signed=True) if first.in_folder else NOT_IN_FOLDER
        rows.append(Row((first.word, *cells, last), first.term, bar if first.in_folder else None))
    scores = [fixed(base.convert(one.score)) for one in (a, b)]
    total = fixed(base.convert(a.score - b.score), signed=True)
    rows.append(Row(("score", "", "", "", "", *scores, total)))
    lead_column = Quantity("A − B", "How much more the word adds to A's score than to B's.")
    return Table((_TERM, *columns, lead_column), tuple(rows))


def difference_summary(a: Explanation, b: Explanation) -> str:
    """One sentence on why A, the higher of the two, is above B."""
    if a.score == b.score:
        return "A and B have the same score, so their paths decide the order."
    leads = zip(_leads(a, b), a.terms, b.terms, strict=True)
    _, first, second = max(leads, key=lambda entry: entry[0])
    if not first.tf and not second.tf and not first.details.get("name_tf"):
        return f"A is above B mainly because it is marked down less for lacking “{first.word}”."
    return (
        f"A is above B mainly for “{first.word}”: in A it is {where_held(a, first)}; "
        f"in B it is {where_held(b, second).replace('not in it', 'missing')}."
    )


def methods_table(
    explanations: Sequence[Explanation], labels: Sequence[str], base: LogBase
) -> Table:
    """One document under several models: each term's probability and contribution."""
    shown = ("p_document", "contribution")
    columns = [
        Quantity(f"{QUANTITIES[key].symbol} {label}", f"{one.model}: {QUANTITIES[key].help}")
        for key in shown
        for one, label in zip(explanations, labels, strict=True)
    ]
    rows = []
    for terms in zip(*(one.terms for one in explanations), strict=True):
        sides = [numbers_of(*pair, base) for pair in zip(explanations, terms, strict=True)]
        cells = [_cell(key, numbers.get(key)) for key in shown for numbers in sides]
        rows.append(Row((terms[0].word, str(terms[0].tf), *cells), terms[0].term))
    blanks = [""] * (1 + len(explanations))
    ranks = [str(one.rank or NOT_APPLICABLE) for one in explanations]
    rows.append(Row(("score", *blanks, *(fixed(base.convert(one.score)) for one in explanations))))
    rows.append(Row(("rank", *blanks, *ranks)))
    return Table((_TERM, QUANTITIES["tf"], *columns), tuple(rows))


def _cell(key: str, value: float | None) -> str:
    return fixed(value) if QUANTITIES[key].logarithmic else significant(value, 3)


def _leads(a: Explanation, b: Explanation) -> list[float]:
    def lead(first: TermScore, second: TermScore) -> float:
        # Two impossible words are level, though −∞ less −∞ is undefined.
        same = first.contribution == second.contribution
        return 0.0 if same else first.contribution - second.contribution

    return [lead(first, second) for first, second in zip(a.terms, b.terms, strict=True)]


def _bars(values: Sequence[float]) -> list[float]:
    longest = max((abs(value) for value in values if math.isfinite(value)), default=0) or 1
    return [max(-1, min(1, value / longest)) for value in values]
