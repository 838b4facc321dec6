"""``auto`` and ``thorough``, with their keys."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from lmdesk.ranking.base.definition import Model, late
from lmdesk.ranking.base.parameters import Parameter, Scale, Value
from lmdesk.ranking.feedback.sources import DOCS, TERMS, WITHOUT
from lmdesk.ranking.finding.auto import Automatic
from lmdesk.ranking.finding.urn import USUAL_NAME_WEIGHT
from lmdesk.ranking.language_models.models import ADJACENT, FOCUS, NEARBY, ORIGINAL, WINDOW
from lmdesk.ranking.priors.prior import prior_keys
from lmdesk.ranking.smoothing.kinds import BACKGROUND, NAME_WEIGHT, SMOOTHINGS

_COMPOUNDS = Parameter(
    "compounds",
    "compounds",
    "true",
    "Words that are typed joined, such as I-9 or max_count, also count together as one term.",
    choices=("true", "false"),
)
_TOPICAL = Parameter(
    "topical",
    "topical",
    0.2,
    "How much more a query word weighs if documents tend to repeat it: (cf/df) to this power.",
    Scale(0, 1),
    maximum=4,
)
_SHARED = (
    _COMPOUNDS,
    replace(ADJACENT, default=0.3),
    replace(NEARBY, default=0.1, help="The weight of pairs within the window."),
    WINDOW,
    replace(FOCUS, default=0.5),
)
_FEEDBACK = (
    _TOPICAL,
    DOCS,
    replace(TERMS, default=20),
    replace(ORIGINAL, default=0.8),
    replace(
        ORIGINAL,
        name="original_marked",
        symbol="original (marks)",
        default=0.4,
        help="The weight of the query once hits are marked relevant, since marks are surer than "
        "guesses.",
    ),
    WITHOUT,
)
_DEFAULTS: Mapping[str, Value] = {"noise": 0, "background": "df", "name_weight": USUAL_NAME_WEIGHT}


def _keys(
    smoothing: str,
    own: tuple[Parameter, ...],
    shown: tuple[str, ...],
    defaults: Mapping[str, Value],
) -> Callable[[Mapping[str, Value]], tuple[Parameter, ...]]:
    """All but those ``shown`` are folded away."""
    return lambda given: tuple(
        replace(key, default=defaults.get(key.name, key.default), secondary=key.name not in shown)
        for key in (*SMOOTHINGS[smoothing].keys, BACKGROUND, NAME_WEIGHT, *prior_keys(given), *own)
    )


_AUTO_KEYS = _keys("two-stage", _SHARED, ("mu", "noise"), _DEFAULTS)
_THOROUGH_KEYS = _keys(
    "neighbours",
    (*_SHARED, *_FEEDBACK),
    ("own", "original"),
    {**_DEFAULTS, "name_weight": 0.1, "k": 10},
)

FINDING_MODELS = (
    Model(
        "auto",
        "Automatic",
        "smoothing",
        "Counts names, word order and other spellings. Use it to find things.",
        _AUTO_KEYS({}),
        Automatic,
        recommended=True,
        knows_forms=True,
        parameters_for=_AUTO_KEYS,
    ),
    Model(
        "thorough",
        "Thorough",
        "language model",
        "Adds similar files and related words. Use it to find everything on a subject.",
        _THOROUGH_KEYS({}),
        late("finding.thorough", "Thorough"),
        recommended=True,
        uses_marks=True,
        knows_forms=True,
        parameters_for=_THOROUGH_KEYS,
    ),
)
