"""The program under test, with a home and a PATH of its own."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

PATIENCE_SECONDS = 60
_WINDOWS_NEEDS = ("SYSTEMROOT", "TEMP", "TMP", "USERPROFILE", "LOCALAPPDATA")

Value = TypeVar("Value")


class SmokeError(Exception):
    """The program did not do what it should."""


def expect(condition: object, otherwise: str) -> None:
    if not condition:
        raise SmokeError(otherwise)


def output_of(done: "subprocess.CompletedProcess[str]") -> str:
    expect(done.returncode == 0, f"{done.args[1:]} ended with {done.returncode}: {done.stderr}")
    expect("Warning:" not in done.stderr, f"{done.args[1:]} warned: {done.stderr}")
    return done.stdout


def expect_refusal(done: "subprocess.CompletedProcess[str]") -> str:
    """The one line with which it declined. A crash is one line too, and is no refusal."""
    is_one_line = done.returncode == 1 and len(done.stderr.splitlines()) == 1
    expect(
        is_one_line and "Unexpected error" not in done.stderr,
        f"{done.args[1:]} ended with {done.returncode}: {done.stderr}",
    )
    return done.stderr


def wait_for(what: str, probe: Callable[[], Value | None]) -> Value:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := probe()):
        expect(time.monotonic() < deadline, f"Waited in vain for {what}.")
        time.sleep(0.02)
    return value


class Program:
    def __init__(self, path: Path, scratch: Path) -> None:
        self.path = path
        self.home = Path(tempfile.mkdtemp(dir=scratch))
        self.data = self.home / "data"
        self.only_path = self.home / "bin"
        self.only_path.mkdir()
        self.environment = {
            "PATH": str(self.only_path),
            "HOME": str(self.home),
            "LMDESK_HOME": str(self.data),
            "XDG_RUNTIME_DIR": str(self.home),
            "LANG": "C.UTF-8",
        } | {name: os.environ[name] for name in _WINDOWS_NEEDS if name in os.environ}

    def run(self, *arguments: str | Path) -> "subprocess.CompletedProcess[str]":
        return subprocess.run(
            [self.path, *arguments],
            env=self.environment,
            cwd=self.home,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=PATIENCE_SECONDS,
        )

    def output(self, *arguments: str | Path) -> str:
        return output_of(self.run(*arguments))

    def json(self, *arguments: str | Path) -> Any:
        return json.loads(self.output(*arguments, "--json"))

    @contextmanager
    def started(self, *arguments: str | Path, **variables: str) -> Iterator["Running"]:
        """In the background. It fails if the program logs an unexpected error meanwhile."""
        path = self.path
        if sys.platform == "win32" and len(arguments) <= 1:
            path = path.with_name("lmdeskw.exe")
        transcript = self.home / "transcript"
        with transcript.open("wb") as file:
            process = subprocess.Popen(
                [path, *arguments],
                env=self.environment | variables,
                cwd=self.home,
                stdout=file,
                stderr=file,
            )
        running = Running(process, transcript)
        try:
            yield running
            expect(not self._logged(), "An unexpected error was logged.")
        except SmokeError as error:
            raise SmokeError(f"{error}\n{running.said()[-2000:]}{self._logged()}") from error
        finally:
            process.kill()
            process.wait()

    def _logged(self) -> str:
        return "".join(log.read_text("utf-8") for log in self.data.glob("logs/*"))


class Running:
    def __init__(self, process: "subprocess.Popen[bytes]", transcript: Path) -> None:
        self.process = process
        self._transcript = transcript

    def said(self) -> str:
        return self._transcript.read_text("utf-8", errors="replace")

    def wait_for(self, what: str, probe: Callable[[], Value | None]) -> Value:
        def probe_while_alive() -> Value | None:
            expect(self.process.poll() is None, f"The program ended before {what}.")
            return probe()

        return wait_for(what, probe_while_alive)

    def expect_clean_exit(self) -> None:
        wait_for("the program to end", lambda: self.process.poll() is not None)
        expect(self.process.returncode == 0, f"It ended with {self.process.returncode}.")
