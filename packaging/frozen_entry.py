"""Where the frozen program starts."""

import importlib
import multiprocessing
import os
import sys

# Lets the smoke test ask whether modules were bundled, without using the feature behind each.
IMPORT_FLAG = "--internal-import"


def main() -> int:
    # A library's own helper process must end here, before it can open a window.
    multiprocessing.freeze_support()
    for stream in ("stdout", "stderr"):
        # A windowed program has neither, and libraries write to them without looking.
        if getattr(sys, stream) is None:
            setattr(sys, stream, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
    if sys.argv[1:2] == [IMPORT_FLAG]:
        for module in sys.argv[2:]:
            importlib.import_module(module)
        return 0

    from lmdesk.__main__ import main as run_lmdesk

    return run_lmdesk()


if __name__ == "__main__":
    sys.exit(main())
