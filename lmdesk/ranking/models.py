"""The table of models. The picker, the sliders, ``--model`` and the tests all read it."""

from collections.abc import Mapping

from lmdesk.ranking.classical.table import CLASSICAL_MODELS
from lmdesk.ranking.language_models.table import LANGUAGE_MODELS
from lmdesk.ranking.learned.rows import LEARNED_MODELS
from lmdesk.ranking.model import Model

__all__ = ["DEFAULT_MODEL", "MODELS", "Model"]

DEFAULT_MODEL = "auto"
_TABLE = (*LANGUAGE_MODELS, *CLASSICAL_MODELS, *LEARNED_MODELS)
MODELS: Mapping[str, Model] = {model.name: model for model in _TABLE}
