"""An open folder, and the others that are searched with it."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from lmdesk.app.folder_names import folder_names
from lmdesk.errors import SourceError, StoreError, UnknownDocumentError, UsageError
from lmdesk.indexing.scan import check_source, exclusion_test
from lmdesk.limits import checked_limits
from lmdesk.locations import resolved_source, store_directory
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.searcher import Searcher
from lmdesk.readers.ocr.languages import checked_ocr_languages, checked_ocr_mode
from lmdesk.reporting import Reporter
from lmdesk.store.caches import CachePolicy
from lmdesk.store.reader import StoreReader
from lmdesk.store.settings import Settings
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.user_data import UserData
from lmdesk.text.languages import STEM_LANGUAGES, STOP_LANGUAGES, checked_language


class Workspace:
    """The index of a folder and the user's data on it, open for the use cases to work on.

    The faces use its ``source``, ``sources``, ``folder`` and ``joined``, and ``join`` and ``close``
    it; the rest is for ``app``. Paths are relative to ``folder``, and those of a joined folder are
    absolute. ``options`` are those of ``Index``, and the next update stores them.
    """

    def __init__(self, source: str | os.PathLike[str], **options: Any) -> None:
        self.options = _checked_options(**options)
        if not os.fspath(source):
            raise SourceError("The folder's name is empty; give a path, or . for this folder.")
        self.source = resolved_source(source)
        self.folder = self.source.parent if self.source.is_file() else self.source
        self.store = store_directory(self.source)
        self.reader = StoreReader(self.store)
        self.user = UserData(self.source)
        if not self.store.is_dir():
            self._check_known()
        self.joined: tuple[Workspace, ...] = ()
        # The one that this is joined to, which keeps the labels and marks of them all.
        self.joined_to: Workspace | None = None
        self.cache_policy = CachePolicy()
        self._joint: tuple[list[Snapshot], Snapshot] | None = None
        self._searcher: Searcher | None = None

    @property
    def sources(self) -> tuple[Path, ...]:
        """Its own, and those of the joined folders."""
        return tuple(one.source for one in (self, *self.joined))

    def close(self) -> None:
        self._searcher = None
        self.reader.close()
        self.user.close()

    def join(self, others: Sequence["Workspace"]) -> None:
        """Search these too from now on, with the statistics of all of them together."""
        for at, other in enumerate(others):
            for known in (self, *others[:at]):
                if _overlap(other.source, known.source):
                    raise UsageError(
                        f"{other.source} overlaps {known.source}, so files would be found twice; "
                        "choose another folder."
                    )
            if other.source.is_file() or self.source.is_file():
                raise UsageError("A test collection is searched on its own; choose a folder.")
        for other in (*self.joined, *others):
            other.joined_to = self if other in others else None
        self.joined = tuple(others)

    def settings(self) -> Settings:
        """As they will be after the next update."""
        stored = Settings()
        with suppress(StoreError):
            stored = self.reader.snapshot().commit.settings
        return stored.changed(self.options)

    def snapshot(self) -> Snapshot:
        """The last commit of this folder and of those that are joined to it."""
        own, joined = self.reader.snapshot(), self.joined
        if not joined:
            return own
        parts = {"": own}
        for other in joined:
            parts[other.source.as_posix().rstrip("/") + "/"] = other.reader.snapshot()
        last = self._joint
        if last is None or last[0] != list(parts.values()):
            joint = Snapshot.joint(parts, folder_names(self.sources))
            if last is not None and len(last[0]) == len(parts):
                joint.unstored_caches = last[1].unstored_caches
            self._joint = last = list(parts.values()), joint
        return last[1]

    def searcher(self) -> Searcher:
        """On the last commit. Keep it for the length of one request, so that all of it agrees."""
        snapshot, searcher = self.snapshot(), self._searcher
        if searcher is None or searcher.collection.snapshot is not snapshot:
            self._searcher = searcher = self._new_searcher(snapshot, self.cache_policy, False)
        return searcher

    def patient_searcher(self, progress: Reporter, *, is_blind: bool) -> Searcher:
        """For a long job: it builds a missing cache itself. ``progress`` may raise to cancel."""
        return self._new_searcher(self.snapshot(), CachePolicy(progress), is_blind)

    def set_cache_policy(self, policy: CachePolicy) -> None:
        """The next search opens the caches anew."""
        self.cache_policy, self._searcher = policy, None

    def number_of(self, id: str, snapshot: Snapshot) -> int:
        """Raises ``UnknownDocumentError``, which says why the document is not there."""
        spellings = [id]
        # People also give a path as their shell completes it.
        for path in (self.source / id, Path(id)):
            with suppress(ValueError):
                resolved = Path(os.path.realpath(path.parent), path.name)
                spellings.append(resolved.relative_to(self.source).as_posix())
        for spelling in spellings:
            if (document := snapshot.find(spelling)) is not None:
                return document
        for skipped in self.reader.skipped():
            if skipped.path in (id, f"{self.source.name}#{id}"):
                raise UnknownDocumentError(
                    f"“{id}” was skipped ({skipped.reason}). {skipped.detail}"
                )
        raise UnknownDocumentError(
            f"“{id}” is not in the index; give its path relative to the folder, or update the "
            "index if the file is new."
        )

    def _check_known(self) -> None:
        """A folder that is gone, with its index, can be opened while there is data about it."""
        try:
            check_source(self.source)
        except SourceError:
            with closing(self.user), suppress(StoreError):
                if not os.path.lexists(self.source) and not self.user.is_empty():
                    return
            raise

    def _new_searcher(self, snapshot: Snapshot, policy: CachePolicy, is_blind: bool) -> Searcher:
        at_once = {key: value for key, value in self.options.items() if key != "stem"}
        settings = snapshot.commit.settings.changed(at_once)
        return Searcher(
            Collection(self.folder, snapshot, settings, self.user, policy, is_blind=is_blind)
        )


def _overlap(a: Path, b: Path) -> bool:
    return a.is_relative_to(b) or b.is_relative_to(a)


def _checked_options(
    stem: str | None = None,
    stopwords: str | None = None,
    exclude: Iterable[str] | None = None,
    hidden: bool | None = None,
    limits: Mapping[str, int] | None = None,
    follow_links: bool | None = None,
    ocr: str | None = None,
    ocr_languages: Iterable[str] | None = None,
) -> dict[str, Any]:
    options: dict[str, Any] = {}
    if stem is not None:
        options["stem"] = checked_language(stem, STEM_LANGUAGES, "stemmer")
    if stopwords is not None:
        options["stopwords"] = checked_language(stopwords, STOP_LANGUAGES, "stop list")
    if exclude is not None:
        options["exclude"] = tuple(filter(None, [exclude] if isinstance(exclude, str) else exclude))
        exclusion_test(options["exclude"])
    if hidden is not None:
        options["hidden"] = bool(hidden)
    if limits is not None:
        options["limits"] = checked_limits(limits)
    if follow_links is not None:
        options["follow_links"] = bool(follow_links)
    if ocr is not None:
        options["ocr"] = checked_ocr_mode(ocr)
    if ocr_languages is not None:
        options["ocr_languages"] = checked_ocr_languages(ocr_languages)
    return options
