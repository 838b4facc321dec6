"""The log of unexpected errors."""

from lmdesk.locations import data_home, make_private_directory
from lmdesk.version import __version__

_LOG_BYTES = 1 << 20
_OLD_LOGS = 3


def log_unexpected(error: BaseException) -> str:
    """Write the traceback to the rotating log, and return a line that says where it is."""
    # Imported here because every start would pay for it, and almost none needs it.
    import logging.handlers
    import platform

    path = data_home() / "logs" / "lmdesk.log"
    summary = f"Unexpected error ({type(error).__name__}: {error})."
    try:
        make_private_directory(path.parent)
        handler = logging.handlers.RotatingFileHandler(
            path, maxBytes=_LOG_BYTES, backupCount=_OLD_LOGS, encoding="utf-8", errors="replace"
        )
    except OSError as log_error:
        return f"{summary} It could not be logged in {path}: {log_error.strerror}."
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    logger = logging.Logger("lmdesk")
    logger.addHandler(handler)
    logger.error("lmdesk %s on %s", __version__, platform.platform(), exc_info=error)
    handler.close()
    return f"{summary} The details are in {path}"
