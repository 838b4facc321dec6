"""For a model that is made of other models: ``of=bm25(k1=0.9,b=0.4)+dirichlet``."""

from typing import Protocol

from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.parameters import FreeText, Parameter
from lmdesk.ranking.base.scorer import Scorer

MEMBERS_KEY = "of"


class Member(Protocol):
    """A model with its keys, which its ``str`` spells out."""

    def bind(self, collection: Collection) -> Scorer: ...


def members_parameter(default: str, help: str) -> Parameter:
    """The spec checks its value, since only that knows the other models."""
    accepted = "models or presets joined by +, with any keys in brackets: bm25(b=0.4)+dirichlet"
    return Parameter(MEMBERS_KEY, MEMBERS_KEY, default, help, text=FreeText(accepted, str))
