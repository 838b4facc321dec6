"""The terminal: warnings, progress bars, columns, wrapping and emphasis."""

import os
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from lmdesk.app.indexing import Progress, progress_text
from lmdesk.display import printable
from lmdesk.reporting import Reporter


def warn(message: str) -> None:
    print(f"lmdesk: {printable(message)}", file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress | None], None]]:
    """Draws on standard error, if that is a terminal. ``None`` clears it, as does the end."""
    bars: list[Any] = []

    def show(progress: Progress | None) -> None:
        if progress is None:
            while bars:
                bars.pop().close()
        elif sys.stderr is not None and sys.stderr.isatty():
            if not bars:
                from tqdm import tqdm

                bars.append(tqdm(total=1.0, leave=False, dynamic_ncols=True, bar_format="{desc}"))
            has_bar = progress.fraction is not None
            bars[0].bar_format = "{percentage:3.0f} % |{bar}| {desc}" if has_bar else "{desc}"
            bars[0].n = min(1, progress.fraction or 0)
            bars[0].set_description_str(progress_text(progress))

    try:
        yield show
    finally:
        show(None)


@contextmanager
def activity_bar() -> Iterator[Reporter]:
    """A progress bar for work that reports its activity and the fraction done."""
    with progress_bar() as show:
        yield lambda activity, done: show(Progress("finishing", fraction=done, activity=activity))


def bold(text: str) -> str:
    understood = os.name != "nt" or "WT_SESSION" in os.environ
    wanted = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    is_terminal = sys.stdout is not None and sys.stdout.isatty()
    return f"\x1b[1m{text}\x1b[0m" if understood and wanted and is_terminal else text


def columns(rows: Sequence[Sequence[str]], *, right: Container[int] = ()) -> list[str]:
    """The rows as aligned lines. ``right`` holds the columns of numbers."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]

    def padded(at: int, cell: str) -> str:
        padding = " " * (widths[at] - _width(cell))
        return padding + cell if at in right else cell + padding

    return ["  ".join(padded(*pair) for pair in enumerate(row)).rstrip() for row in cells]


def wrapped(text: str, indent: str = "") -> list[str]:
    width = max(30, min(shutil.get_terminal_size((100, 24)).columns, 110) - 6)
    return textwrap.wrap(printable(text), width, initial_indent=indent, subsequent_indent=indent)


def _width(text: str) -> int:
    return sum(
        2 if unicodedata.east_asian_width(character) in "WF" else 1
        for character in text
        if unicodedata.category(character) not in ("Mn", "Me", "Cf")
    )
