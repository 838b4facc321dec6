"""Messages and child processes. Standard output is kept for the program that was asked for."""

import os
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

CHECKOUT = Path(__file__).resolve().parents[2]
_STDERR = 2

Command: TypeAlias = Sequence[str | Path]


class SetupError(Exception):
    """A failure that one message explains."""


def say(message: str) -> None:
    print(f"dev.py: {message}", file=sys.stderr, flush=True)


def succeeds(
    command: Command, *, cwd: Path | None = None, variables: Mapping[str, str] | None = None
) -> bool:
    """Run a step, with its output on standard error and our standard input left unread."""
    environment = {**os.environ, **(variables or {})}
    status = subprocess.call(
        command, cwd=cwd, env=environment, stdin=subprocess.DEVNULL, stdout=_STDERR
    )
    return status == 0


def require(
    command: Command, *, cwd: Path | None = None, variables: Mapping[str, str] | None = None
) -> None:
    if not succeeds(command, cwd=cwd, variables=variables):
        raise SetupError(f"This command failed: {' '.join(map(str, command))}")


def hand_over(command: Command) -> int:
    """Become the command, so that its streams, signals and exit status are the caller's."""
    if sys.platform != "win32":
        os.execv(command[0], [str(word) for word in command])
    # Windows has no real exec. Ctrl+C reaches the child too, which decides what it means.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call(command)
