"""Checks of the command line."""

import json
import shlex
import subprocess
from contextlib import suppress
from functools import partial
from math import isclose
from pathlib import Path
from urllib.parse import quote

import psutil

from lmdesk.indexing.workers import WORKER_FLAG
from lmdesk.version import __version__
from smoke.commands import COMMANDS, INPUT_FILES
from smoke.folder import BEST_HIT, DOCUMENTS, QUERY
from smoke.formats import SAMPLES
from smoke.program import PATIENCE_SECONDS, Program, expect, output_of


def tells_its_version(program: Program, folder: Path) -> None:
    said = program.output("--version")
    expect(said.split() == ["lmdesk", __version__], f"It said {said!r}.")


def indexes_with_workers(program: Program, folder: Path) -> None:
    with program.started("index", folder) as running:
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
    models = program.json("models")
    expect(models, "It lists no model.")
    _mark_the_best_hit(program, folder)
    for model in models:
        name = model["name"]
        done = program.run("search", folder, QUERY, "--model", name, "--explain", "--json")
        hits = json.loads(output_of(done))["hits"]
        expect(hits and hits[0]["id"] == BEST_HIT, f"{name} found {hits}.")
        score, explanation = hits[0]["score"], hits[0]["explanation"]
        total = sum(part["contribution"] for part in explanation["terms"] + explanation["extras"])
        expect(isclose(total, score, abs_tol=1e-9), f"{name} explains {total} of {score}.")


def answers_every_command(program: Program, folder: Path) -> None:
    for name, text in INPUT_FILES.items():
        (program.home / name).write_text(text, "utf-8")
    for command in COMMANDS:
        name, *arguments = shlex.split(command.line)
        answer = program.json(name, folder, *arguments)
        expect(command.is_right(answer), f"{command.line} answered {answer}.")


def writes_a_trec_run(program: Program, folder: Path) -> None:
    (program.home / "topics.tsv").write_text(INPUT_FILES["topics.tsv"], "utf-8")
    said = program.output("run", folder, "--topics", "topics.tsv")
    expect(said.split()[:4] == ["1", "Q0", quote(BEST_HIT), "1"], f"It said {said!r}.")


def watches_a_folder(program: Program, folder: Path) -> None:
    watched = program.home / "watched"
    watched.mkdir()
    (watched / "old.txt").write_text("heron")
    program.output("index", watched)

    def finds(word: str) -> bool:
        return bool(program.json("search", watched, word)["hits"])

    with program.started("index", watched, "--watch") as running:
        # The first may be found by the opening scan; the second only by watching.
        for word in ("egret", "bittern"):
            (watched / f"{word}.txt").write_text(word)
            running.wait_for(f"{word}.txt was indexed", partial(finds, word))


def works_without_streams(program: Program, folder: Path) -> None:
    """With them closed, Python has no ``sys.stdout``, as in a windowed program on Windows."""
    closed: list[str | Path] = ["/bin/sh", "-c", 'exec "$@" <&- >&- 2>&-', "sh", program.path]
    subprocess.run(
        [*closed, "index", folder], env=program.environment, timeout=PATIENCE_SECONDS, check=True
    )
    expect(any(program.data.glob("indexes/*/*")), "It made no index.")


def _mark_the_best_hit(program: Program, folder: Path) -> None:
    """Some models learn from marks."""
    program.output("mark", folder, QUERY, BEST_HIT)
    program.output("mark", folder, QUERY, "another hit.txt", "--not")


def _has_worker(parent: int) -> bool:
    # Under Wine, asking about a process that is just starting can be an OSError.
    with suppress(psutil.Error, OSError):
        return any(map(_is_worker, psutil.Process(parent).children()))
    return False


def _is_worker(child: psutil.Process) -> bool:
    try:
        return WORKER_FLAG in child.cmdline()
    except OSError:
        # Wine does not tell another process's arguments.
        return child.name() == "lmdesk.exe"
