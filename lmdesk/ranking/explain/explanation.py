"""A score taken apart. The contributions of terms and extras add up to it under every model."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

LOG_LIKELIHOOD = "{weight}·{log} {p_document}"


class Quantity(NamedTuple):
    """A number that an explanation shows. A ``logarithmic`` one changes with the chosen base."""

    symbol: str
    help: str
    logarithmic: bool = False


@dataclass(frozen=True)
class TermScore:
    """One query term in one document. What does not apply to the model is ``None``.

    ``term`` is the stem and ``word`` what was typed. ``gain`` is how much lower the score would be
    if this document, at the same length, did not hold the term. ``details`` has the model's own
    numbers, such as ``idf``. A term ``is_added`` if the model brought it in, not the user.
    """

    term: str
    word: str
    weight: float
    tf: int = 0
    p_ml: float | None = None
    p_background: float | None = None
    p_document: float | None = None
    contribution: float = 0.0
    gain: float = 0.0
    in_folder: bool = True
    details: Mapping[str, float] = field(default_factory=dict)
    is_added: bool = False


@dataclass(frozen=True)
class Extra:
    """A part of the score that belongs to no term. ``details`` fill the columns of its row."""

    label: str
    contribution: float
    details: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Layout:
    """How a model's explanation reads. Names in braces, and ``columns``, are quantities.

    For each term, ``subject`` equals ``formula``, and ``summand`` is what it adds to the score.
    Any of the three may be empty. ``quantities`` are the model's own, beside the common ones.
    """

    columns: tuple[str, ...]
    subject: str = ""
    formula: str = ""
    summand: str = ""
    quantities: Mapping[str, Quantity] = field(default_factory=dict)


@dataclass(frozen=True)
class Breakdown:
    """What a model says of one document. ``constants`` are the numbers that all terms share.

    ``notes`` are whole sentences. ``reason`` ends the sentence "Ranks 2nd of 9, ..." where the
    term with the highest gain is not the reason.
    """

    terms: tuple[TermScore, ...]
    extras: tuple[Extra, ...]
    constants: Mapping[str, float]
    layout: Layout
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    reason: str = field(default="", kw_only=True)

    def with_formula(
        self, formula: str, columns: tuple[str, ...], quantities: Mapping[str, Quantity]
    ) -> Self:
        """For a model that works a word's probability out further, with more quantities."""
        known = {**self.layout.quantities, **quantities}
        layout = replace(self.layout, formula=formula, columns=columns, quantities=known)
        return replace(self, layout=layout)


@dataclass(frozen=True)
class Explanation(Breakdown):
    """A document's score, taken apart.

    ``rank`` is among ``total`` retrieved documents, or ``None`` if this is not one of them.
    ``stands_for`` has the commonest words that each prefix or fuzzy word found. A document
    ``is_ruled_out`` if the query's syntax keeps it from being a hit, whatever it scores.
    """

    id: str
    path: str
    title: str
    member: str
    model: str
    score: float
    rank: int | None
    total: int
    stop_words: tuple[str, ...]
    snippet: str
    place: str | None
    stands_for: Mapping[str, tuple[str, ...]]
    is_ruled_out: bool
    unread: str | None
