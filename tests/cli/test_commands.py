import os
import shutil
import subprocess
import sys

import pytest

from lmdesk import __version__
from lmdesk.app.search import Search
from lmdesk.ranking.registry import MODELS
from tests.folders import WARS, write_files

HIT = {"rank", "id", "path", "score", "snippet", "explanation"}
TERM = {"term", "weight", "tf", "p_ml", "p_background", "p_document", "contribution"}


@pytest.fixture(autouse=True)
def wars(folder):
    write_files(folder, WARS | {"photo.bin": bytes(range(256))})


def test_index_reports_counts_and_skipped_files(cli, cli_json, folder):
    report = cli_json("index", folder)
    assert [report[key] for key in ("documents", "added", "updated", "removed")] == [4, 4, 0, 0]
    assert [(file["path"], file["reason"]) for file in report["skipped"]] == [
        ("photo.bin", "binary")
    ]
    assert "photo.bin: binary" in cli("index", folder)[1]


def test_search_indexes_first_and_then_reads_the_stored_index(cli_json, folder):
    found = cli_json("search", folder, "war", "-k", 1, "--model", "dirichlet:mu=2000")
    assert (found["query"], found["model"], found["total"]) == ("war", "dirichlet:mu=2000", 2)
    (hit,) = found["hits"]
    assert set(hit) >= HIT
    assert (hit["rank"], hit["id"], hit["snippet"]) == (1, "short.txt", "war war war")
    write_files(folder, {"new.txt": "war"})
    assert cli_json("search", folder, "war")["total"] == 2
    assert cli_json("search", folder, "war", "--update")["total"] == 3


@pytest.mark.parametrize("model", [name for name, one in MODELS.items() if not one.needs])
def test_explained_hits_add_up_at_full_precision(cli_json, folder, model):
    hits = cli_json("search", folder, "deadliest war", "--explain", "--model", model)["hits"]
    hit = next(hit for hit in hits if hit["id"] == "long.txt")
    parts = hit["explanation"]["terms"] + hit["explanation"]["extras"]
    assert all(set(term) >= TERM for term in hit["explanation"]["terms"])
    assert sum(part["contribution"] for part in parts) == pytest.approx(hit["score"], abs=1e-11)
    assert hit == cli_json("explain", folder, "deadliest war", "long.txt", "--model", model)


def test_what_is_impossible_or_not_retrieved_is_null(cli_json, folder):
    hit = cli_json("explain", folder, "war", "garden.txt", "--model", "mle")
    assert hit["rank"] is hit["score"] is hit["explanation"]["terms"][0]["contribution"] is None


def test_explain_takes_a_path_as_a_shell_completes_it(cli_json, folder):
    assert cli_json("explain", folder, "war", folder / "short.txt")["id"] == "short.txt"


def test_compare_models_and_status(cli_json, folder):
    comparison = cli_json(
        "compare", folder, "deadliest war", "--model", "mle", "--model", "jm", "-k", 1
    )
    assert [one["hits"][0]["id"] for one in comparison["rankings"]] == ["long.txt", "short.txt"]
    assert comparison["agreement"] == [
        {"a": "mle", "b": "jm", "overlap": 0, "rbo": pytest.approx(0)}
    ]
    defaults = {
        m["name"]: {p["name"]: p["default"] for p in m["parameters"]} for m in cli_json("models")
    }
    assert defaults["jm"].items() >= {"lambda": 0.3, "background": "cf", "name_weight": 0}.items()
    cli_json("index", folder, "--stem", "none", "--exclude", "long*")
    status = cli_json("status", folder)
    assert (status["documents"], status["stem"], status["exclude"]) == (3, "none", ["long*"])


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["search", "deadliest war", "--model", "jm"], "λ (document weight) 0.3"),
        (["search", "deadliest war", "--model", "mle"], "it lacks “deadliest”"),
        (["search", "war zebra", "--explain"], "not in this folder"),
        (["search", "zebra"], "Nothing matches"),
        (["search", ""], "Nothing matches"),
        (["explain", "war", "short.txt", "--model", "mle"], "P(war|d)  = 3 / 3 = 1"),
        (["compare", "deadliest war", "--model", "mle", "--model", "jm"], "↑2"),
        (["status"], "photo.bin: binary"),
    ],
)
def test_readable_output(cli, folder, arguments, expected):
    status, output, _ = cli(arguments[0], folder, *arguments[1:])
    assert status == 0
    assert expected in output


def test_a_file_cannot_steer_the_terminal(cli, folder):
    write_files(folder, {"escape.txt": "an alarm \x1b[2J\x1b]0;title\x07 in the text " * 9})
    assert "\x1b" not in cli("search", folder, "alarm")[1]


@pytest.mark.parametrize(
    ("arguments", "status", "expected"),
    [
        (["search", "{}/nowhere", "war"], 1, "does not exist"),
        (["index", "{}/short.txt"], 1, "not a folder"),
        (["search", "{}", "war", "--model", "bm26"], 2, "did you mean bm25"),
        (["search", "{}", "war", "--model", "jm:lambda=2"], 2, "from 0 to 1"),
        (["search", "{}", "war", "-k", "0"], 2, "1 or more"),
        (["search", "{}"], 2, "QUERY"),
        (["serach", "{}", "war"], 2, "did you mean search"),
        (["index", "{}", "--stem", "elvish"], 2, "choose from"),
        (["compare", "{}", "war", "--model", "jm"], 2, "two models"),
        (["explain", "{}", "war", "nothing.txt"], 1, "not in the index"),
    ],
)
def test_bad_input_gets_one_line(cli, folder, arguments, status, expected):
    cli("index", folder)
    actual, output, messages = cli(*(argument.format(folder) for argument in arguments))
    assert (actual, output, messages.count("\n")) == (status, "", 1)
    assert expected in messages


def test_a_missing_folder_is_still_searched_with_a_warning(cli, folder):
    cli("index", folder)
    shutil.rmtree(folder)
    status, output, messages = cli("search", folder, "roses")
    assert status == 0
    assert "garden.txt" in output
    assert "missing" in messages


def test_an_unexpected_error_is_logged_and_gets_one_line(cli, folder, home, monkeypatch):
    monkeypatch.setattr(Search, "results", lambda *_: 1 / 0)
    cli("index", folder)
    status, _, messages = cli("search", folder, "war")
    log = home / "logs" / "lmdesk.log"
    assert (status, messages.count("\n")) == (1, 1)
    assert str(log) in messages
    assert "Traceback" in log.read_text()


def program(*arguments, flags=(), **variables):
    unwanted = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {key: value for key, value in os.environ.items() if key not in unwanted}
    environment |= {"PYTHONPATH": os.pathsep.join(sys.path)} | variables
    command = [sys.executable, *flags, "-m", "lmdesk", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)


def test_no_command_imports_qt(folder):
    done = program("search", folder, "war", "--explain", flags=["-X", "importtime"])
    assert "numpy" in done.stderr
    assert "PySide6" not in done.stderr


def test_an_ascii_console_and_an_uncompiled_whoosh_cause_no_noise(cli, folder, tmp_path):
    cli("index", folder)
    done = program(
        "search",
        folder,
        "war",
        flags=["-W", "default"],
        PYTHONIOENCODING="ascii",
        PYTHONPYCACHEPREFIX=str(tmp_path / "cache"),
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_version():
    assert program("--version").stdout == f"lmdesk {__version__}\n"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("variables", [{}, {"QT_QPA_PLATFORM": "no-such-platform"}])
def test_with_no_display_it_points_to_the_command_line(variables):
    done = program(**variables)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "lmdesk --help" in done.stderr
