"""An explanation in words: the formula with its numbers, and one plain sentence."""

import math
from collections.abc import Mapping
from enum import Enum
from string import Formatter

from lmdesk.display import counted, fixed, listed, ordinal, significant
from lmdesk.ranking.explain.explanation import Explanation, Extra, TermScore
from lmdesk.ranking.explain.quantities import Quantity, quantities_of
from lmdesk.ranking.spec import parse_spec

_WORDS_SHOWN = 12


class LogBase(Enum):
    """The base in which logarithms are shown.

    Scores are natural logarithms. Another base only changes how they are shown.
    """

    E = "e"
    TWO = "2"
    TEN = "10"

    @property
    def function(self) -> str:
        return {"e": "ln", "2": "log₂", "10": "log₁₀"}[self.value]

    def convert(self, natural: float) -> float:
        return natural if self is LogBase.E else natural / math.log(int(self.value))

    def under(self, model: str) -> "LogBase":
        """The base for this spec's scores. A cosine, say, is the same in every base."""
        return self if parse_spec(model).model.has_log_scores else LogBase.E


def numbers_of(
    explanation: Explanation, part: TermScore | Extra, base: LogBase
) -> dict[str, float]:
    """Every quantity that applies to a term or an extra, in the chosen base."""
    quantities, base = quantities_of(explanation), base.under(explanation.model)
    shared = explanation.constants if isinstance(part, TermScore) else {}
    return {
        key: base.convert(value) if quantities[key].logarithmic else value
        for key, value in {**shared, **vars(part), **part.details}.items()
        if key in quantities and isinstance(value, int | float)
    }


def formula_lines(explanation: Explanation, base: LogBase) -> list[tuple[str, str]]:
    """Each formula in symbols and then in this document's numbers, as left and right sides."""
    layout, base = explanation.layout, base.under(explanation.model)
    symbols = {key: quantity.symbol for key, quantity in quantities_of(explanation).items()}
    subject = symbols.get(layout.subject, "")
    lines = [(subject, _fill(layout.formula, symbols, base))] if layout.formula else []
    summands = []
    for term in explanation.terms:
        if not term.in_folder:
            continue
        numbers = numbers_of(explanation, term, base)
        texts = {key: significant(value) for key, value in numbers.items()}
        if _can_fill(layout.formula, texts):
            label = (
                subject.replace("(w", f"({term.word}")
                if "(w" in subject
                else f"{subject}({term.word})"
            )
            lines.append((label, f"{_fill(layout.formula, texts, base)} = {texts[layout.subject]}"))
        if _can_fill(layout.summand, texts):
            summands.append(_fill(layout.summand, texts, base))
        elif term.contribution:
            summands.append(significant(numbers["contribution"]))
    summands += [
        score_text(one.contribution, explanation.model, base) for one in explanation.extras
    ]
    if layout.summand:
        is_of_terms = any(term.contribution for term in explanation.terms)
        extras = [f" + {extra.label}" for extra in explanation.extras if is_of_terms]
        lines.append(("score", f"Σ {_fill(layout.summand, symbols, base)}{''.join(extras)}"))
    if summands:
        total = f"{' + '.join(summands)} = {score_text(explanation.score, explanation.model, base)}"
        lines.append(("" if layout.summand else "score", total))
    return lines


def score_text(score: float, model: str, base: LogBase = LogBase.E, *, signed: bool = False) -> str:
    """A score or a part of one. Cosines and fused ranks differ only in their later decimals."""
    if parse_spec(model).model.has_log_scores:
        return fixed(base.convert(score), signed=signed)
    return fixed(score, 5, signed=signed)


def formula_symbols(explanation: Explanation) -> list[Quantity]:
    """The quantities that the formulas mention."""
    quantities = quantities_of(explanation)
    return [
        quantities[key] for key in _keys(explanation.layout.formula + explanation.layout.summand)
    ]


def _keys(template: str) -> list[str]:
    keys = dict.fromkeys(key for _, key, _, _ in Formatter().parse(template))
    return [key for key in keys if key and key != "log"]


def _can_fill(template: str, texts: Mapping[str, str]) -> bool:
    return bool(template) and all(key in texts for key in _keys(template))


def _fill(template: str, texts: Mapping[str, str], base: LogBase) -> str:
    return template.format_map({**texts, "log": base.function})


def is_held(term: TermScore) -> bool:
    return bool(term.tf or any(map(term.details.get, ("name_tf", "counted", "in_folders"))))


def summary(explanation: Explanation) -> str:
    """One sentence on why the document ranks where it does."""
    known = [term for term in explanation.terms if term.in_folder]
    helping = [term for term in known if is_held(term) or term.gain > 0]
    lacking = [term.word for term in known if not is_held(term) and not term.is_added]
    if explanation.is_ruled_out:
        return "Not retrieved: it fails a phrase, a required or excluded word, or a filter."
    if explanation.rank is None:
        if not explanation.terms:
            return "Not retrieved: the query has no words."
        if lacking:
            return f"Not retrieved: it does not hold {listed(lacking, 'or')}."
        unknown = [term.word for term in explanation.terms if not term.in_folder]
        if unknown:
            return f"Not retrieved: no file holds {listed(unknown, 'or')}."
        return "Not retrieved: it does not meet the query's conditions."
    place = f"Ranks {ordinal(explanation.rank)} of {explanation.total:,}"
    if explanation.reason:
        return f"{place}, {explanation.reason}."
    if not helping:
        return "It meets the query's conditions, and holds no word that is scored."
    if explanation.score == -math.inf:
        return f"{place}, among the last: {_why_impossible(known)}."
    best = max(helping, key=lambda term: (term.gain, term.tf))
    mainly = " mainly" if len(helping) > 1 else ""
    lacking = [word for word in lacking if word != best.word]
    ending = f"; it lacks {listed(lacking)}." if lacking else "."
    return f"{place},{mainly} for “{best.word}”, which is {where_held(explanation, best)}{ending}"


def _why_impossible(terms: list[TermScore]) -> str:
    missing = [one.word for one in terms if one.contribution == -math.inf and not one.tf]
    if missing:
        return f"it lacks {listed(missing)}, and without smoothing a missing word has probability 0"
    return "with these parameters one of its words has probability 0"


def query_notes(explanation: Explanation) -> list[str]:
    """The model's remarks, and what became of the words that are not rows of their own."""
    notes = [*filter(None, [explanation.unread]), *explanation.notes]
    for word, words in explanation.stands_for.items():
        if words:
            more = " and others" * (len(words) > _WORDS_SHOWN)
            notes.append(f"“{word}” stands for {', '.join(words[:_WORDS_SHOWN])}{more}.")
    if explanation.stop_words:
        notes.append(f"Left out as stop words: {listed(list(explanation.stop_words))}.")
    return notes


def where_held(explanation: Explanation, term: TermScore) -> str:
    places = ["in its name or title"] if term.details.get("name_tf") else []
    if term.tf and "length" in explanation.constants:
        places.append(f"{term.tf:,} of its {counted(int(explanation.constants['length']), 'word')}")
    elif term.tf:
        places.append(f"in it {counted(term.tf, 'time')}")
    elif term.details.get("counted"):
        places.append("in it in another form")
    if term.details.get("in_folders"):
        places.append("in the name of its folder")
    if not places and term.details.get("lent"):
        return "lent by similar documents"
    if not places and term.gain > 0 and "p_topics" in term.details:
        return "lent by its topics"
    return " and ".join(places) or ("implied by related words" if term.gain > 0 else "missing")
