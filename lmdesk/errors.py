"""Errors whose message is one line for the user: the cause and the way out."""


class LmdeskError(Exception):
    """Base of every error that lmdesk raises on purpose."""


class UsageError(LmdeskError, ValueError):
    """An unknown model or language, a parameter out of range, or a query past a limit."""


class SourceError(LmdeskError):
    """The folder is missing, unreadable or suddenly empty. Its index is left as it was."""


class UnknownDocumentError(LmdeskError, LookupError):
    """No indexed document has this id."""


class StoreError(LmdeskError):
    """The index cannot be read or written. Its last commit is untouched."""


class IndexBusyError(StoreError):
    """Another process is writing this index. Searching still works."""


class DamagedIndexError(StoreError):
    """The index files are not what was written. The next update rebuilds them."""


class NewerIndexError(StoreError):
    """A later lmdesk wrote this index, so this one leaves it alone."""


class ForgottenIndexError(StoreError):
    """Another process has forgotten the index that this one was keeping up to date."""


class CancelledError(Exception):
    """The user asked to stop. It ends a long job, and is never shown."""


class CachePendingError(LmdeskError):
    """What this needs is being built in the background. Ask again when that is done."""
