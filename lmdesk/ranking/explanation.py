"""A score taken apart. The contributions of terms and extras add up to it under every model."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class TermScore:
    """One query term in one document. What does not apply to the model is ``None``.

    ``term`` is the stem and ``word`` what was typed. ``gain`` is how much lower the score would be
    if this document, at the same length, did not hold the term. ``details`` has the model's own
    numbers, such as ``idf``.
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


@dataclass(frozen=True)
class Extra:
    """A part of the score that belongs to no term."""

    label: str
    contribution: float


@dataclass(frozen=True)
class Layout:
    """How a model's explanation reads. Names in braces, and ``columns``, are quantities."""

    columns: tuple[str, ...]
    subject: str
    formula: str
    summand: str


@dataclass(frozen=True)
class Breakdown:
    """What a model says of one document. ``constants`` are the numbers that all terms share."""

    terms: tuple[TermScore, ...]
    extras: tuple[Extra, ...]
    constants: Mapping[str, float]
    layout: Layout


@dataclass(frozen=True)
class Explanation(Breakdown):
    """``rank`` is among ``total`` retrieved documents, or ``None`` if this is not one of them.

    ``stands_for`` has the commonest words that each prefix or fuzzy word found. A document
    ``is_ruled_out`` if the query's syntax keeps it from being a hit, whatever it scores.
    """

    id: str
    path: str
    title: str
    model: str
    score: float
    rank: int | None
    total: int
    stop_words: tuple[str, ...]
    snippet: str
    place: str | None
    stands_for: Mapping[str, tuple[str, ...]]
    is_ruled_out: bool
