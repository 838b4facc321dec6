"""The commands of dev.py."""

import os
import platform
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from bootstrap import system_needs, system_packages
from bootstrap.environment import Environment
from bootstrap.requirements import pin_file, requirements
from bootstrap.shell import CHECKOUT, SetupError, hand_over

_ENVIRONMENT = Environment(CHECKOUT)
_DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
# Many tests start processes of their own, so more than this gains little.
_MOST_TEST_PROCESSES = 4
# These set the number of processes, or need everything to happen in one.
_OWN_WAY_OF_RUNNING = re.compile(
    r"-n.*|-[qvx]*s[qvx]*|-k.*|(?:-p)?no:xdist|--(?:numprocesses|dist|capture)(?:=.*)?"
    r"|--(?:pdb|trace|lf|last-failed|sw|stepwise|co|collect-only)"
)


class Task(NamedTuple):
    start: Callable[[list[str]], int]
    arguments: str
    summary: str


def usage() -> str:
    lines = [f"  {f'{name} {task.arguments}':22}{task.summary}" for name, task in TASKS.items()]
    return "\n".join(["usage: python3 packaging/dev.py COMMAND", "", *lines])


def opens_window(arguments: list[str]) -> bool:
    has_display = any(os.environ.get(name) for name in _DISPLAY_VARIABLES)
    return has_display and len(arguments) <= 1 and all(map(os.path.isdir, arguments))


def pytest_arguments(arguments: list[str]) -> list[str]:
    """The whole suite is spread over the cores. Chosen tests run just as they are asked for."""
    if any(os.path.exists(word.partition("::")[0]) for word in arguments):
        return arguments
    # Anywhere but at the top of the checkout, pytest would collect the working directory.
    suite = [] if Path.cwd() == CHECKOUT else [str(CHECKOUT / "tests")]
    given = [*os.environ.get("PYTEST_ADDOPTS", "").split(), *arguments]
    processes = min(_usable_cores(), _MOST_TEST_PROCESSES)
    if processes == 1 or any(map(_OWN_WAY_OF_RUNNING.fullmatch, given)):
        return [*arguments, *suite]
    # A file's tests stay in one process, so that the fixtures which they share are built once.
    return [f"--numprocesses={processes}", "--dist=loadfile", *arguments, *suite]


def _usable_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _run(arguments: list[str]) -> int:
    _ENVIRONMENT.provide("run")
    if opens_window(arguments):
        # Tried even if something is still missing: X11 needs no Wayland library, and so on.
        system_packages.provide(system_needs.missing_for_qt())
    return hand_over([_ENVIRONMENT.python, "-P", "-m", "lmdesk", *arguments])


def _test(arguments: list[str]) -> int:
    _ENVIRONMENT.provide("test")
    system_packages.provide(system_needs.missing_for_qt())
    return hand_over([_ENVIRONMENT.python, "-P", "-m", "pytest", *pytest_arguments(arguments)])


def _check(arguments: list[str]) -> int:
    _ENVIRONMENT.provide("test")
    statuses = []
    for line in ("ruff check .", "ruff format --check .", "mypy", "lint-imports"):
        print(f"$ {line}", flush=True)
        name, *options = line.split()
        statuses.append(subprocess.call([_ENVIRONMENT.program(name), *options], cwd=CHECKOUT))
    return int(any(statuses))


def _package(arguments: list[str]) -> int:
    _ENVIRONMENT.provide("package")
    return _run_tool("installers", system_needs.missing_for_build(), arguments)


def _smoke(arguments: list[str]) -> int:
    _ENVIRONMENT.provide("run")
    return _run_tool("smoke", system_needs.missing_for_smoke_test(), arguments)


def _startup(arguments: list[str]) -> int:
    _ENVIRONMENT.provide("package")
    return _run_tool("smoke.startup", system_needs.missing_for_smoke_test(), arguments)


def _wine(arguments: list[str]) -> int:
    if arguments[:1] != ["test"] and arguments not in (["package"], ["smoke"]):
        raise SetupError("After wine comes test [PYTEST ARGS], package or smoke.")
    if (platform.system(), platform.machine()) != ("Linux", "x86_64"):
        raise SetupError("The wine command needs Linux on x86-64.")
    _ENVIRONMENT.provide("run")
    if not system_packages.provide(system_needs.missing_for_wine()):
        return 1
    os.chdir(CHECKOUT / "packaging")
    return hand_over([_ENVIRONMENT.python, "-m", "wine", *arguments])


def _run_tool(module: str, needs: list[system_packages.Need], paths: list[str]) -> int:
    if not system_packages.provide(needs):
        return 1
    absolute = [os.path.abspath(path) for path in paths]
    os.chdir(CHECKOUT / "packaging")
    return hand_over([_ENVIRONMENT.python, "-m", module, *absolute])


def _pin(arguments: list[str]) -> int:
    _ENVIRONMENT.provide("pin")
    wanted = sorted({line for group in requirements(CHECKOUT).values() for line in group})
    command: list[str | Path] = [_ENVIRONMENT.program("uv"), "pip", "compile", "-", "--quiet"]
    # One file for every system, and one version of a package for every Python where possible.
    command += ["--universal", "--python-version=3.11", "--fork-strategy=fewest", "--no-annotate"]
    command += ["--python", _ENVIRONMENT.python, "--output-file", pin_file(CHECKOUT)]
    command += ["--custom-compile-command=python3 packaging/dev.py pin", *arguments]
    return subprocess.run(command, input="\n".join(wanted), text=True).returncode


TASKS = {
    "run": Task(_run, "[ARGS]", "run lmdesk"),
    "test": Task(_test, "[PYTEST ARGS]", "run the tests"),
    "check": Task(_check, "", "check style, types and the import layers"),
    "package": Task(_package, "", "build this system's installers into dist/"),
    "smoke": Task(_smoke, "[PROGRAM]", "try what was built, or an installed program"),
    "startup": Task(_startup, "[FOLDER]", "time the built window against an empty one (Linux)"),
    "wine": Task(_wine, "COMMAND", "test, package or smoke for Windows, under Wine (Linux)"),
    "pin": Task(_pin, "[--upgrade]", "write packaging/pins.txt from pyproject.toml"),
}
