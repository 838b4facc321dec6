"""Beside a message's id, which is only a number, people read its subject."""

import pytest

from tests.folders import write_files
from tests.readers import builders as build


@pytest.mark.parametrize(
    "command",
    [
        ("classify", "--by-subfolder"),
        ("compare", "ferry", "--model", "bm25", "--model", "jm"),
        ("explain", "ferry", "Inbox#1"),
    ],
)
def test_a_message_is_printed_with_its_subject(cli, folder, command):
    inbox = build.mbox(build.eml("a ferry", "Tickets"), build.eml("a cake", "Tea"))
    write_files(folder, {"Inbox": inbox, "sea/a.txt": "ferry pier", "food/b.txt": "cake tin"})
    output = cli(command[0], folder, *command[1:])[1]
    assert "Inbox#1 (Tickets)" in output
    assert ".txt (" not in output
