"""The classical models, with their keys."""

from dataclasses import replace

from lmdesk.ranking.base.definition import Model, late
from lmdesk.ranking.base.members import members_parameter
from lmdesk.ranking.base.parameters import Parameter, Scale, count, fraction
from lmdesk.ranking.classical.latent_space import DECOMPOSED_RANKS
from lmdesk.ranking.classical.smart import smart_keys
from lmdesk.ranking.feedback.sources import DOCS, TERMS, WITHOUT

_FAMILY = "classical"
_K1 = Parameter("k1", "k₁", 1.2, "How long repeats of a word keep adding.", Scale(0, 4))
_B = fraction("b", "b", 0.75, "How much a long document is marked down.")
_NAME_BOOST = Parameter(
    "name_boost",
    "name",
    2,
    "How many words of the body a word of the file's name or title is worth.",
    Scale(0, 10),
)
_NAME_B = fraction(
    "name_b", "b (name)", 0.5, "How much a long name is marked down.", secondary=True
)
_ADDED_WEIGHT = fraction(
    "added_weight", "weight", 0.2, "The weight of an added term, against 1 for a typed one."
)
_BAYES_ALPHA = Parameter(
    "alpha",
    "α",
    0.5,
    "Added to the number of marked documents with each word, and to the number without it.",
    Scale(0, 2),
)
_RANK = count(
    "rank",
    200,
    "How many topics are kept. Fewer blur more words together.",
    Scale(1, DECOMPOSED_RANKS[0], logarithmic=True),
    DECOMPOSED_RANKS[-1],
)
_FUSION_K = Parameter(
    "k",
    "k",
    60,
    "Added to each rank. The smaller it is, the more the first ranks count.",
    Scale(1, 1000, logarithmic=True),
)


CLASSICAL_MODELS = (
    Model(
        "bm25",
        "BM25",
        _FAMILY,
        "The ranking of Lucene and most search engines, as a baseline.",
        (_K1, _B),
        late("classical.bm25", "Bm25"),
        recommended=True,
    ),
    Model(
        "bm25f",
        "BM25F",
        _FAMILY,
        "BM25 over the file's name and title as well as its text. Good for finding a known file.",
        (_K1, _B, _NAME_BOOST, _NAME_B),
        late("classical.bm25", "Bm25f"),
    ),
    Model(
        "bm25-prf",
        "BM25 with feedback",
        _FAMILY,
        "BM25 again, with telling words from its best or marked hits. Good for finding more.",
        (
            DOCS,
            replace(TERMS, default=20),
            _ADDED_WEIGHT,
            *(replace(key, secondary=True) for key in (_K1, _B)),
            WITHOUT,
        ),
        late("feedback.bm25_prf", "Bm25Feedback"),
        uses_marks=True,
    ),
    Model(
        "two-poisson",
        "Two-Poisson",
        _FAMILY,
        "BM25 with no regard for length. For documents that are all about as long.",
        (_K1,),
        late("classical.bm25", "TwoPoisson"),
    ),
    Model(
        "tfidf",
        "tf-idf",
        _FAMILY,
        "The vector-space model in any SMART weighting. Good when the query is a whole text.",
        smart_keys({}),
        late("classical.whole_vectors", "bind_vector_space"),
        has_log_scores=False,
        parameters_for=smart_keys,
    ),
    Model(
        "lsi",
        "Latent semantics",
        _FAMILY,
        "Matches topics rather than words. For broad subjects, not for names or numbers.",
        (_RANK,),
        late("classical.lsi", "LatentSemantics"),
        has_log_scores=False,
    ),
    Model(
        "boolean",
        "Boolean",
        _FAMILY,
        "Every file that holds all the words, unranked. For when the list must be complete.",
        (),
        late("classical.boolean", "Boolean"),
        has_log_scores=False,
    ),
    Model(
        "binary",
        "Binary independence",
        _FAMILY,
        "Counts which words are present, not how often. It learns their worth from marked hits.",
        (),
        late("classical.binary", "BinaryIndependence"),
        uses_marks=True,
    ),
    Model(
        "bayes",
        "Bayes classifier",
        _FAMILY,
        "Sorts files into relevant and not, by your marks.",
        (replace(TERMS, default=30), _BAYES_ALPHA, WITHOUT),
        late("feedback.bayes", "Bayes"),
        uses_marks=True,
        needs="It needs a hit that is marked relevant for the query.",
    ),
    Model(
        "rrf",
        "Rank fusion",
        _FAMILY,
        "Merges the rankings of other models. For when each finds what the others miss.",
        (members_parameter("bm25+dirichlet", "The models whose rankings are merged."), _FUSION_K),
        late("classical.fusion", "ReciprocalRankFusion"),
        has_log_scores=False,
    ),
)
