"""Starts the window in two stages, because the engine takes longer to load than Qt does.

The frame is painted, and takes typing, while another thread loads the engine. Then the window is
completed. Nothing that ``main_window`` imports may load numpy.
"""

from collections.abc import Callable
from contextlib import ExitStack
from importlib import import_module

from lmdesk.blas import one_blas_thread
from lmdesk.gui.background.latest_request import LatestRequest
from lmdesk.gui.frame.main_window import MainWindow

# All that a search needs and that knows nothing of Qt. It is loaded from the bottom up, because
# in deeply nested imports Python keeps growing and shrinking its stack, with a system call each.
_ENGINE = ("numpy", "lmdesk.store.snapshot", "lmdesk.app.browse")


class EngineLoader:
    def __init__(self, window: MainWindow, then: Callable[[], object]) -> None:
        self._window, self._then = window, then
        self._loading = LatestRequest(window)
        # Only this thread changes the environment, which Qt reads without a lock.
        self._environment = ExitStack()
        self._environment.enter_context(one_blas_thread())
        self._loading.ask(lambda: list(map(import_module, _ENGINE)), self._complete)

    def stop(self) -> None:
        """Python must not end in the middle of an import."""
        self._loading.stop()
        self._environment.close()

    def _complete(self, _: object) -> None:
        self._environment.close()
        self._window.complete()
        self._then()
