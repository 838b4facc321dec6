"""Checks that nothing which lmdesk imports late was left out of the frozen program."""

import ast
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from bootstrap.shell import CHECKOUT
from frozen_entry import IMPORT_FLAG
from installers.lazy_libraries import LAZY_LIBRARIES
from smoke.program import Program

# Installed on every system, but they load on one alone.
_ONLY_ON = {
    "watchdog.observers.fsevents": "darwin",
    "watchdog.observers.read_directory_changes": "win32",
    "watchdog.observers.winapi": "win32",
}


def holds_every_import(program: Program, folder: Path) -> None:
    program.output(IMPORT_FLAG, *sorted({*LAZY_LIBRARIES, *modules_used(CHECKOUT / "lmdesk")}))


def modules_used(package: Path) -> set[str]:
    """The package's own modules and all that they import, less those of other systems."""
    names = set()
    for file in package.rglob("*.py"):
        parts = file.relative_to(package.parent).with_suffix("").parts
        names.add(".".join(parts).removesuffix(".__init__"))
        names.update(filter(_is_module, _imported_names(file)))
    return names


def _imported_names(file: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module
            # Each may be a module too, as in "from scipy import stats".
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def _is_module(name: str) -> bool:
    if any(name.startswith(one) for one, system in _ONLY_ON.items() if system != sys.platform):
        return False
    try:
        return find_spec(name) is not None
    except ImportError:
        return False
