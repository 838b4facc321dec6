"""An explanation in words: the formula with its numbers, and one plain sentence."""

import math
from collections.abc import Mapping
from enum import Enum
from string import Formatter

from lmdesk.display import counted, fixed, listed, ordinal, significant
from lmdesk.ranking.explanation import Explanation, TermScore
from lmdesk.ranking.quantities import QUANTITIES, Quantity

_WORDS_SHOWN = 12


class LogBase(Enum):
    """Scores are natural logarithms. Another base only changes how they are shown."""

    E = "e"
    TWO = "2"
    TEN = "10"

    @property
    def function(self) -> str:
        return {"e": "ln", "2": "log₂", "10": "log₁₀"}[self.value]

    def convert(self, natural: float) -> float:
        return natural if self is LogBase.E else natural / math.log(int(self.value))


def numbers_of(explanation: Explanation, term: TermScore, base: LogBase) -> dict[str, float]:
    """Every quantity that applies to a term, in the chosen base."""
    numbers = {**explanation.constants, **term.details, **vars(term)}
    return {
        key: base.convert(value) if QUANTITIES[key].logarithmic else value
        for key, value in numbers.items()
        if key in QUANTITIES and value is not None
    }


def formula_lines(explanation: Explanation, base: LogBase) -> list[tuple[str, str]]:
    """Each formula in symbols and then in this document's numbers, as left and right sides."""
    layout = explanation.layout
    symbols = {key: quantity.symbol for key, quantity in QUANTITIES.items()}
    subject = symbols[layout.subject]
    lines = [(subject, _fill(layout.formula, symbols, base))]
    summands = []
    for term in explanation.terms:
        if term.in_folder:
            numbers = numbers_of(explanation, term, base)
            texts = {key: significant(value) for key, value in numbers.items()}
            label = (
                subject.replace("w", term.word) if "(w" in subject else f"{subject}({term.word})"
            )
            lines.append((label, f"{_fill(layout.formula, texts, base)} = {texts[layout.subject]}"))
            summands.append(_fill(layout.summand, texts, base))
    summands += [fixed(base.convert(extra.contribution)) for extra in explanation.extras]
    lines.append(("score", f"Σ {_fill(layout.summand, symbols, base)}"))
    if summands:
        lines.append(("", f"{' + '.join(summands)} = {fixed(base.convert(explanation.score))}"))
    return lines


def formula_symbols(explanation: Explanation) -> list[Quantity]:
    """The quantities that the formulas mention."""
    templates = explanation.layout.formula + explanation.layout.summand
    keys = dict.fromkeys(key for _, key, _, _ in Formatter().parse(templates))
    return [QUANTITIES[key] for key in keys if key in QUANTITIES]


def _fill(template: str, texts: Mapping[str, str], base: LogBase) -> str:
    return template.format_map({**texts, "log": base.function})


def summary(explanation: Explanation) -> str:
    """One sentence on why the document ranks where it does."""
    known = [term for term in explanation.terms if term.in_folder]
    held = [term for term in known if term.tf or term.details.get("name_tf")]
    lacking = [term.word for term in known if term not in held]
    if explanation.is_ruled_out:
        return "Not retrieved: it fails a phrase, a required or excluded word, or a filter."
    if explanation.rank is not None and not held:
        return "It meets the query's conditions, and holds no word that is scored."
    if not explanation.terms:
        return "Not retrieved: the query has no words."
    if not known:
        return f"Not retrieved: no file holds {listed([t.word for t in explanation.terms], 'or')}."
    if explanation.rank is None:
        return f"Not retrieved: it does not hold {listed(lacking, 'or')}."
    place = f"Ranks {ordinal(explanation.rank)} of {explanation.total:,}"
    if explanation.score == -math.inf:
        impossible = [term.word for term in known if term.contribution == -math.inf]
        return (
            f"{place}, among the last: it lacks {listed(impossible)}, and without smoothing a "
            "missing word has probability 0."
        )
    best = max(held, key=lambda term: (term.gain, term.tf))
    mainly = " mainly" if len(held) > 1 else ""
    ending = f"; it lacks {listed(lacking)}." if lacking else "."
    return f"{place},{mainly} for “{best.word}”, which is {where_held(explanation, best)}{ending}"


def query_notes(explanation: Explanation) -> list[str]:
    """What became of the words that are not rows of their own."""
    notes = []
    for word, words in explanation.stands_for.items():
        if words:
            more = " and others" * (len(words) > _WORDS_SHOWN)
            notes.append(f"“{word}” stands for {', '.join(words[:_WORDS_SHOWN])}{more}.")
    if explanation.stop_words:
        notes.append(f"Left out as stop words: {listed(list(explanation.stop_words))}.")
    return notes


def where_held(explanation: Explanation, term: TermScore) -> str:
    places = ["in its name or title"] if term.details.get("name_tf") else []
    if term.tf:
        length = counted(int(explanation.constants["length"]), "word")
        places.append(f"{term.tf:,} of its {length}")
    return " and ".join(places) or "not in it"
