"""The one program: a worker, a command, or the window."""

import gc
import os
import sys

from lmdesk.indexing.worker import WORKER_FLAG

_BLAS_THREADS = "OPENBLAS_NUM_THREADS"
# Starting makes many objects and no garbage; looking for some only delays it.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main() -> int:
    arguments = sys.argv[1:]
    # First of all, so that a worker of the frozen program never opens a window.
    if arguments == [WORKER_FLAG]:
        from lmdesk.indexing.worker import serve

        serve()
        return 0

    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    _load_numpy()
    from lmdesk.cli.main import run

    return run(arguments, open_window=_open_window)


def _load_numpy() -> None:
    """Without its pool of threads, which spin as they start and which no search uses."""
    is_chosen = _BLAS_THREADS in os.environ
    os.environ.setdefault(_BLAS_THREADS, "1")
    import numpy  # noqa: F401

    if not is_chosen:
        del os.environ[_BLAS_THREADS]


def _open_window(folder: str | None) -> int:
    # Imported only now, so that no command loads Qt.
    from lmdesk.gui.launch import launch

    return launch(folder)


if __name__ == "__main__":
    sys.exit(main())
