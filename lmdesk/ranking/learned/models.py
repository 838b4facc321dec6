"""The learned models' rows in the table of models."""

from collections.abc import Mapping, Sequence
from functools import partial

from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.definition import Model
from lmdesk.ranking.base.members import Member, members_parameter
from lmdesk.ranking.base.parameters import Parameter, Scale, Value
from lmdesk.ranking.base.scorer import Scorer

_PARAMETERS = (
    members_parameter("auto+bm25+skipgram+rm3+neighbours", "The models whose scores are combined."),
    Parameter(
        "penalty",
        "penalty",
        1,
        "How strongly the learned weights are held near 0. Raise it if there are few judgments.",
        Scale(0.01, 1000, logarithmic=True),
        minimum=0.0001,
        secondary=True,
    ),
)


def _bind(
    name: str, collection: Collection, values: Mapping[str, Value], members: Sequence[Member]
) -> Scorer:
    # Loaded only now, as no other model needs them.
    from lmdesk.ranking.learned.learner import Learner
    from lmdesk.ranking.learned.scorer import LearnedScorer

    return LearnedScorer(Learner(collection, name, values, members), collection)


def _learned(name: str, title: str, summary: str) -> Model:
    return Model(
        name,
        title,
        "learned",
        summary,
        _PARAMETERS,
        partial(_bind, name),
        needs="Train it with lmdesk tune or in the Evaluate tab, or mark hits as relevant.",
        has_log_scores=False,
    )


LEARNED_MODELS = (
    _learned(
        "logistic",
        "Logistic regression",
        "Learns from judgments how to weigh other models' scores, as the odds of being relevant.",
    ),
    _learned(
        "ranksvm",
        "Ranking SVM",
        "Learns from judgments how to weigh other models' scores, so that better files come first.",
    ),
)
