"""The articles that ship with lmdesk, and queries on which the methods disagree about them."""

from pathlib import Path

from lmdesk.locations import resource


def sample_folder() -> Path:
    return resource("sample").resolve()


def suggested_queries(folder: Path) -> list[str]:
    if folder != sample_folder():
        return []
    return resource("sample-queries.txt").read_text(encoding="utf-8").splitlines()
