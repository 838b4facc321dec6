"""What a row of the table of models says."""

from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from typing import Any, NamedTuple

from lmdesk.ranking.base.parameters import Parameter, Value
from lmdesk.ranking.base.scorer import Scorer


class Model(NamedTuple):
    """A way to rank. ``summary`` says when to use it, and ``needs`` what the user must do first.

    ``bind`` takes the collection and the keys' values, and then its members if it has any. One
    that ``uses_marks`` learns from the hits that are marked for the query. One that
    ``knows_forms`` finds a word that is written otherwise, or is a part of another.

    ``parameters`` are the keys that it has by default. Where one key decides which others there
    are, as ``smoothing`` does, ``parameters_for`` lists them all for the values given.
    """

    name: str
    title: str
    family: str
    summary: str
    parameters: tuple[Parameter, ...]
    bind: Callable[..., Scorer]
    recommended: bool = False
    needs: str | None = None
    uses_marks: bool = False
    has_log_scores: bool = True
    knows_forms: bool = False
    parameters_for: Callable[[Mapping[str, Value]], tuple[Parameter, ...]] | None = None

    @property
    def needs_marks(self) -> bool:
        """Whether it can rank nothing until a hit is marked for the query."""
        return self.uses_marks and self.needs is not None


def late(module: str, name: str) -> Callable[..., Scorer]:
    """A ``bind`` from a module below ``ranking``, which no search with another model loads."""

    def bind(*arguments: Any, **keywords: Any) -> Scorer:
        loaded = getattr(import_module(f"lmdesk.ranking.{module}"), name)
        scorer: Scorer = loaded(*arguments, **keywords)
        return scorer

    return bind


def by_family(models: Iterable[Model]) -> dict[str, list[Model]]:
    """The recommended ones first, as a family of their own."""
    families: dict[str, list[Model]] = {}
    for model in sorted(models, key=lambda model: not model.recommended):
        families.setdefault("recommended" if model.recommended else model.family, []).append(model)
    return families
