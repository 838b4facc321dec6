"""Where the frozen program starts."""

import multiprocessing
import os
import sys

if __name__ == "__main__":
    # A library's own helper process must end here, before it can open a window.
    multiprocessing.freeze_support()
    for stream in ("stdout", "stderr"):
        # A windowed program has neither, and libraries write to them without looking.
        if getattr(sys, stream) is None:
            setattr(sys, stream, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115

    from lmdesk.__main__ import main

    sys.exit(main())
