"""What each task installs. pyproject.toml names the packages, and pins.txt their versions."""

import tomllib
from pathlib import Path
from typing import Literal, TypeAlias

Group: TypeAlias = Literal["run", "test", "package", "pin"]


def pin_file(checkout: Path) -> Path:
    return checkout / "packaging" / "pins.txt"


def requirements(checkout: Path) -> dict[Group, list[str]]:
    project = tomllib.loads((checkout / "pyproject.toml").read_text("utf-8"))["project"]
    runtime = project["dependencies"]
    return {
        "run": runtime,
        "test": [*runtime, *project["optional-dependencies"]["dev"]],
        "package": [*runtime, "pyinstaller"],
        "pin": ["uv"],
    }
