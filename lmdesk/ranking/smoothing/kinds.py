"""The kinds of smoothing, with their keys. Each is a model, and a choice of ``smoothing=``."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from lmdesk.ranking.base.parameters import AUTO, Parameter, Scale, Value, count, fraction
from lmdesk.ranking.smoothing import smoothers
from lmdesk.ranking.smoothing.neighbours import SEARCHED_SIZES
from lmdesk.ranking.smoothing.reestimation import GOOD_TURING, HELD_OUT
from lmdesk.store.caches import Recipe


class Smoothing(NamedTuple):
    """A smoother's fields are filled from ``keys``, or from the cache that ``fitted_by`` names.

    One that ``borrows`` first mixes each document's counts with those of its neighbours.
    """

    name: str
    title: str
    summary: str
    smoother: type[smoothers.Smoother]
    keys: tuple[Parameter, ...] = ()
    fitted_by: Callable[[Mapping[str, Value]], Recipe] | None = None
    borrows: bool = False


_ALPHA = Parameter(
    "alpha", "α", 0.1, "The count added to every word.", Scale(0.0001, 10, logarithmic=True)
)
_LAMBDA = fraction(
    "lambda",
    "λ",
    0.3,
    "The weight of the document. Lucene and Indri give this name to the folder's weight, 1 − λ.",
    scale=Scale(0.01, 0.99),
    meaning="document weight",
)
_MU = Parameter(
    "mu",
    "μ",
    1000,
    "How many words of the folder are mixed into each document; auto estimates it from the folder.",
    Scale(1, 20_000, logarithmic=True),
    choices=(AUTO,),
)
_DELTA = fraction(
    "delta",
    "δ",
    0.7,
    "The count taken from each word and given to the folder.",
    scale=Scale(0.01, 0.99),
)
_NOISE = fraction(
    "noise",
    "noise",
    0.5,
    "The share of a query that is taken to be filler; auto fits it to each query.",
    scale=Scale(0, 0.99),
    choices=(AUTO,),
)
_FOLDS = count(
    "folds",
    2,
    "How many parts each document is cut into. Each is held out in turn.",
    Scale(2, 10),
    20,
    secondary=True,
)
_K = count(
    "k",
    20,
    "How many similar documents lend their words.",
    Scale(1, SEARCHED_SIZES[0]),
    SEARCHED_SIZES[-1],
)
_OWN = fraction(
    "own", "own", 0.6, "The weight of a document's own counts, against its neighbours'."
)
BACKOFF = Parameter(
    "backoff",
    "back-off",
    "false",
    "A word that the document holds keeps only its discounted count; the others share the rest.",
    choices=("false", "true"),
    secondary=True,
)
BACKGROUND = Parameter(
    "background",
    "background",
    "cf",
    "What P(w|C) counts: every occurrence of a word (cf), or the documents that hold it (df).",
    choices=("cf", "df"),
    secondary=True,
)
NAME_WEIGHT = fraction(
    "name_weight",
    "ν",
    0,
    "The weight of the file's name and title.",
    scale=Scale(0, 0.9),
    secondary=True,
    meaning="name",
)
_TWO_STAGES = (replace(_MU, default=AUTO), _NOISE)

_TABLE = (
    Smoothing(
        "dirichlet",
        "Dirichlet",
        "Smooths short documents more than long ones. Good for a few keywords.",
        smoothers.Dirichlet,
        (_MU, BACKOFF),
    ),
    Smoothing(
        "jm",
        "Jelinek-Mercer",
        "Mixes every document with the folder in the same ratio. Good for long queries.",
        smoothers.JelinekMercer,
        (_LAMBDA, BACKOFF),
    ),
    Smoothing(
        "two-stage",
        "Two-stage",
        "Dirichlet for the document, then a mix for the filler words. Suits any length of query.",
        smoothers.TwoStage,
        _TWO_STAGES,
    ),
    Smoothing(
        "neighbours",
        "Neighbours",
        "Borrows words from similar documents. Finds files that put it in other words.",
        smoothers.TwoStage,
        (_K, _OWN, *(replace(key, secondary=True) for key in _TWO_STAGES)),
        borrows=True,
    ),
    Smoothing(
        "absolute",
        "Absolute discounting",
        "Takes the same amount from every count, so varied documents are smoothed more.",
        smoothers.AbsoluteDiscounting,
        (_DELTA, BACKOFF),
    ),
    Smoothing(
        "witten-bell",
        "Witten-Bell",
        "Smooths by how often the document brings in a new word. Nothing to tune.",
        smoothers.WittenBell,
    ),
    Smoothing(
        "good-turing",
        "Good-Turing",
        "Discounts each count by how rare the next one is. Nothing to tune.",
        smoothers.Reestimated,
        (BACKOFF,),
        lambda values: GOOD_TURING.of(),
    ),
    Smoothing(
        "held-out",
        "Held-out",
        "Learns the discounts from how well first halves of documents predict second halves.",
        smoothers.Reestimated,
        (BACKOFF,),
        lambda values: HELD_OUT.of(2, 1),
    ),
    Smoothing(
        "deleted",
        "Deleted estimation",
        "Held-out estimation with each part held out in turn. Steadier on a small folder.",
        smoothers.Reestimated,
        (_FOLDS, BACKOFF),
        lambda values: HELD_OUT.of(int(values["folds"]), int(values["folds"])),
    ),
    Smoothing(
        "lidstone",
        "Lidstone",
        "Adds α to every count. It cannot tell a rare word from a common one.",
        smoothers.Lidstone,
        (_ALPHA,),
    ),
    Smoothing(
        "laplace",
        "Laplace",
        "Adds one to every count: the simplest smoothing, and far too much of it.",
        smoothers.Laplace,
    ),
    Smoothing(
        "mle",
        "Maximum likelihood",
        "No smoothing: one missing word makes a document impossible.",
        smoothers.MaximumLikelihood,
    ),
)
SMOOTHINGS: Mapping[str, Smoothing] = {one.name: one for one in _TABLE}
