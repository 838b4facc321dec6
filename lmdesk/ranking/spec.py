"""``NAME[:key=value,...]``: a model, or a preset, and the parameters that were given for it."""

import re
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property, lru_cache

from lmdesk.errors import UsageError
from lmdesk.query.terms import Reach
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.members import MEMBERS_KEY
from lmdesk.ranking.base.parameters import Parameter, Value, written
from lmdesk.ranking.base.scorer import Scorer
from lmdesk.ranking.registry import MODELS, Model
from lmdesk.store.user_data import UserData

PRESET_ENTRY = "preset"
# A comma in quotation marks or in brackets belongs to the value.
_PAIR = re.compile(r'(?:"[^"]*"|\([^()]*\)|[^,])+')
_MEMBERS = re.compile(r"\bof\s*=", re.IGNORECASE)
_MEMBER = re.compile(r"(?:\([^()]*\)|[^+])+")
_MOST_MEMBERS = 12


@dataclass(frozen=True)
class ModelSpec:
    name: str
    given: tuple[tuple[str, Value], ...] = ()

    def __str__(self) -> str:
        keys = ",".join(f"{key}={_quoted(written(value))}" for key, value in self.given)
        return f"{self.name}:{keys}" if keys else self.name

    @property
    def model(self) -> Model:
        return MODELS[self.name]

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        """The model's keys, which may depend on one of them, such as ``smoothing``."""
        depending = self.model.parameters_for
        return depending(dict(self.given)) if depending else self.model.parameters

    @property
    def values(self) -> dict[str, Value]:
        return {one.name: one.default for one in self.parameters} | dict(self.given)

    @property
    def members(self) -> "list[ModelSpec]":
        """The models that it is made of, if any."""
        return _members(str(self.values.get(MEMBERS_KEY, "")))

    @cached_property
    def reach(self) -> Reach:
        scores_names = any(self.values.get(key) for key in ("name_weight", "name_boost"))
        if scores_names or any(Reach.NAMES in member.reach for member in self.members):
            return Reach.NAMES | (Reach.FORMS if self.model.knows_forms else Reach.TEXT)
        return Reach.FORMS if self.model.knows_forms else Reach.TEXT

    def bind(self, collection: Collection) -> Scorer:
        if members := self.members:
            return self.model.bind(collection, self.values, members)
        return self.model.bind(collection, self.values)

    def parameter(self, key: str) -> Parameter:
        parameters = {one.name: one for one in self.parameters}
        if key not in parameters:
            advice = _advice(key, parameters) if parameters else "it takes none."
            raise UsageError(f"{self.name} has no parameter “{key}”; {advice}")
        return parameters[key]

    def with_value(self, key: str, value: Value) -> "ModelSpec":
        """A default is left unsaid, so that the spec stays short."""
        changed = self._overridden({key: written(value)})
        default = (key, changed.parameter(key).default)
        return ModelSpec(self.name, tuple(pair for pair in changed.given if pair != default))

    def _overridden(self, texts: Mapping[str, str]) -> "ModelSpec":
        """Earlier keys that no longer apply, as those of another smoother, are dropped."""
        given = dict(self.given)
        waiting = dict(texts)
        while waiting:
            spec = ModelSpec(self.name, tuple(given.items()))
            present = [one for one in spec.parameters if one.name in waiting]
            # A choice may decide which other keys there are, so the choices are read first.
            present.sort(key=lambda one: one.scale is not None)
            parameter = present[0] if present else spec.parameter(next(iter(waiting)))
            parse = _checked_members if parameter.name == MEMBERS_KEY else parameter.parse
            given[parameter.name] = parse(waiting.pop(parameter.name))
        spec = ModelSpec(self.name, tuple(given.items()))
        for key in texts:
            spec.parameter(key)
        names = {one.name for one in spec.parameters}
        order = dict.fromkeys([*dict(self.given), *texts])
        return ModelSpec(self.name, tuple((key, given[key]) for key in order if key in names))


def parse_spec(text: str) -> ModelSpec:
    """A preset gives the spec that it stands for, with any further keys overriding its own."""
    name, _, keys = (part.strip() for part in text.partition(":"))
    if name.lower() in MODELS:
        # What names other models may name a preset, whose meaning can change.
        return (_with_keys if _MEMBERS.search(keys) else _remembered)(name.lower(), keys)
    saved = {one.casefold(): spec for one, spec in stored_presets().items()}
    model, _, own_keys = saved.get(name.casefold(), "").partition(":")
    if model not in MODELS:
        raise UsageError(f"There is no model “{name}”; {_advice(name.lower(), [*MODELS, *saved])}")
    preset = _with_keys(model, own_keys)
    return preset._overridden(_texts(preset, keys))


def stored_presets() -> dict[str, str]:
    with closing(UserData(None)) as user:
        return {name: str(spec) for name, spec in user.entries(PRESET_ENTRY).items()}


def _with_keys(name: str, keys: str) -> ModelSpec:
    bare = ModelSpec(name)
    return bare._overridden(_texts(bare, keys))


_remembered = lru_cache(maxsize=256)(_with_keys)


def _members(value: str) -> list[ModelSpec]:
    members = filter(None, map(str.strip, _MEMBER.findall(value)))
    return [parse_spec(re.sub(r"^([^(:]*)\((.*)\)$", r"\1:\2", member)) for member in members]


def _checked_members(value: str) -> str:
    specs = _members(value)
    if not 1 <= len(specs) <= _MOST_MEMBERS:
        raise UsageError(f"of takes 1 to {_MOST_MEMBERS} models, as in of=bm25+dirichlet.")
    for spec in specs:
        if spec.members:
            raise UsageError(f"{spec.name} is itself made of models; name its members instead.")
    parts = [str(spec).partition(":") for spec in specs]
    return "+".join(f"{name}({keys})" if keys else name for name, _, keys in parts)


def _texts(spec: ModelSpec, keys: str) -> dict[str, str]:
    texts: dict[str, str] = {}
    for pair in filter(str.strip, _PAIR.findall(keys)):
        key, equals, value = (part.strip() for part in pair.partition("="))
        if not equals:
            example = [(one.name, one.default) for one in spec.parameters[:1]]
            raise UsageError(
                f"“{key}” is not key=value; write it like {ModelSpec(spec.name, tuple(example))}."
            )
        if key.lower() in texts:
            raise UsageError(f"{key} is given twice; keep one.")
        is_quoted = len(value) > 1 and value[0] == value[-1] == '"'
        texts[key.lower()] = value[1:-1].replace('""', '"') if is_quoted else value
    return texts


def _quoted(value: str) -> str:
    is_plain = not set(value) & set('",()') or re.fullmatch(r'(\([^()"]*\)|[^",()])*', value)
    return value if is_plain else '"{}"'.format(value.replace('"', '""'))


def _advice(typed: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    names = list(known)
    close = get_close_matches(typed, names, n=1, cutoff=0.7)
    return f"did you mean {close[0]}?" if close else f"choose from {', '.join(names)}."
