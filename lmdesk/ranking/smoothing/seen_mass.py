"""How much of the background each document's own words take up, which back-off must leave out."""

from lmdesk.arrays import Array
from lmdesk.reporting import FractionReporter
from lmdesk.store.caches import CacheKind
from lmdesk.store.folder_counts import BACKGROUNDS, FolderCounts
from lmdesk.store.snapshot import Snapshot


def _measure(
    snapshot: Snapshot, report: FractionReporter, kind: int, with_names: int
) -> dict[str, Array]:
    folder = FolderCounts(snapshot, with_names=bool(with_names))
    background = folder.background(BACKGROUNDS[kind])
    return {"mass": folder.summed(lambda entries: background[entries.terms], report)}


SEEN_MASS = CacheKind("seen-mass", "Preparing back-off", _measure, has_rows=True)
