"""Runs a command, and turns every failure into one line and an exit status."""

import io
import os
import sys
from collections.abc import Callable, Sequence

from lmdesk.cli.terminal import warn
from lmdesk.errors import LmdeskError, UsageError
from lmdesk.logs import log_unexpected

_FAILED, _WRONG_USAGE, _INTERRUPTED = 1, 2, 130
_ON_WINDOWS = sys.platform == "win32"


def run(arguments: Sequence[str], open_window: Callable[[str | None], int]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            _set_encoding(stream)
    try:
        if not arguments or (len(arguments) == 1 and os.path.isabs(arguments[0])):
            return open_window(arguments[0] if arguments else None)
        # Imported only now, so that the window does not wait for the parser to load.
        from lmdesk.app import user_data
        from lmdesk.cli.arguments import parse_arguments

        parsed = parse_arguments(arguments)
        if parsed.run is None:
            return open_window(parsed.folder)
        with user_data.policy(warn):
            output = parsed.run(parsed)
        if output is not None:
            _print(output)
    except LmdeskError as error:
        warn(str(error))
        return _WRONG_USAGE if isinstance(error, UsageError) else _FAILED
    except KeyboardInterrupt:
        warn("Stopped. What was indexed is kept, and the next run goes on from there.")
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader, such as head, has had enough.
        _drop_output()
    except Exception as error:
        warn(log_unexpected(error))
        return _FAILED
    return 0


def _set_encoding(stream: io.TextIOWrapper) -> None:
    # Windows would give a pipe a legacy code page, which lacks the minus sign and most names.
    if _ON_WINDOWS and not os.environ.get("PYTHONIOENCODING"):
        stream.reconfigure(encoding="utf-8")
    # What an encoding lacks must not stop the output.
    stream.reconfigure(errors="replace")


def _print(output: str) -> None:
    try:
        print(output, flush=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        _drop_output()
        raise LmdeskError(
            f"Cannot write the output: {error.strerror}; send it elsewhere."
        ) from None


def _drop_output() -> None:
    """Python must not try to flush it again as it ends."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
