import os

import pytest

from tests.folders import WARS, write_files


@pytest.fixture(autouse=True)
def wars(folder):
    write_files(folder, WARS)


@pytest.mark.parametrize(("flags", "total"), [([], 3), (["--all-words"], 1)])
def test_every_command_that_takes_all_words_heeds_it(cli_json, folder, flags, total):
    asked = folder, "deadliest war"
    assert cli_json("search", *asked, *flags)["total"] == total
    compared = cli_json("compare", *asked, "--model", "jm", "--model", "bm25", *flags)
    assert [one["total"] for one in compared["rankings"]] == [total, total]
    assert (cli_json("explain", *asked, "short.txt", *flags)["rank"] is None) == bool(flags)


def test_ctrl_c_ends_with_one_line_and_the_status_130(cli, cli_json, folder, monkeypatch):
    scandir = os.scandir

    def interrupted(path):
        if str(path).endswith(str(folder / "papers")):
            raise KeyboardInterrupt
        return scandir(path)

    write_files(folder, {"papers/a.txt": "war"})
    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", interrupted)
        status, output, messages = cli("index", folder)
    assert (status, output, messages.count("\n")) == (130, "", 1)
    assert cli_json("index", folder)["documents"] == 5
