"""Search a folder with language models, and see why each file ranks where it does.

What is exported here is the public API. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from lmdesk.errors import (
    DamagedIndexError,
    IndexBusyError,
    LmdeskError,
    NewerIndexError,
    SourceError,
    StoreError,
    UnknownDocumentError,
    UsageError,
)
from lmdesk.version import __version__

if TYPE_CHECKING:
    from lmdesk.app.folders import Status
    from lmdesk.index import Index
    from lmdesk.indexing.progress import Progress, UpdateReport
    from lmdesk.ranking.browse.compare import Comparison
    from lmdesk.ranking.explain.explanation import Explanation
    from lmdesk.ranking.results import Hit, Results

__all__ = [
    "Comparison",
    "DamagedIndexError",
    "Explanation",
    "Hit",
    "Index",
    "IndexBusyError",
    "LmdeskError",
    "NewerIndexError",
    "Progress",
    "Results",
    "SourceError",
    "Status",
    "StoreError",
    "UnknownDocumentError",
    "UpdateReport",
    "UsageError",
    "__version__",
]

# Loaded on first use, so that a worker, or a launch that only hands over, does not load them all.
_MODULES = {
    "Comparison": "ranking.browse.compare",
    "Explanation": "ranking.explain.explanation",
    "Hit": "ranking.results",
    "Index": "index",
    "Progress": "indexing.progress",
    "Results": "ranking.results",
    "Status": "app.folders",
    "UpdateReport": "indexing.progress",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'lmdesk' has no attribute {name!r}")
        return getattr(import_module(f"lmdesk.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
