"""Strict JSON, as every ``--json`` prints it."""

import json
import math
from typing import Any


def dump(value: object, *, one_line: bool = False) -> str:
    # ASCII alone, so that it survives any console and any file name.
    return json.dumps(_finite(value), indent=None if one_line else 2, allow_nan=False)


def picked(source: object, *keys: str) -> dict[str, Any]:
    return {key: getattr(source, key) for key in keys}


def _finite(value: object) -> object:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and math.isinf(value) else value
