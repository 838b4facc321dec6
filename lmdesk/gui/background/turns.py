"""Spreads work that must be done in the window's thread over turns of its event loop."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, QTimer


def in_turns(owner: QObject, steps: Sequence[Callable[[], object]], *, after: float = 0) -> None:
    """Keys are taken, and painting is done, between the steps. They end with their ``owner``."""
    if steps:
        QTimer.singleShot(round(1000 * after), owner, partial(_take_a_step, owner, steps))


def _take_a_step(owner: QObject, steps: Sequence[Callable[[], object]]) -> None:
    steps[0]()
    in_turns(owner, steps[1:])
