"""The manual's page on the command line names every command, flag and JSON key."""

import re
from pathlib import Path

import pytest

from lmdesk.cli.arguments import COMMAND_MODULES, parse_arguments
from lmdesk.locations import resource

PAGE = (Path(__file__).parents[2] / "docs" / "command-line.md").read_text(encoding="utf-8")
ACTIONS = ("score", "perplexity", "generate", "counts", "related", "distinctive")
COMMANDS = [name for names in COMMAND_MODULES.values() for name in names if name != "language"]
COMMANDS += [f"language SOURCE {action}" for action in ACTIONS]
FLAG = r"(?<![\w-])(--[a-z-]+|-k)\b"
# Their keys are a model's, a measure's or the folder's own.
OPEN_ENDED = {"parameters", "constants", "details", "stands_for", "types", "limits", "measures"}
MEASURES = {"AP", "nDCG@10", "P@10", "P@20", "R@1000", "RR"}


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_has_the_flags_of_its_row(command, capsys):
    with pytest.raises(SystemExit):
        parse_arguments([*command.split(), "--help"])
    usage = capsys.readouterr().out.partition("\n\n")[0]
    (row,) = re.findall(rf"^\| `{command}[ `].*", PAGE, re.MULTILINE)
    assert set(re.findall(FLAG, row)) == set(re.findall(FLAG, usage)) - {"--json", "--update"}


def keys_of(value):
    if isinstance(value, list):
        return set().union(*map(keys_of, value))
    if not isinstance(value, dict):
        return set()
    inner = [one for key, one in value.items() if key not in OPEN_ENDED or isinstance(one, list)]
    return set(value) | keys_of(inner)


def test_every_json_key_is_on_the_page(cli_json, tmp_path):
    sample, one, backup = resource("sample"), "history/black-death.md", tmp_path / "mine.sqlite"
    outputs = [
        cli_json("index", sample),
        cli_json("status", sample),
        cli_json("check", sample),
        cli_json("search", sample, "deadliest war", "--explain"),
        cli_json("compare", sample, "war", "--model", "jm", "--model", "bm25"),
        cli_json("mark", sample, "war", one),
        cli_json("backup", backup),
        cli_json("restore", backup),
        cli_json("evaluate", sample, "--synthetic", 10, "--model", "jm", "bm25", "--per-query"),
        cli_json("tune", sample, "--synthetic", 10, "--model", "jm", "--save", "mine"),
        cli_json("models"),
        cli_json("classify", sample, "--by-subfolder", "--unsorted", "science", "--explain"),
        cli_json("suggest", sample, "wa"),
        cli_json("language", sample, "score", "the war"),
        cli_json("language", sample, "perplexity"),
        cli_json("language", sample, "generate"),
        cli_json("language", sample, "counts"),
        cli_json("language", sample, "related", "war"),
        cli_json("language", sample, "distinctive", one),
        cli_json("forget", sample),
    ]
    listed = re.findall(r"\w+", " ".join(re.findall(r"^    .*", PAGE, re.MULTILINE)))
    assert keys_of(outputs) - MEASURES - set(listed) == set()
