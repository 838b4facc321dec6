import json
import os
import signal
import subprocess
import sys

import pytest

from tests.folders import WARS, write_files


@pytest.fixture(autouse=True)
def files(folder):
    write_files(folder, WARS | {"a/notes.MD": "war notes", "empty.txt": ""})


def test_status_has_types_settings_and_every_skipped_file(cli, cli_json, folder):
    cli("index", folder, "--hidden", "--limit", "file_mb=9", "--limit", "read_seconds=5")
    status = cli_json("status", folder)
    assert (status["types"], status["hidden"]) == ({"txt": 4, "md": 1}, True)
    assert (status["limits"]["file_mb"], status["limits"]["read_seconds"]) == (9, 5)
    assert all(
        part in cli("status", folder)[1] for part in (".txt 4", "empty.txt: empty", "--retry")
    )


@pytest.mark.parametrize("limit", ["file_mb", "file_mb=big", "file_mb=0", "size=3"])
def test_a_wrong_limit_is_wrong_usage(cli, folder, limit):
    status, _, messages = cli("index", folder, "--limit", limit)
    assert (status, messages.count("\n"), "file_mb" in messages) == (2, 1, True)


def test_check_fails_on_damage_until_the_index_is_mended(cli, cli_json, folder, home):
    assert cli_json("check", folder) == {"ok": True, "problems": []}
    next(home.rglob("*.segment")).write_bytes(b"junk")
    status, output, messages = cli("check", folder, "--json")
    assert (status, json.loads(output)["ok"], "lmdesk index" in messages) == (1, False, True)
    assert "rebuilt" in cli("index", folder)[2]
    assert cli("check", folder)[:2] == (0, "The index is whole.\n")


def test_forget_deletes_the_index_even_of_a_folder_that_is_gone(cli, folder, home):
    cli("index", folder)
    folder.rename(folder.with_name("elsewhere"))
    assert cli("forget", folder)[0] == 0
    assert list((home / "indexes").iterdir()) == []
    assert cli("forget", folder)[0] == 1


def test_hints_and_advice_reach_the_terminal(cli, cli_json, folder):
    assert "quotation mark" in cli("search", folder, '"deadliest war')[2]
    assert "try tulpis~  (1 hit)" in cli("search", folder, "tulpis")[1]
    assert cli_json("search", folder, "deadliest war", "--all-words")["total"] == 1
    assert cli("search", folder, "modified:soon")[0] == 2


def test_a_query_may_begin_with_a_minus(cli_json, folder):
    for query in ("-war", "-plague deadliest", "-ext:txt"):
        assert cli_json("search", folder, query)["hits"]


def test_similar_lists_the_others(cli_json, folder):
    assert [hit["id"] for hit in cli_json("similar", folder, "plague.txt")["hits"]] == ["long.txt"]


@pytest.mark.skipif(os.name != "posix", reason="sends Ctrl+C as a signal")
def test_watch_reports_each_change_and_ends_cleanly(folder):
    command = [sys.executable, "-m", "lmdesk", "index", folder, "--watch", "--json"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        env=environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert json.loads(process.stdout.readline())["documents"] == 5
            (folder / "short.txt").unlink()
            assert json.loads(process.stdout.readline())["removed"] == 1
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == 0


def test_a_query_survives_an_ascii_locale(cli_json, folder):
    write_files(folder, {"city.txt": "Zürich"})
    assert (
        cli_json("search", folder, "Zürich".encode().decode("ascii", "surrogateescape"))["total"]
        == 1
    )


def test_forgetting_says_when_labels_and_marks_went_too(cli, folder):
    write_files(folder, {"a.txt": "a pier"})
    cli("mark", folder, "pier", "a.txt")
    assert "So are its labels, marks" in cli("forget", folder, "--user-data")[1]
