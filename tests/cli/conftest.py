import json

import pytest

from lmdesk.cli.main import run
from lmdesk.gui.startup.launch import launch


@pytest.fixture
def cli(capsys):
    """Runs a command, and gives its exit status, its output and its messages."""

    def call(*arguments):
        status = run([str(argument) for argument in arguments], open_window=launch)
        return status, *capsys.readouterr()

    return call


@pytest.fixture
def cli_json(cli):
    def call(*arguments):
        status, output, _ = cli(*arguments, "--json")
        assert status == 0
        return json.loads(output, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))

    return call
