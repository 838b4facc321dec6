"""What is derived from an index and takes too long to work out for every search.

A cache is built on first use. After the index changes it goes on serving, marked as not current,
until it has been built again, so that a changed file does not make a search wait.
"""

import os
import threading
import time
import uuid
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Array, Integers
from lmdesk.errors import CachePendingError, DamagedIndexError
from lmdesk.reporting import FractionReporter, Reporter
from lmdesk.store.array_file import is_intact, map_arrays, write_arrays
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.strings import StringTable

# A cache of a folder that has changed by less than this share may serve so long as it is.
SLIGHT_DRIFT, SLIGHT_DRIFT_SECONDS = 0.02, 1800.0

_SKETCH, _SKETCH_SIZE = "folder.sketch", 1024
_FOLDER = "caches"
_SUFFIX = ".cache"
_ALWAYS_VERIFIED_BYTES = 16 << 20
_UNUSED_SECONDS = 14 * 86_400
_ABANDONED_SECONDS = 3600


class CacheKind(NamedTuple):
    """A kind of cache, and how to build it.

    ``build(snapshot, report, *arguments)`` gives named arrays. A worker must be able to load it.
    What it builds must depend on the live documents alone, never on their slots or segments: it
    numbers documents by their place in ``snapshot.in_id_order``, and then sets ``has_rows``.
    ``activity`` is shown while it runs. One that ``is_exact`` is built by the search that needs it,
    never by an update, and serves outdated only where builds are deferred. Raise ``version``
    whenever the arrays change their meaning.
    """

    name: str
    activity: str
    build: Callable[..., Mapping[str, Array]]
    has_rows: bool = False
    is_exact: bool = False
    version: int = 1

    def of(self, *arguments: int) -> "Recipe":
        return Recipe(self, arguments)


class Recipe(NamedTuple):
    kind: CacheKind
    arguments: tuple[int, ...]

    @property
    def stem(self) -> str:
        return "_".join([self.kind.name, f"v{self.kind.version}", *map(str, self.arguments)])


class Cached:
    def __init__(self, snapshot: Snapshot, arrays: Mapping[str, Array], is_current: bool) -> None:
        self._snapshot = snapshot
        self.arrays = arrays
        self.is_current = is_current

    @cached_property
    def documents(self) -> Integers:
        """The document that each row is about, or −1 if that has since changed or gone."""
        snapshot = self._snapshot
        if self.is_current:
            return snapshot.in_id_order
        ids = StringTable.unpack("rows.id", self.arrays).to_list()
        documents = np.array([snapshot.numbers_by_id.get(id_, -1) for id_ in ids], np.intp)
        digests = np.append(snapshot.metadata.digests, 0)[documents]
        return np.where(digests == self.arrays["rows.digest"], documents, -1)

    @cached_property
    def drift(self) -> float:
        """Roughly, the share of the folder's words that is in documents changed since the build."""
        if _SKETCH not in self.arrays:
            return 1.0
        now = _sketch(self._snapshot)
        return float(np.abs(now - self.arrays[_SKETCH]).sum() / max(1, now.sum()))


def _sketch(snapshot: Snapshot) -> Array:
    """The words of the documents, summed in a few bins by the digest of their text."""
    bins = snapshot.metadata.digests[snapshot.live] % _SKETCH_SIZE
    return np.bincount(bins, snapshot.lengths[snapshot.live], _SKETCH_SIZE)


class CachePolicy(NamedTuple):
    """What a search does when a cache is missing or old.

    ``progress`` hears of a build in this thread: its activity, and the fraction done. With
    ``defer``, what is missing or not current is handed to it to build in the background, with the
    old one if there is any. ``outdated`` hears that a cache serves though it is not current.
    """

    progress: Reporter = lambda activity, fraction: None
    defer: Callable[[Recipe, Cached | None], None] | None = None
    outdated: Callable[[], None] = lambda: None


class Caches:
    """The caches of one snapshot. Safe to share between threads."""

    def __init__(self, snapshot: Snapshot, policy: CachePolicy) -> None:
        self._snapshot, self._policy = snapshot, policy
        self._lock = threading.Lock()
        self._opened: dict[Recipe, Cached] = {}

    def get(self, recipe: Recipe) -> Cached:
        """Raises ``CachePendingError`` if there is none yet and the policy defers the build."""
        kind, policy = recipe.kind, self._policy
        if recipe in self._opened:
            return self._opened[recipe]
        with self._lock:
            cached = _open(self._snapshot, recipe)
        if kind.is_exact and policy.defer is None and cached and not cached.is_current:
            cached = None
        if cached is None and (policy.defer is None or kind.is_exact):
            cached = build_cache(
                self._snapshot, recipe, lambda fraction: policy.progress(kind.activity, fraction)
            )
        if policy.defer is not None and (cached is None or not cached.is_current):
            policy.defer(recipe, cached)
        if cached is None:
            raise CachePendingError(f"{kind.activity}. This is done once, in the background.")
        if not cached.is_current:
            policy.outdated()
        self._opened[recipe] = cached
        return cached


def build_cache(snapshot: Snapshot, recipe: Recipe, report: FractionReporter) -> Cached:
    report(0)
    arrays = dict(recipe.kind.build(snapshot, report, *recipe.arguments))
    arrays[_SKETCH] = _sketch(snapshot)
    if recipe.kind.has_rows:
        arrays |= StringTable.of(list(snapshot.numbers_by_id)).pack("rows.id")
        arrays["rows.digest"] = snapshot.metadata.digests[snapshot.in_id_order]
    if snapshot.directory is None or not _store(snapshot.directory, snapshot, recipe, arrays):
        snapshot.unstored_caches[recipe.stem] = (snapshot.commit.content, arrays)
    return Cached(snapshot, arrays, is_current=True)


def outdated_recipes(directory: Path, content: str, kinds: Iterable[CacheKind]) -> list[Recipe]:
    """The caches that an update should build. Those that nobody uses any more are deleted."""
    by_name = {kind.name: kind for kind in kinds}
    wanted: dict[Recipe, None] = {}
    for path in _files(directory, "*"):
        with suppress(OSError, ValueError):
            name, _, *arguments = path.name.partition(".")[0].split("_")
            recipe = by_name[name].of(*map(int, arguments)) if name in by_name else None
            lifetime = _UNUSED_SECONDS if path.suffix == _SUFFIX else _ABANDONED_SECONDS
            if recipe is None or time.time() - path.stat().st_mtime > lifetime:
                path.unlink()
            elif path.suffix == _SUFFIX and not recipe.kind.is_exact:
                wanted[recipe] = None
    return [recipe for recipe in wanted if not _path(directory, recipe, content).exists()]


def remove_damaged_caches(directory: Path) -> None:
    for path in _files(directory, f"*{_SUFFIX}"):
        if not is_intact(path):
            path.unlink(missing_ok=True)


def remove_caches(directory: Path) -> None:
    for path in _files(directory, "*"):
        with suppress(OSError):
            path.unlink()


def _files(directory: Path, pattern: str) -> list[Path]:
    return list((directory / _FOLDER).glob(pattern))


def _path(directory: Path, recipe: Recipe, content: str) -> Path:
    # Each build has a name of its own, because Windows cannot replace a file that is mapped.
    return directory / _FOLDER / f"{recipe.stem}.{content}{_SUFFIX}"


def _open(snapshot: Snapshot, recipe: Recipe) -> Cached | None:
    content, directory = snapshot.commit.content, snapshot.directory
    if recipe.stem in snapshot.unstored_caches:
        built_for, arrays = snapshot.unstored_caches[recipe.stem]
        return Cached(snapshot, arrays, built_for == content)
    if directory is None:
        return None
    current = _path(directory, recipe, content)
    for path in [current, *_files(directory, f"{recipe.stem}.*{_SUFFIX}")]:
        with suppress(OSError, DamagedIndexError):
            if path.stat().st_size > _ALWAYS_VERIFIED_BYTES or is_intact(path):
                cached = Cached(snapshot, map_arrays(path), path == current)
                # The date of a cache is that of its last use.
                with suppress(OSError):
                    os.utime(path)
                return cached
    return None


def _store(directory: Path, snapshot: Snapshot, recipe: Recipe, arrays: dict[str, Array]) -> bool:
    """It is only a cache: an index that cannot be written to must still be searchable."""
    path = _path(directory, recipe, snapshot.commit.content)
    draft = path.with_suffix(f".{uuid.uuid4().hex}")
    try:
        path.parent.mkdir(0o700, exist_ok=True)
        write_arrays(draft, arrays)
        os.replace(draft, path)
    except OSError:
        with suppress(OSError):
            draft.unlink()
        return False
    for older in _files(directory, f"{recipe.stem}.*{_SUFFIX}"):
        if older != path:
            with suppress(OSError):
                # Building it again is no use of it, so it keeps the date of the last one.
                os.utime(path, ns=(time.time_ns(), older.stat().st_mtime_ns))
                older.unlink()
    return True
