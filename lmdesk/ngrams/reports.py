"""Each result as a table with a plain summary, the same in the window, the terminal and a CSV."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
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
_LARGEST_DENOMINATOR = 1000
# Perplexities that are closer than this share differ by the luck of the split.
_TIE = 0.01


class Base(Protocol):
    """The base in which logarithms are shown."""

    @property
    def function(self) -> str: ...

    def convert(self, natural: float) -> float: ...


def _number(value: float | None) -> str:
    if value is None:
        return NOT_APPLICABLE
    if value == math.inf:
        return "∞"
    if value >= 1000:
        return f"{value:,.0f}" if value < 10**12 else f"{value:.3g}"
    return significant(value, 3)


class ReportColumn(NamedTuple):
    """A column of a table. ``show`` writes a value for people. A column of text has ``str``."""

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
    summary = _sentence_summary(score, unit, symbol, base)
    if any(step.plain_probability is not None for step in score.tokens):
        help_ = f"Good-Turing by hand: (r+1)·N(r+1)/N(r)/N, or N(1)/N for all new {unit} together."
        columns.insert(2, ReportColumn("plain P", help_))
        for row, step in zip(rows, score.tokens, strict=True):
            row.insert(2, step.plain_probability)
        summary += (
            " Plain P is Good-Turing by hand. It has no estimate where N(r+1) is 0, so the model "
            "uses Katz's discounts, and it counts the ends of sentences too."
        )
    if any(not step.known and step.probability for step in score.tokens):
        summary += (
            f" Good-Turing gives a {noun} that is not in the text the share of all new {unit}, and "
            f"the other estimators one {noun}'s share, so do not compare them on this sentence."
        )
    return Report(summary, columns, rows)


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
            f"The share of the scored {unit} that get probability 0 at the highest order. "
            "One is enough to make the perplexity infinite.",
            lambda share: f"{_number(100 * share)} %",
        ),
    ]
    rows: list[list[str | float | None]] = [
        [
            parse_estimator(name).label,
            *(trial.perplexity for trial in trials),
            trials[-1].impossible / found.scored_tokens,
        ]
        for name, trials in by_estimator.items()
    ]
    summary = (
        f"Each model is counted from {found.training_tokens:,} {unit} and sentence ends, and "
        f"tried on {found.held_out_tokens:,} from every tenth sentence. "
    )
    if found.unknown_tokens:
        summary += (
            f"Unknown {unit}, {found.unknown_tokens:,} of those, are not scored, and every model "
            f"is scaled to add up to 1 over the known {unit}, so all are on equal terms. "
        )
    return Report(f"{summary}Lower is better.{_verdict(found)}", columns, rows)


def _verdict(found: Perplexities) -> str:
    finite = {
        one: one.perplexity for one in found.results if one.perplexity and one.perplexity < math.inf
    }
    if not finite:
        return ""
    best = min(finite, key=finite.__getitem__)
    is_close = any(
        one.estimator != best.estimator and perplexity < finite[best] * (1 + _TIE)
        for one, perplexity in finite.items()
    )
    outcome = f"is lowest, by less than {100 * _TIE:.0f} %" if is_close else "wins"
    return f" {parse_estimator(best.estimator).title} at order {best.order} {outcome}."


def counts_table(found: CountOfCounts, unit: Unit, order: int) -> Report:
    things = unit if order == 1 else f"runs of {order} {unit}"
    columns = {
        "r": ReportColumn("r", "A count: how often something was seen."),
        "n": ReportColumn("N(r)", f"How many different {things} were seen r times."),
        "good_turing": ReportColumn(
            "plain r*",
            "Good-Turing by hand: the count to expect in as much new text, (r+1)·N(r+1)/N(r).",
        ),
        "katz": ReportColumn(
            "Katz r*",
            "The count as the n-gram estimator good-turing takes it. Only counts up to 5 are "
            f"lowered, and by {DISCOUNT} where N(r) gives no discount between 0 and 1.",
        ),
        "simple_good_turing": ReportColumn(
            "Simple r*",
            "Simple Good-Turing, which reads N(r) off a fitted line, kept between r/10 and "
            "r − 0.1. The ranking model good-turing does this to the counts of terms in documents.",
        ),
        "held_out": ReportColumn(
            "held-out", "The count that is really found in sentences that were kept aside."
        ),
        "discounted": ReportColumn(
            f"r − {DISCOUNT}", "The count less a fixed discount; the unseen share what is freed."
        ),
        "probability": ReportColumn("plain P", f"For one of them: plain r* / {found.total:,}."),
        "katz_probability": ReportColumn(
            "Katz P", f"Katz r* / {found.total_with_marks:,}, the total with sentence marks."
        ),
    }
    rows = [[getattr(row, name) for name in columns] for row in found.rows]
    return Report(_counts_summary(found, things), list(columns.values()), rows)


def _counts_summary(found: CountOfCounts, things: str) -> str:
    once, twice = found.rows[1:3]
    text = (
        f"The text has {found.total:,} {things}, {found.distinct:,} of them different. By plain "
        f"Good-Turing, the next is a new one with probability {once.n:,}/{found.total:,} = "
        f"{_number(found.unseen_probability)}"
    )
    if once.probability:
        exact = Fraction(2 * twice.n, once.n * found.total)
        fraction = f"{exact} = " if 1 < exact.denominator <= _LARGEST_DENOMINATOR else ""
        text += f", and each one that was seen once has {fraction}{_number(once.probability)}"
    return (
        f"{text}. No model can use that as it is: where N(r+1) is 0, as it is for the commonest, "
        "the formula makes what was seen impossible. So the n-gram models use Katz's r*, which "
        f"also counts sentence marks and leaves {_number(found.katz_unseen_probability)} for new "
        "ones. Ranking by Good-Turing uses the Simple r*, from a line fitted to N(r)."
    )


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
