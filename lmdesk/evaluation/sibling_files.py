"""Finds the topics and the judgments that lie beside a file, by their names."""

import re
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

_TOPICS = re.compile(r"quer(y|ies)|topic|\.qry\b", re.IGNORECASE)
_JUDGMENTS = re.compile(r"qrel|judge?ment|\.rel\b", re.IGNORECASE)


def topics_beside(file: Path) -> Path | None:
    # BEIR keeps its judgments one folder further down.
    folder = file.parent.parent if file.parent.name == "qrels" else file.parent
    return _closest(file, [one for one in _files(folder) if _TOPICS.search(one.name)])


def judgments_beside(file: Path) -> Path | None:
    named = [
        one
        for one in _files(file.parent)
        if _JUDGMENTS.search(one.name) and not _TOPICS.search(one.name)
    ]
    splits = _files(file.parent / "qrels")
    return _closest(file, [one for one in splits if one.stem == "test"] or named or splits)


def _files(folder: Path) -> list[Path]:
    with suppress(OSError):
        return sorted(one for one in folder.iterdir() if one.name[0] != "." and one.is_file())
    return []


def _closest(file: Path, candidates: list[Path]) -> Path | None:
    """The one whose name begins most like the file's."""

    def shared_letters(other: Path) -> int:
        return sum(takewhile(bool, map(str.__eq__, other.name, file.name)))

    return max((one for one in candidates if one != file), key=shared_letters, default=None)
