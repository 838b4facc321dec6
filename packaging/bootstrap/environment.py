"""The checkout's ``.venv``: made when absent or half made, topped up when the pins change."""

import hashlib
import json
import os
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

from bootstrap.lock import locked
from bootstrap.requirements import Group, pin_file, requirements
from bootstrap.shell import SetupError, require, say, succeeds
from bootstrap.system_packages import Need, provide

# A user's own pip settings must not send packages elsewhere, nor pip advertise itself.
_PIP_VARIABLES = {"PIP_USER": "0", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}


class Environment:
    def __init__(self, checkout: Path) -> None:
        self._checkout = checkout
        self._directory = checkout / ".venv"
        self._lock = self._directory / "setup.lock"
        # Absent while anything is being changed, so an interrupted set-up is never trusted.
        self._record = self._directory / "installed.json"
        self.python = self.program("python")

    def program(self, name: str) -> Path:
        return self._directory / (f"Scripts/{name}.exe" if os.name == "nt" else f"bin/{name}")

    def provide(self, group: Group) -> None:
        wanted = requirements(self._checkout)[group]
        pins = pin_file(self._checkout).read_bytes()
        digest = hashlib.sha256(pins + "\n".join(wanted).encode()).hexdigest()
        if self._installed().get(group) == digest:
            return
        self._directory.mkdir(exist_ok=True)
        with locked(self._lock):
            installed = self._installed() or self._create()
            if installed.get(group) != digest:
                self._install(wanted, installed)
                self._write_record(installed | {group: digest})

    def _identity(self) -> str:
        """Changes when the checkout moves or the interpreter is replaced."""
        return f"{self._checkout} {self.python.resolve(strict=True)}"

    def _installed(self) -> dict[str, str]:
        try:
            record: dict[str, str] = json.loads(self._record.read_bytes())
            return record if record["identity"] == self._identity() else {}
        except (OSError, ValueError, KeyError):
            return {}

    def _write_record(self, record: dict[str, str]) -> None:
        self._record.write_text(json.dumps(record, indent=2), "utf-8")

    def _create(self) -> dict[str, str]:
        if self._directory.is_symlink():
            raise SetupError(f"{self._directory} is a link; remove it, so that it can be made.")
        say(f"Making the environment in {self._directory}")
        # Taken first: this script may be running on the very interpreter that is deleted.
        base_python = Path(getattr(sys, "_base_executable", sys.executable)).resolve()
        self._record.unlink(missing_ok=True)
        for entry in self._directory.iterdir():
            if entry.is_dir() and not entry.is_symlink():
                shutil.rmtree(entry)
            elif entry != self._lock:
                entry.unlink()
        self._create_with_pip(base_python)
        # Relative, because each Python version reads these files in its own encoding.
        packages = self._site_packages()
        (packages / "lmdesk.pth").write_text(os.path.relpath(self._checkout, packages), "ascii")
        return {"identity": self._identity()}

    def _create_with_pip(self, base_python: Path) -> None:
        make: list[str | Path] = [base_python, "-I", "-m", "venv", self._directory]
        if not find_spec("ensurepip"):
            # Debian and Ubuntu ship ensurepip apart. A recent system pip can do its job.
            if find_spec("pip") and succeeds([*make, "--without-pip"]):
                borrowed: list[str | Path] = [base_python, "-m", "pip", "--python", self.python]
                if succeeds([*borrowed, "install", "--quiet", "pip"], variables=_PIP_VARIABLES):
                    return
            package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
            if not provide([Need("Python's ensurepip module", apt=package)]):
                raise SetupError("The environment cannot be made without it.")
        require(make)

    def _install(self, wanted: list[str], installed: dict[str, str]) -> None:
        say("Installing the pinned packages.")
        self._record.unlink(missing_ok=True)
        before = self._site_packages().stat().st_mtime_ns
        pip: list[str | Path] = [self.python, "-I", "-m", "pip", "install", "--prefer-binary"]
        pip += ["--constraint", pin_file(self._checkout), *wanted]
        if not sys.stderr.isatty():
            pip.append("--quiet")
        if not succeeds(pip, variables=_PIP_VARIABLES):
            # A download that failed has changed nothing, so what worked offline still does.
            if self._site_packages().stat().st_mtime_ns == before:
                self._write_record(installed)
            raise SetupError(
                "pip could not install the packages; its reason is above. If you changed the "
                "dependencies, run: python3 packaging/dev.py pin"
            )

    def _site_packages(self) -> Path:
        pattern = "Lib/site-packages" if os.name == "nt" else "lib/python*/site-packages"
        return next(self._directory.glob(pattern))
