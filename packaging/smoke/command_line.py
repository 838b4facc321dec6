"""Checks of the command line."""

import sys
from contextlib import suppress
from math import isclose
from pathlib import Path

from lmdesk.indexing.pool import WORKER_FLAG
from lmdesk.version import __version__
from smoke.folder import BEST_HIT, DOCUMENTS, QUERY
from smoke.formats import SAMPLES
from smoke.program import Program, expect


def tells_its_version(program: Program, folder: Path) -> None:
    said = program.output("--version")
    expect(said.split() == ["lmdesk", __version__], f"It said {said!r}.")


def indexes_with_workers(program: Program, folder: Path) -> None:
    with program.started("index", folder) as running:
        if sys.platform == "linux":
            running.wait_for("a worker started", lambda: _has_worker(running.process.pid))
        running.expect_clean_exit()
    status = program.json("status", folder)
    expect(status["documents"] == DOCUMENTS and not status["skipped"], f"The index is {status}.")


def reads_every_format(program: Program, folder: Path) -> None:
    for sample in SAMPLES:
        hits = program.json("search", folder, sample.word)["hits"]
        found = [(hit["path"], sample.word in hit["snippet"]) for hit in hits]
        expect(found == [(sample.name, True)], f"For {sample.name} it found {hits}.")


def ranks_with_every_model(program: Program, folder: Path) -> None:
    names = [model["name"] for model in program.json("models")]
    expect(names, "It lists no model.")
    for name in names:
        hits = program.json("search", folder, QUERY, "--model", name, "--explain")["hits"]
        expect(hits and hits[0]["id"] == BEST_HIT, f"{name} found {hits}.")
        parts = [*hits[0]["explanation"]["terms"], *hits[0]["explanation"]["extras"]]
        total = sum(part["contribution"] for part in parts)
        expect(isclose(total, hits[0]["score"]), f"{name} explains {total} of {hits[0]['score']}.")


def _has_worker(parent: int) -> bool:
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            is_child = f"\nPPid:\t{parent}\n".encode() in (process / "status").read_bytes()
            if is_child and WORKER_FLAG.encode() in (process / "cmdline").read_bytes():
                return True
    return False
