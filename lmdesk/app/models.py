"""Choosing a model, setting its parameters, and keeping the choice as a preset.

A preset belongs to no folder, and works wherever a spec does.
"""

import re
from contextlib import closing, suppress

from lmdesk.errors import UsageError
from lmdesk.ranking.base.definition import Model, by_family
from lmdesk.ranking.base.parameters import AUTO, Parameter, Scale, Value, written
from lmdesk.ranking.registry import DEFAULT_MODEL, MODELS
from lmdesk.ranking.spec import PRESET_ENTRY, ModelSpec, parse_spec, stored_presets
from lmdesk.store.user_data import UserData

__all__ = ["AUTO", "DEFAULT_MODEL", "MODELS", "Model", "ModelSpec", "Parameter", "Scale", "Value"]
__all__ += ["parse_spec", "written"]

# The default model, and what it learns from one query's marks.
FEEDBACK_MODEL = "thorough:own=1"
_NAME = re.compile(r"\w[\w .-]{0,59}")


def families() -> dict[str, list[Model]]:
    return by_family(MODELS.values())


def are_models(*specs: str) -> bool:
    """Whether this version knows them all."""
    try:
        return all(parse_spec(spec) for spec in specs)
    except UsageError:
        return False


def model_title(text: str) -> str:
    """A spec as the model picker would name it, with any keys in brackets."""
    keys = text.partition(":")[2].replace(",", ", ")
    title = parse_spec(text).model.title
    return f"{title} ({keys})" if keys else title


def presets() -> dict[str, ModelSpec]:
    """By name. One that this version cannot read is left out here, and stays stored."""
    found = {}
    for name, text in stored_presets().items():
        with suppress(UsageError):
            found[name] = parse_spec(text)
    return found


def checked_preset_name(name: str) -> str:
    name = " ".join(name.split())
    if not _NAME.fullmatch(name):
        raise UsageError(
            f"A preset cannot be called “{name}”; use up to 60 letters, digits, spaces, dots and "
            "dashes, beginning with a letter or a digit."
        )
    if name.lower() in MODELS:
        raise UsageError(f"“{name}” is the name of a model; choose another for the preset.")
    return name


def save_preset(name: str, spec: ModelSpec | str) -> str:
    """Replaces a preset of that name, in any case. Returns the name as it is stored."""
    name, text = checked_preset_name(name), str(parse_spec(str(spec)))
    replaced = _stored_name(name)
    with closing(UserData(None)) as user:
        user.set_entry(PRESET_ENTRY, name, text)
        if replaced not in (None, name):
            user.set_entry(PRESET_ENTRY, replaced, None)
    return name


def delete_preset(name: str) -> None:
    stored = _stored_name(name.strip())
    if stored is None:
        raise UsageError(f"There is no preset “{name}”; lmdesk models lists them.")
    with closing(UserData(None)) as user:
        user.set_entry(PRESET_ENTRY, stored, None)


def _stored_name(name: str) -> str | None:
    return next((one for one in stored_presets() if one.casefold() == name.casefold()), None)
