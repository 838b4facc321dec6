"""dev.py on a miniature checkout, with a real environment and wheels made on the spot."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from bootstrap.shell import CHECKOUT

_PROGRAM = """
import json, os, sys, pinned
print(json.dumps([pinned.VERSION, sys.argv[1:], os.getcwd(), sys.stdin.read()]))
sys.exit(7)
"""
_PROJECT = '[project]\ndependencies = ["pinned"]\noptional-dependencies.dev = []\n'
_LEFTOVER = ".venv/lib/half-written"


def write_wheel(folder, version):
    info = f"pinned-{version}.dist-info"
    files = {
        "pinned.py": f"VERSION = {version}",
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: pinned\nVersion: {version}\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    files[f"{info}/RECORD"] = "".join(f"{name},,\n" for name in [*files, f"{info}/RECORD"])
    with zipfile.ZipFile(folder / f"pinned-{version}-py3-none-any.whl", "w") as wheel:
        for name, text in files.items():
            wheel.writestr(name, text)


class Checkout:
    def __init__(self, outside: Path):
        self.outside = outside
        self.root = outside / "my chéckout"
        shutil.copytree(CHECKOUT / "packaging/bootstrap", self.root / "packaging/bootstrap")
        shutil.copy(CHECKOUT / "packaging/dev.py", self.root / "packaging")
        (self.root / "pyproject.toml").write_text(_PROJECT)
        (self.root / "lmdesk").mkdir()
        (self.root / "lmdesk/__main__.py").write_text(_PROGRAM)
        # Making an environment takes seconds, so the only one starts from an interrupted one.
        (self.root / _LEFTOVER).mkdir(parents=True)
        for version in (1, 2):
            write_wheel(outside, version)
        (outside / "pinned.py").write_text("VERSION = 'found through PYTHONPATH'")

    def run(self, pinned_version, *arguments):
        (self.root / "packaging/pins.txt").write_text(f"pinned=={pinned_version}\n")
        offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": self.outside.as_uri()}
        return subprocess.run(
            [sys.executable, self.root / "packaging/dev.py", "run", "search", *arguments],
            cwd=self.outside,
            env=os.environ | offline | {"PYTHONPATH": str(self.outside)},
            input="typed",
            capture_output=True,
            text=True,
        )


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    return Checkout(tmp_path_factory.mktemp("dev").resolve())


def test_arguments_directory_streams_and_status_pass_through(checkout):
    arguments = ["two words", "--help", "--", ""]
    done = checkout.run(1, *arguments)
    assert json.loads(done.stdout) == [1, ["search", *arguments], str(checkout.outside), "typed"]
    assert done.returncode == 7


def test_a_changed_pin_is_installed_once(checkout):
    checkout.run(1)
    done = checkout.run(2)
    assert json.loads(done.stdout)[0] == 2
    assert "Installing" in done.stderr
    assert checkout.run(2).stderr == ""


def test_a_failed_download_leaves_the_environment_usable(checkout):
    checkout.run(2)
    failed = checkout.run(3)
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "pip could not install" in failed.stderr
    assert checkout.run(2).stderr == ""


def test_a_half_made_environment_is_made_again(checkout):
    assert json.loads(checkout.run(2).stdout)[0] == 2
    assert not (checkout.root / _LEFTOVER).exists()
