"""``models``. Scripts depend on the JSON's keys: add to them, and never change one."""

from argparse import Namespace
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from lmdesk.app.models import MODELS, Model, ModelSpec, Parameter, families, presets
from lmdesk.cli.command import Command
from lmdesk.cli.json_text import dump, picked
from lmdesk.cli.terminal import bold, wrapped
from lmdesk.display import printable

_OWNERS_NAMED = 4


def _models(options: Namespace) -> str:
    table = list(MODELS.values())
    return _as_json(table) if options.json else _as_text(table)


def _as_text(table: Sequence[Model]) -> str:
    lines = []
    for family, members in families().items():
        lines += [family.capitalize(), ""]
        for model in members:
            defaults = tuple((one.name, one.default) for one in model.parameters)
            _, colon, keys = str(ModelSpec(model.name, defaults)).partition(":")
            needs = f" {model.needs}" if model.needs else ""
            lines += [
                f"  {bold(model.name)}{colon}{keys}",
                *wrapped(model.summary + needs, " " * 6),
            ]
        lines.append("")
    if saved := presets():
        lines += ["Your presets", ""]
        lines += [f"  {bold(printable(n))} = {printable(str(spec))}" for n, spec in saved.items()]
        lines.append("")
    return "\n".join([*lines, "Keys", "", *_keys(table)])


def _keys(table: Sequence[Model]) -> list[str]:
    owners: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for model in table:
        for one in model.parameters:
            owners[one.name, one.accepted, one.help].append(model.name)
    lines = []
    for (name, accepted, meaning), names in sorted(owners.items()):
        where = f" ({', '.join(names)})" if len(names) <= _OWNERS_NAMED else ""
        lines += [f"  {bold(name)}{where}", *wrapped(f"{meaning} It takes {accepted}.", " " * 6)]
    return lines


def _as_json(table: Sequence[Model]) -> str:
    return dump(
        [
            picked(model, "name", "title", "family", "summary", "needs", "recommended")
            | {"parameters": [_parameter(parameter) for parameter in model.parameters]}
            for model in table
        ]
        + [_preset(name, spec) for name, spec in presets().items()]
    )


def _preset(name: str, spec: ModelSpec) -> dict[str, Any]:
    return {
        "name": name,
        "title": name,
        "family": "preset",
        "summary": f"Your preset for {spec}",
        "needs": spec.model.needs,
        "recommended": False,
        "spec": str(spec),
        "parameters": [
            _parameter(one) | {"default": spec.values[one.name]} for one in spec.parameters
        ],
    }


def _parameter(parameter: Parameter) -> dict[str, Any]:
    limits = picked(parameter, "minimum", "maximum")
    return picked(parameter, "name", "default", "help", "choices") | (
        limits if parameter.scale else dict.fromkeys(limits)
    )


COMMANDS = (
    Command("models", "list the ranking models and their parameters", _models, lambda parser: None),
)
