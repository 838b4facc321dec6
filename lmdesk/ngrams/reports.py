"""Each result as a table with a plain summary, the same in the window, the terminal and a CSV."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from lmdesk.display import NOT_APPLICABLE, fixed, significant
from lmdesk.ngrams.corpus import Unit
from lmdesk.ngrams.count_of_counts import CountOfCounts
from lmdesk.ngrams.distinctive import Divergence
from lmdesk.ngrams.estimators import DISCOUNT, parse_estimator
from lmdesk.ngrams.perplexity import Perplexities
from lmdesk.ngrams.scripts import joined
from lmdesk.ngrams.sentence import END_MARK, SentenceScore, Step

_VISIBLE_SPACE = "␣"


class Base(Protocol):
    """The base in which logarithms are shown."""

    @property
    def function(self) -> str: ...

    def convert(self, natural: float) -> float: ...


def _number(value: float | None) -> str:
    if value is None:
        return NOT_APPLICABLE
    if 1000 <= value < 10**12:
        return f"{value:,.0f}"
    return "∞" if value == math.inf else f"{value:.3g}" if value >= 1000 else significant(value, 3)


class ReportColumn(NamedTuple):
    """``show`` writes a value for people. A column of text has ``str``."""

    title: str
    help: str
    show: Callable[[Any], str] = _number


@dataclass(frozen=True)
class Report:
    summary: str
    columns: Sequence[ReportColumn]
    rows: Sequence[Sequence[str | float | None]]

    @property
    def cells(self) -> list[list[str]]:
        return [
            [column.show(value) for column, value in zip(self.columns, row, strict=True)]
            for row in self.rows
        ]


def order_name(order: int) -> str:
    return f"order {order}" if order else "uniform"


def sentence_table(score: SentenceScore, unit: Unit, order: int, base: Base) -> Report:
    """The columns of the orders come last, the highest first."""
    noun, orders = unit[:-1], range(order, -1, -1)
    symbol = "score" if score.perplexity is None else "P"
    columns = [
        ReportColumn(noun, f"{END_MARK} is the end of the sentence, which is predicted too.", str),
        ReportColumn(
            "longest match",
            f"The longest run of {unit} ending here that is in the text, and how often this "
            f"{noun} followed there out of all the times that anything did. <s> is the start.",
            str,
        ),
        ReportColumn(symbol, f"How likely this {noun} is here: the sum of what the orders give."),
        ReportColumn(
            f"{base.function} {symbol}", "Its logarithm. These add up to the sentence's.", fixed
        ),
        *(ReportColumn(order_name(n), _order_help(n, noun)) for n in orders),
    ]
    rows: list[list[str | float | None]] = []
    for step in score.tokens:
        parts = {part.order: part.contribution for part in step.orders}
        token, log = step.token.replace(" ", _VISIBLE_SPACE), base.convert(step.log_probability)
        rows.append([token, _match(step, unit), step.probability, log, *map(parts.get, orders)])
    return Report(_sentence_summary(score, unit, symbol, base), columns, rows)


def _order_help(order: int, noun: str) -> str:
    if not order:
        return f"What is given by spreading the remainder evenly over every {noun}, known or not."
    known = {1: f"how common the {noun} is anywhere", 2: f"the one {noun} before"}
    return f"What is given by looking at {known.get(order, f'the {order - 1} {noun}s before')}."


def _match(step: Step, unit: Unit) -> str:
    seen = next((part for part in step.orders if part.count), None)
    if seen is None:
        return "not in the text"
    run = [*step.context, step.token][-seen.order :]
    written = joined(run) if unit == "words" else "".join(run).replace(" ", _VISIBLE_SPACE)
    return f"{written}: {seen.count:,} of {seen.context_count:,}"


def _sentence_summary(score: SentenceScore, unit: Unit, symbol: str, base: Base) -> str:
    if impossible := next((step for step in score.tokens if not step.probability), None):
        what = "an end" if impossible.token == END_MARK else f"“{impossible.token}”"
        return f"{symbol} = 0: this model holds {what} to be impossible where it stands."
    power, fraction = divmod(score.log_probability / math.log(10), 1)
    value = f"{10**fraction:.2f}e{power:.0f}" if power < -4 else _number(score.probability)
    log = fixed(base.convert(score.log_probability))
    text = f"{symbol} = {value}, {base.function} {symbol} = {log}."
    if score.perplexity is None:
        return f"{text} These scores do not add up to 1, so they are not probabilities."
    return (
        f"{text} The perplexity is {_number(score.perplexity)}: at each step the model is as "
        f"unsure as if it chose among that many {unit}."
    )


def perplexity_table(found: Perplexities, unit: Unit) -> Report:
    orders = sorted({trial.order for trial in found.results})
    by_estimator = {
        name: [trial for trial in found.results if trial.estimator == name]
        for name in dict.fromkeys(trial.estimator for trial in found.results)
    }
    columns = [
        ReportColumn("estimator", "A way of giving some probability to what was never seen.", str),
        *(
            ReportColumn(order_name(n), f"Perplexity with runs of up to {n}; lower is better.")
            for n in orders
        ),
        ReportColumn(
            "impossible",
            f"The share of held-out {unit} that get probability 0 at the highest order. "
            "One is enough to make the perplexity infinite.",
            lambda share: f"{_number(100 * share)} %",
        ),
    ]
    rows: list[list[str | float | None]] = [
        [
            parse_estimator(name).label,
            *(trial.perplexity for trial in trials),
            trials[-1].impossible / found.held_out_tokens,
        ]
        for name, trials in by_estimator.items()
    ]
    summary = (
        f"Each model is counted from {found.training_tokens:,} {unit} and sentence ends, and "
        f"tried on {found.held_out_tokens:,} from every tenth sentence, of which "
        f"{found.unknown_tokens:,} are new to it. Lower is better."
    )
    finite = [one for one in found.results if one.perplexity and one.perplexity < math.inf]
    if finite:
        best = min(finite, key=lambda trial: trial.perplexity or 0)
        summary += f" {parse_estimator(best.estimator).title} at order {best.order} wins."
    return Report(summary, columns, rows)


def counts_table(found: CountOfCounts, unit: Unit, order: int) -> Report:
    things = unit if order == 1 else f"runs of {order} {unit}"
    columns = [
        ReportColumn("r", "A count: how often something was seen."),
        ReportColumn("N(r)", f"How many different {things} were seen r times."),
        ReportColumn("Good-Turing", "The count to expect in as much new text: (r+1)·N(r+1)/N(r)."),
        ReportColumn(
            "held-out", "The count that is really found in sentences that were kept aside."
        ),
        ReportColumn(
            f"r − {DISCOUNT}", "The count less a fixed discount; the unseen share what is freed."
        ),
        ReportColumn("P", "Good-Turing's probability for one of them."),
    ]
    summary = (
        f"The text has {found.total:,} {things}, {found.distinct:,} of them different. By "
        f"Good-Turing, the next is a new one with probability {_number(found.unseen_probability)}."
    )
    return Report(summary, columns, [list(vars(row).values()) for row in found.rows])


def divergence_table(found: Divergence, base: Base) -> Report:
    columns = [
        ReportColumn("word", "A word that this document uses more than the folder does.", str),
        ReportColumn("count", "How often it is in this document."),
        ReportColumn("P(w|d)", "Its share of this document's words."),
        ReportColumn("P(w|C)", "Its share of the whole folder's words."),
        ReportColumn(
            "part of KL",
            f"What it adds to the divergence: P(w|d)·{base.function}(P(w|d)/P(w|C)).",
            lambda value: fixed(value, 4),
        ),
    ]
    rows: list[list[str | float | None]] = [
        [one.word, one.count, one.p_document, one.p_folder, base.convert(one.contribution)]
        for one in found.words
    ]
    summary = (
        f"The KL divergence of this document from the folder is {fixed(base.convert(found.kl))} "
        f"({base.function}); 0 would mean that both use every word equally often."
    )
    if rows:
        summary += f" These words make up {fixed(base.convert(found.kl - found.rest))} of it."
    return Report(summary, columns, rows)
