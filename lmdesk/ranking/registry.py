"""The table of models. The picker, the sliders, ``--model`` and the tests all read it."""

from collections.abc import Mapping

from lmdesk.ranking.base.definition import Model
from lmdesk.ranking.classical.models import CLASSICAL_MODELS
from lmdesk.ranking.finding.models import FINDING_MODELS
from lmdesk.ranking.language_models.models import LANGUAGE_MODELS
from lmdesk.ranking.learned.models import LEARNED_MODELS

__all__ = ["DEFAULT_MODEL", "MODELS", "Model"]

DEFAULT_MODEL = "auto"
_TABLE = (*FINDING_MODELS, *LANGUAGE_MODELS, *CLASSICAL_MODELS, *LEARNED_MODELS)
MODELS: Mapping[str, Model] = {model.name: model for model in _TABLE}
