import pytest


@pytest.mark.parametrize(
    ("name", "text", "title"),
    [
        ("a.md", "# Set up\n\nRun it.", "Set up"),
        ("A.MD", "## Set up ##\n\nRun it.", "Set up"),
        ("a.py", "# Copyright 2020\n\nimport os", ""),
        ("a.conf", "# Do not edit\nport = 80", ""),
    ],
)
def test_a_heading_is_the_title_and_a_comment_is_not(read, name, text, title):
    assert read(name, text).title == title
