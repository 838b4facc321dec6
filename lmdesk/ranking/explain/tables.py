"""Explanations as tables of text, the same in the window, the terminal and the clipboard."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias

from lmdesk.display import NOT_APPLICABLE, fixed, significant
from lmdesk.ranking.explain.explanation import LOG_LIKELIHOOD, Explanation, Extra, TermScore
from lmdesk.ranking.explain.narration import LogBase, is_held, numbers_of, score_text, where_held
from lmdesk.ranking.explain.quantities import QUANTITIES, Quantity, quantities_of

NOT_IN_FOLDER = "not in this folder"
_TERM = Quantity(
    "term",
    "A word of the query, or with + one that the model added. All words with the same stem count "
    "as this term.",
)
_Part: TypeAlias = TermScore | Extra


class Row(NamedTuple):
    """A row of an explanation's table.

    ``term`` is the stem, or ``None`` on other rows. ``bar``, −1 to 1, draws the last cell.
    """

    cells: tuple[str, ...]
    term: str | None = None
    bar: float | None = None
    is_total: bool = False


class ExplanationTable(NamedTuple):
    columns: tuple[Quantity, ...]
    rows: tuple[Row, ...]


def explanation_table(explanation: Explanation, base: LogBase) -> ExplanationTable:
    """Where only the extras add to the score, the bars are theirs and there are no gains."""
    terms, extras = explanation.terms, explanation.extras
    has_gains = not extras or any(term.gain or term.contribution for term in terms)
    keys = [*explanation.layout.columns, "contribution"]
    if has_gains:
        keys.append("gain")
    rows = []
    for term, bar in zip(terms, _bars([term.gain for term in terms]), strict=True):
        cells = _cells(explanation, term, keys, base, NOT_APPLICABLE if has_gains else "")
        if not term.in_folder:
            cells[-1] = NOT_IN_FOLDER
        elif not has_gains:
            cells[-1] = ""
        rows.append(Row((_label(term), *cells), term.term, bar if term.in_folder else None))
    for extra, bar in zip(extras, _bars([extra.contribution for extra in extras]), strict=True):
        cells = _cells(explanation, extra, keys, base, "")
        rows.append(Row((extra.label, *cells), None, None if has_gains else bar))
    total = Extra("score", explanation.score)
    rows.append(Row((total.label, *_cells(explanation, total, keys, base, "")), is_total=True))
    quantities = quantities_of(explanation)
    columns = [quantities[key] for key in keys]
    if explanation.layout.summand == LOG_LIKELIHOOD and not any(t.weight % 1 for t in terms):
        columns[keys.index("contribution")] = Quantity(
            f"{base.function} P",
            f"What the word adds to the score: c(w,q)·{base.function} P(w|d).",
        )
    return ExplanationTable((_TERM, *columns), tuple(rows))


def difference_table(a: Explanation, b: Explanation, base: LogBase) -> ExplanationTable:
    """Part by part, how far document A is ahead of document B under one query and model."""
    quantities = quantities_of(a)
    subject = a.layout.subject or next(reversed(a.layout.columns), "tf")
    shown = tuple(dict.fromkeys(("tf", subject, "contribution")))
    columns = [
        Quantity(f"{quantities[key].symbol} {side}", f"{side}: {quantities[key].help}")
        for key in shown
        for side in "AB"
    ]
    pairs = _aligned((a, b))
    leads = list(map(_lead, pairs))
    rows = []
    for pair, lead, bar in zip(pairs, leads, _bars(leads), strict=True):
        sides = [_cells(*side, shown, base, "") for side in zip((a, b), pair, strict=True)]
        cells = chain.from_iterable(zip(*sides, strict=True))
        part = _any_of(pair)
        is_known = isinstance(part, Extra) or part.in_folder
        last = score_text(lead, a.model, base, signed=True) if is_known else NOT_IN_FOLDER
        rows.append(Row((_label(part), *cells, last), _stem(part), bar if is_known else None))
    scores = [score_text(one.score, a.model, base) for one in (a, b)]
    total = score_text(a.score - b.score, a.model, base, signed=True)
    rows.append(Row(("score", *[""] * (len(columns) - 2), *scores, total), is_total=True))
    lead_column = Quantity("A − B", "How much more the row adds to A's score than to B's.")
    return ExplanationTable((_TERM, *columns, lead_column), tuple(rows))


def difference_summary(a: Explanation, b: Explanation) -> str:
    """One sentence on why A, the higher of the two, is above B."""
    if a.score == b.score:
        return "A and B have the same score, so their paths decide the order."
    first, second = max(_aligned((a, b)), key=_lead)
    if not isinstance(first, TermScore) or not isinstance(second, TermScore):
        label = _label(_any_of((first, second)))
        return f"A is above B mainly for the row “{label}”."
    if not is_held(first) and not is_held(second) and first.gain <= 0:
        return f"A is above B mainly because it is marked down less for lacking “{first.word}”."
    return (
        f"A is above B mainly for “{first.word}”: in A it is {where_held(a, first)}; "
        f"in B it is {where_held(b, second)}."
    )


def methods_table(
    explanations: Sequence[Explanation], labels: Sequence[str], base: LogBase
) -> ExplanationTable:
    """One document under several models: each part's probability and contribution."""
    shown = [
        (key, at)
        for key in ("p_document", "contribution")
        for at, one in enumerate(explanations)
        if key == "contribution" or key in one.layout.columns
    ]
    columns = [
        Quantity(
            f"{QUANTITIES[key].symbol} {labels[at]}",
            f"{explanations[at].model}: {quantities_of(explanations[at])[key].help}",
        )
        for key, at in shown
    ]
    rows = []
    for parts in _aligned(explanations):
        part = _any_of(parts)
        tf = str(part.tf) if isinstance(part, TermScore) else ""
        blank = NOT_APPLICABLE if tf else ""
        cells = [_cells(explanations[at], parts[at], [key], base, blank)[0] for key, at in shown]
        rows.append(Row((_label(part), tf, *cells), _stem(part)))
    blanks = [""] * (1 + len(shown) - len(explanations))
    scores = [score_text(one.score, one.model, base) for one in explanations]
    ranks = [str(one.rank or NOT_APPLICABLE) for one in explanations]
    rows.append(Row(("score", *blanks, *scores), is_total=True))
    rows.append(Row(("rank", *blanks, *ranks), is_total=True))
    return ExplanationTable((_TERM, QUANTITIES["tf"], *columns), tuple(rows))


def _aligned(explanations: Sequence[Explanation]) -> list[list[_Part | None]]:
    """A row for each term, then for each extra, with ``None`` where an explanation lacks it."""
    rows: dict[tuple[bool, str, int], list[_Part | None]] = {}
    for column, explanation in enumerate(explanations):
        repeats: Counter[str] = Counter()
        parts: list[_Part] = [*explanation.terms, *explanation.extras]
        for part in parts:
            name = _stem(part) or _label(part)
            repeats[name] += 1
            key = isinstance(part, Extra), name, repeats[name]
            rows.setdefault(key, [None] * len(explanations))[column] = part
    return [rows[key] for key in sorted(rows, key=lambda key: key[0])]


def _any_of(parts: Sequence[_Part | None]) -> _Part:
    return next(part for part in parts if part is not None)


def _label(part: _Part) -> str:
    return part.label if isinstance(part, Extra) else "+ " * part.is_added + part.word


def _stem(part: _Part) -> str | None:
    return part.term if isinstance(part, TermScore) else None


def _cells(
    explanation: Explanation, part: _Part | None, keys: Sequence[str], base: LogBase, blank: str
) -> list[str]:
    if part is None:
        return [""] * len(keys)
    numbers, quantities = numbers_of(explanation, part, base), quantities_of(explanation)

    def cell(key: str) -> str:
        if key in ("contribution", "gain"):
            return score_text(numbers[key], explanation.model)
        return fixed(numbers[key]) if quantities[key].logarithmic else significant(numbers[key], 3)

    return [cell(key) if key in numbers else blank for key in keys]


def _lead(pair: Sequence[_Part | None]) -> float:
    first, second = (0.0 if part is None else part.contribution for part in pair)
    # Two impossible words are level, though −∞ less −∞ is undefined.
    return 0.0 if first == second else first - second


def _bars(values: Sequence[float]) -> list[float]:
    longest = max((abs(value) for value in values if math.isfinite(value)), default=0) or 1
    return [max(-1, min(1, value / longest)) for value in values]
