"""The table of models. The picker, the sliders, ``--model`` and the tests all read it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from lmdesk.ranking import smoothers
from lmdesk.ranking.bm25 import Bm25
from lmdesk.ranking.likelihood import QueryLikelihood
from lmdesk.ranking.model import Model
from lmdesk.ranking.parameters import AUTO, Parameter, Scale

__all__ = ["DEFAULT_MODEL", "MODELS", "Model"]

DEFAULT_MODEL = "auto"


def _fraction(name: str, symbol: str, default: float, help: str, scale: Scale) -> Parameter:
    return Parameter(name, symbol, default, help, scale, maximum=1)


_ALPHA = Parameter(
    "alpha", "α", 0.1, "The count added to every word.", Scale(0.0001, 10, logarithmic=True)
)
_LAMBDA = Parameter(
    "lambda",
    "λ",
    0.3,
    "The weight of the document. Lucene and Indri give this name to the folder's weight, 1 − λ.",
    Scale(0.01, 0.99),
    maximum=1,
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
_DELTA = _fraction(
    "delta", "δ", 0.7, "The count taken from each word and given to the folder.", Scale(0.01, 0.99)
)
_NOISE = _fraction(
    "noise",
    "noise",
    0.5,
    "The share of a query that is taken to be filler, not about the document.",
    Scale(0, 0.99),
)
_BACKGROUND = Parameter(
    "background",
    "background",
    "cf",
    "What P(w|C) counts: every occurrence of a word (cf), or the documents that hold it (df).",
    choices=("cf", "df"),
    secondary=True,
)
_NAME_WEIGHT = Parameter(
    "name_weight",
    "ν",
    0,
    "The weight of the file's name and title.",
    Scale(0, 0.9),
    maximum=1,
    secondary=True,
    meaning="name",
)
_COMPOUNDS = Parameter(
    "compounds",
    "compounds",
    "true",
    "Words that are typed joined, such as I-9 or max_count, also count together as one term.",
    choices=("true", "false"),
    secondary=True,
)
_K1 = Parameter("k1", "k₁", 1.2, "How long repeats of a word keep adding.", Scale(0, 4))
_B = _fraction("b", "b", 0.75, "How much a long document is marked down.", Scale(0, 1))


def _smoothed(
    name: str,
    title: str,
    summary: str,
    smoother: type[smoothers.Smoother],
    *own: Parameter,
    recommended: bool = False,
) -> Model:
    parameters = (*own, _BACKGROUND, _NAME_WEIGHT)
    bind = partial(QueryLikelihood, smoother)
    return Model(name, title, "smoothing", summary, parameters, bind, recommended)


_TABLE = (
    Model(
        "auto",
        "Automatic",
        "smoothing",
        "Two-stage smoothing fitted to the folder, with file names counted. Use it to find things.",
        (
            replace(_MU, default=AUTO),
            _NOISE,
            replace(_BACKGROUND, default="df"),
            replace(_NAME_WEIGHT, default=0.2),
            _COMPOUNDS,
        ),
        partial(QueryLikelihood, smoothers.TwoStage),
        recommended=True,
    ),
    _smoothed(
        "dirichlet",
        "Dirichlet",
        "Smooths short documents more than long ones. Good for a few keywords.",
        smoothers.Dirichlet,
        _MU,
        recommended=True,
    ),
    _smoothed(
        "jm",
        "Jelinek-Mercer",
        "Mixes every document with the folder in the same ratio. Good for long queries.",
        smoothers.JelinekMercer,
        _LAMBDA,
        recommended=True,
    ),
    _smoothed(
        "two-stage",
        "Two-stage",
        "Dirichlet for the document, then a fixed mix for the filler words of the query.",
        smoothers.TwoStage,
        replace(_MU, default=AUTO),
        _NOISE,
    ),
    _smoothed(
        "absolute",
        "Absolute discounting",
        "Takes the same amount from every count, so varied documents are smoothed more.",
        smoothers.AbsoluteDiscounting,
        _DELTA,
    ),
    _smoothed(
        "witten-bell",
        "Witten-Bell",
        "Smooths by how often the document brings in a new word. Nothing to tune.",
        smoothers.WittenBell,
    ),
    _smoothed(
        "lidstone",
        "Lidstone",
        "Adds α to every count. It cannot tell a rare word from a common one.",
        smoothers.Lidstone,
        _ALPHA,
    ),
    _smoothed(
        "laplace",
        "Laplace",
        "Adds one to every count: the simplest smoothing, and far too much of it.",
        smoothers.Laplace,
    ),
    _smoothed(
        "mle",
        "Maximum likelihood",
        "No smoothing: one missing word makes a document impossible.",
        smoothers.MaximumLikelihood,
    ),
    Model(
        "bm25",
        "BM25",
        "classical",
        "The ranking of Lucene and most search engines, as a baseline.",
        (_K1, _B),
        Bm25,
        recommended=True,
    ),
)
MODELS: Mapping[str, Model] = {model.name: model for model in _TABLE}
