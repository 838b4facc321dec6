"""The language models, with their keys."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.definition import Model, late
from lmdesk.ranking.base.parameters import FreeText, Parameter, Scale, Value, count, fraction
from lmdesk.ranking.base.scorer import Scorer
from lmdesk.ranking.feedback.sources import DOCS, TERMS, WITHOUT
from lmdesk.ranking.priors.prior import prior_keys
from lmdesk.ranking.smoothing.kinds import BACKGROUND, BACKOFF, NAME_WEIGHT, SMOOTHINGS

_RECOMMENDED_SMOOTHINGS = ("dirichlet", "jm")

_SMOOTHING = Parameter(
    "smoothing",
    "smoothing",
    "dirichlet",
    "The document model. The keys of the model of that name then apply here too.",
    choices=tuple(SMOOTHINGS),
)
_QUERY_MU = Parameter(
    "query_mu",
    "μ (query)",
    0,
    "How many words of your search history are mixed into the query.",
    Scale(0, 20),
)
_REVERSE = Parameter(
    "reverse",
    "reverse",
    "false",
    "Measures KL(d‖q) in place of KL(q‖d): how well the smoothed query explains the document.",
    choices=("false", "true"),
)
_TOPICS = count(
    "topics",
    50,
    "How many topics are fitted to the folder. Each number is fitted once, and kept.",
    Scale(1, 100, logarithmic=True, stops=(1, 2, 5, 10, 20, 50, 100)),
    200,
)
_TOPIC_WEIGHT = fraction(
    "topic_weight", "weight", 0.1, "The weight of the topics, against the document's own counts."
)
ORIGINAL = fraction("original", "original", 0.5, "The weight of the query, against the feedback.")
_SELF = fraction("self", "self", 0.7, "The least chance that a word stands for itself.")
_TABLE = Parameter(
    "table",
    "word list",
    "",
    "A text file with synonyms or translations on each line. Without one, they are learned.",
    secondary=True,
    text=FreeText(
        "the path of a word list", lambda path: path and os.path.abspath(os.path.expanduser(path))
    ),
)
_N = count("n", 2, "The longest run of words that is counted.", Scale(2, 3), 3)
_CONTEXT = fraction(
    "context",
    "context",
    0.003,
    "The weight of what follows the words before, against the order below.",
    scale=Scale(0.0001, 0.9, logarithmic=True),
)
WINDOW = count("window", 8, "How many words a pair in any order may span.", Scale(2, 50), 100_000)
_GROUP_SIZE = replace(
    _N,
    help="With 3, three words in a row count too, in any order within the window, as pairs do.",
    secondary=True,
)
ADJACENT, NEARBY = (
    fraction(name, name, default, help, scale=Scale(0, 0.5), maximum=0.5)
    for name, default, help in (
        ("adjacent", 0.1, "The weight of pairs that stand as they were typed."),
        ("nearby", 0.05, "The weight of pairs within the window. Single words get what is left."),
    )
)
_SIZE = count(
    "size", 100, "The length of a passage, in words.", Scale(1, 1000, logarithmic=True), 1_000_000
)
FOCUS = fraction(
    "focus",
    "focus",
    0.2,
    "The weight of the passage, against its whole document.",
    scale=Scale(0, 0.99),
)


def _document_keys(smoothing: str, given: Mapping[str, Value]) -> tuple[Parameter, ...]:
    return (*SMOOTHINGS[smoothing].keys, BACKGROUND, NAME_WEIGHT, *prior_keys(given))


def _smoothed(name: str) -> Model:
    smoothing, keys = SMOOTHINGS[name], partial(_document_keys, name)
    bind = partial(late("language_models.likelihood", "QueryLikelihood"), smoothing=name)
    return Model(
        name,
        smoothing.title,
        "smoothing",
        smoothing.summary,
        keys({}),
        bind,
        name in _RECOMMENDED_SMOOTHINGS,
        parameters_for=keys,
    )


def _on_any_smoothing(
    name: str,
    title: str,
    summary: str,
    bind: Callable[[Collection, Mapping[str, Value]], Scorer],
    *own: Parameter,
    counts_alone: bool = False,
    uses_marks: bool = False,
) -> Model:
    """One that smooths ``counts_alone`` has no use for names, neighbours or back-off.

    Nor has one that is reversed, which smooths the query.
    """

    def keys(given: Mapping[str, Value]) -> tuple[Parameter, ...]:
        is_plain = counts_alone or given.get(_REVERSE.name) == "true"
        choices = tuple(one.name for one in SMOOTHINGS.values() if not (is_plain and one.borrows))
        unfit = (NAME_WEIGHT, BACKOFF) if is_plain else ()
        chosen = _document_keys(str(given.get("smoothing", _SMOOTHING.default)), given)
        return *own, replace(_SMOOTHING, choices=choices), *(k for k in chosen if k not in unfit)

    return Model(
        name,
        title,
        "language model",
        summary,
        keys({}),
        bind,
        uses_marks=uses_marks,
        parameters_for=keys,
    )


def _kl(collection: Collection, values: Mapping[str, Value]) -> Scorer:
    if values[_REVERSE.name] == "true":
        return late("language_models.reverse_kl", "ReverseKl")(collection, values)
    return late("language_models.kl", "KlScorer")(collection, values)


LANGUAGE_MODELS = (
    *map(_smoothed, SMOOTHINGS),
    _on_any_smoothing(
        "rm3",
        "Relevance model",
        "Adds words from the best hits, or from those you mark. Good for finding more of a kind.",
        late("feedback.relevance_model", "RelevanceModel"),
        DOCS,
        TERMS,
        ORIGINAL,
        replace(_QUERY_MU, secondary=True),
        WITHOUT,
        uses_marks=True,
    ),
    _on_any_smoothing(
        "skipgram",
        "Skip-gram",
        "Rewards words that stand together or close by. Good for names and set phrases.",
        late("language_models.skipgram", "Skipgram"),
        WINDOW,
        ADJACENT,
        NEARBY,
        _GROUP_SIZE,
    ),
    _on_any_smoothing(
        "ngram",
        "N-gram",
        "Predicts each word from those before it. Good for a sentence that you half remember.",
        late("language_models.ngram", "Ngram"),
        _N,
        _CONTEXT,
    ),
    _on_any_smoothing(
        "passage",
        "Best passage",
        "Ranks a file by its best stretch of words, and shows that. Good for long documents.",
        late("language_models.passage", "BestPassage"),
        _SIZE,
        FOCUS,
    ),
    _on_any_smoothing(
        "translation",
        "Translation",
        "Lets related words stand in for yours: learned, or from a synonym or bilingual list.",
        late("language_models.translation", "Translation"),
        _SELF,
        _TABLE,
        WITHOUT,
    ),
    _on_any_smoothing(
        "aspect",
        "Aspect model",
        "Mixes in topics that are fitted to the folder (pLSA), and names those that lend a word.",
        late("language_models.aspect", "AspectModel"),
        _TOPICS,
        _TOPIC_WEIGHT,
        counts_alone=True,
    ),
    _on_any_smoothing(
        "inference",
        "Inference network",
        "Combines AND, OR, NOT and weights as probabilities. For queries with operators.",
        late("language_models.inference", "InferenceNetwork"),
    ),
    _on_any_smoothing(
        "kl",
        "KL divergence",
        "Compares a model of the query with each document's. Can lean on your search history.",
        _kl,
        _REVERSE,
        _QUERY_MU,
    ),
    _on_any_smoothing(
        "bernoulli",
        "Multiple Bernoulli",
        "Also counts the words that the query lacks. The first language model, for study.",
        late("language_models.bernoulli", "BernoulliScorer"),
        counts_alone=True,
    ),
    _on_any_smoothing(
        "doc-likelihood",
        "Document likelihood",
        "The chance of the document given the query. Shows why that favours short files.",
        late("language_models.doc_likelihood", "DocumentLikelihood"),
        counts_alone=True,
    ),
    _on_any_smoothing(
        "likelihood-ratio",
        "Likelihood ratio",
        "Document likelihood against the folder's, which mends that. Best for long queries.",
        late("language_models.doc_likelihood", "LikelihoodRatio"),
        counts_alone=True,
    ),
)
