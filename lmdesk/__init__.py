"""Search a folder with language models, and see why each file ranks where it does.

What is exported here is the public API. Everything else may change.
"""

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
from lmdesk.index import Index
from lmdesk.indexing.progress import Progress, UpdateReport
from lmdesk.ranking.compare import Comparison
from lmdesk.ranking.explanation import Explanation
from lmdesk.ranking.search import Hit, Results
from lmdesk.status import Status
from lmdesk.version import __version__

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
