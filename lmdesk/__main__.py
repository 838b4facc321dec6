"""The one program: a worker, a command, or the window."""

import gc
import sys

from lmdesk.gui import BACKGROUND_FLAG
from lmdesk.indexing.workers import WORKER_FLAG

# Starting makes many objects and no garbage; looking for some only delays it.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main() -> int:
    arguments = sys.argv[1:]
    # First of all, so that a worker of the frozen program never opens a window.
    if arguments == [WORKER_FLAG]:
        from lmdesk.indexing.workers.worker import serve

        serve()
        return 0

    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from lmdesk.cli.main import run

    if arguments == [BACKGROUND_FLAG]:
        return run([], open_window=lambda folder: _open_window(folder, in_background=True))
    status = run(arguments, open_window=_open_window)
    # As it ends, Python would look through every object for garbage several times.
    gc.freeze()
    return status


def _open_window(folder: str | None, *, in_background: bool = False) -> int:
    # Imported only now, so that no command loads Qt.
    from lmdesk.gui.startup.launch import launch

    return launch(folder, in_background=in_background)


if __name__ == "__main__":
    sys.exit(main())
