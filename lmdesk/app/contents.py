"""What a folder holds, as a person counts it.

The index calls every file without a text skipped. But nothing is amiss with a picture, a video or a
recording, which has no text to read and is found by its name, so those are counted apart.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lmdesk.display import counted
from lmdesk.query.file_types import medium_of

if TYPE_CHECKING:
    from lmdesk.store.commit import SkippedFile

# These are mostly scans, so one in which no word was found is a miss.
_SCANS = (".tif", ".tiff", ".fax")


@dataclass(frozen=True)
class Contents:
    """The number of documents, that of the ``media`` of each extension, and the real misses."""

    documents: int = 0
    media: Counter[str] = field(default_factory=Counter)
    skipped: tuple[SkippedFile, ...] = ()

    @classmethod
    def of(cls, documents: int, without_text: Iterable[SkippedFile]) -> Contents:
        media: Counter[str] = Counter()
        skipped = []
        for file in without_text:
            if _is_medium(file):
                media[file.path.rpartition(".")[2].lower()] += 1
            else:
                skipped.append(file)
        return cls(documents, media, tuple(skipped))

    @classmethod
    def together(cls, folders: Sequence[Contents]) -> Contents:
        return cls(
            sum(one.documents for one in folders),
            sum((one.media for one in folders), Counter()),
            tuple(file for one in folders for file in one.skipped),
        )

    @property
    def has_only_media(self) -> bool:
        return bool(self.media) and not self.documents

    def media_counts(self) -> list[str]:
        """Such as “3 pictures” and “1 video”."""
        kinds: Counter[str] = Counter()
        for extension, count in self.media.items():
            kinds[medium_of(extension) or ""] += count
        return [counted(count, kind) for kind, count in kinds.most_common()]

    def summary(self) -> str:
        """Short enough for a status bar."""
        documents, kinds = counted(self.documents, "document"), self.media_counts()
        if not kinds:
            return documents
        media = kinds[0] if len(kinds) == 1 else counted(self.media.total(), "media file")
        return media if self.has_only_media else f"{documents} and {media}"


def _is_medium(file: SkippedFile) -> bool:
    is_wordless = file.reason == "no text" and not file.path.lower().endswith(_SCANS)
    return (file.reason == "binary" or is_wordless) and medium_of(file.path) is not None
