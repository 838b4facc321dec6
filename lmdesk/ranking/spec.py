"""``NAME[:key=value,...]``: a model and the parameters that were given for it."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from lmdesk.errors import UsageError
from lmdesk.ranking.models import MODELS, Model
from lmdesk.ranking.parameters import Parameter, Value, written


@dataclass(frozen=True)
class ModelSpec:
    name: str
    given: tuple[tuple[str, Value], ...] = ()

    def __str__(self) -> str:
        keys = ",".join(f"{key}={written(value)}" for key, value in self.given)
        return f"{self.name}:{keys}" if keys else self.name

    @property
    def model(self) -> Model:
        return MODELS[self.name]

    @property
    def values(self) -> dict[str, Value]:
        return {one.name: one.default for one in self.model.parameters} | dict(self.given)

    def parameter(self, key: str) -> Parameter:
        parameters = {one.name: one for one in self.model.parameters}
        if key not in parameters:
            raise UsageError(f"{self.name} has no parameter “{key}”; {_advice(key, parameters)}")
        return parameters[key]

    def with_value(self, key: str, value: Value) -> "ModelSpec":
        """A default is left unsaid, so that the spec stays short."""
        parameter = self.parameter(key)
        given = dict(self.given) | {key: parameter.parse(written(value))}
        if given[key] == parameter.default:
            del given[key]
        return ModelSpec(self.name, tuple(given.items()))


@lru_cache(maxsize=256)
def parse_spec(text: str) -> ModelSpec:
    name, _, keys = (part.strip() for part in text.partition(":"))
    if name.lower() not in MODELS:
        raise UsageError(f"There is no model “{name}”; {_advice(name.lower(), MODELS)}")
    bare = ModelSpec(name.lower())
    given: dict[str, Value] = {}
    for pair in filter(str.strip, keys.split(",")):
        key, equals, value = (part.strip() for part in pair.partition("="))
        if not equals:
            example = bare.model.parameters[0]
            raise UsageError(
                f"“{key}” is not key=value; write it like "
                f"{bare.name}:{example.name}={written(example.default)}."
            )
        if key.lower() in given:
            raise UsageError(f"{key} is given twice; keep one.")
        given[key.lower()] = bare.parameter(key.lower()).parse(value)
    return ModelSpec(bare.name, tuple(given.items()))


def _advice(typed: str, known: Iterable[str]) -> str:
    names = list(known)
    close = get_close_matches(typed, names, n=1, cutoff=0.7)
    return f"did you mean {close[0]}?" if close else f"choose from {', '.join(names)}."
