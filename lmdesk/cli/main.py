"""Runs a command, and turns every failure into one line and an exit status."""

import io
import os
import sys
from collections.abc import Callable, Sequence

from lmdesk.cli.arguments import parse_arguments
from lmdesk.cli.terminal import warn
from lmdesk.errors import LmdeskError, UsageError
from lmdesk.logs import log_unexpected

_FAILED, _WRONG_USAGE, _INTERRUPTED = 1, 2, 130


def run(arguments: Sequence[str], open_window: Callable[[str | None], int]) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A legacy console or pipe lacks μ and most file names; that must not stop the output.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        parsed = parse_arguments(arguments)
        if parsed.run is None:
            return open_window(parsed.folder)
        if (output := parsed.run(parsed)) is not None:
            print(output, flush=True)
    except LmdeskError as error:
        warn(str(error))
        return _WRONG_USAGE if isinstance(error, UsageError) else _FAILED
    except KeyboardInterrupt:
        warn("Stopped. What was indexed is kept, and the next run goes on from there.")
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader, such as head, has had enough. Python must not flush into the pipe again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        warn(log_unexpected(error))
        return _FAILED
    return 0
