"""Installs Linux packages: as root, or after asking. Otherwise it prints the command."""

import os
import shlex
import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from bootstrap.shell import say, succeeds

_INSTALL = {
    # A new system is often busy with its first automatic upgrade, so wait for the lock.
    "apt": "env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends"
    " -o DPkg::Lock::Timeout=300",
    "dnf": "dnf install -y",
    "pacman": "pacman -S --needed --noconfirm",
    "zypper": "zypper --non-interactive install",
}


@dataclass(frozen=True)
class Need:
    """Something missing, and what each package manager calls it, if it has it."""

    name: str
    apt: str = ""
    dnf: str = ""
    pacman: str = ""
    zypper: str = ""


def provide(needs: Sequence[Need]) -> bool:
    """Whether all of them are installed afterwards."""
    if not needs:
        return True
    say(f"This system lacks {', '.join(need.name for need in needs)}.")
    manager = _package_manager()
    if manager is None or not all(getattr(need, manager) for need in needs):
        say("Install that with your package manager.")
        return False
    packages = sorted({getattr(need, manager) for need in needs})
    prefix = [] if _is_root() else ["sudo"]
    install = [*prefix, *_INSTALL[manager].split(), *packages]
    # A new Debian system has no package lists yet.
    refreshes = [[*prefix, "apt-get", "update"]] if manager == "apt" else []
    line = " && ".join(map(shlex.join, [*refreshes, install]))
    if _is_root() or _user_agrees(line):
        say(f"Running: {line}")
        for refresh in refreshes:
            # One unreachable source fails the refresh, yet the others may have all we need.
            succeeds(refresh)
        if succeeds(install):
            return True
    say(f"To install that, run: {line}")
    return False


def _package_manager() -> str | None:
    programs = {"apt-get": "apt", "dnf": "dnf", "pacman": "pacman", "zypper": "zypper"}
    return next((manager for name, manager in programs.items() if shutil.which(name)), None)


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def _user_agrees(line: str) -> bool:
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty() and shutil.which("sudo")):
        return False
    print(f"    {line}\nRun this now? [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")
