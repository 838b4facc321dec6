"""What filters and sorting look at: each document's name, folder, type, date and size."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from lmdesk.arrays import Flags, Integers
from lmdesk.store.paths import Categories
from lmdesk.store.segment import Segment
from lmdesk.text.folding import fold
from lmdesk.text.forms import spelled_out

TextColumn: TypeAlias = Literal["name", "path", "shown_path", "title", "sender", "recipients"]


class Metadata:
    """Columns with a value for each slot of a snapshot, put together when they are first needed."""

    def __init__(
        self, segments: Sequence[Segment], prefixes: Sequence[str], shown: Mapping[str, str]
    ) -> None:
        self._segments, self._prefixes, self._shown = segments, prefixes, shown
        self._folded: dict[str, list[str]] = {}
        self._spelled_out: dict[str, dict[int, str]] = {}

    @cached_property
    def sizes(self) -> Integers:
        return self._numbers("size")

    @cached_property
    def modified_ns(self) -> Integers:
        return self._numbers("modified_ns")

    @cached_property
    def digests(self) -> Integers:
        return self._numbers("digest")

    @cached_property
    def is_mail(self) -> Flags:
        return self._numbers("is_mail") > 0

    @cached_property
    def copy_groups(self) -> Integers:
        """A number that documents with the same text and size share, or −1 for one with no copy."""
        _, groups, counts = np.unique(
            self.digests ^ self.sizes, return_inverse=True, return_counts=True
        )
        return np.where(counts[groups] > 1, groups, -1)

    @cached_property
    def name_ranks(self) -> Integers:
        """Each document's place in the order of file names."""
        names = self.folded("name")
        return np.argsort(sorted(range(len(names)), key=names.__getitem__))

    @cached_property
    def file_names(self) -> list[str]:
        return [name for segment in self._segments for name in segment.path_parts.names]

    def folded(self, column: TextColumn) -> list[str]:
        if column not in self._folded:
            self._folded[column] = list(map(fold, self._texts(column)))
        return self._folded[column]

    def spelled_out(self, column: TextColumn) -> dict[int, str]:
        """By document, the texts that are not ASCII, folded with their umlauts spelled out."""
        if column not in self._spelled_out:
            texts = enumerate(self._texts(column))
            self._spelled_out[column] = {
                document: spelled_out(text) for document, text in texts if not text.isascii()
            }
        return self._spelled_out[column]

    def _texts(self, column: TextColumn) -> list[str]:
        """The path of an archive's member is its id."""
        if column == "name":
            return self.file_names
        if column not in ("path", "shown_path"):
            return [text for one in self._segments for text in one.columns[column].to_list()]
        prefixes = self._prefixes
        if column == "shown_path":
            prefixes = [self._shown[prefix] for prefix in prefixes]
        return [
            f"{prefix}{path}#{member}" if member else prefix + path
            for segment, prefix in zip(self._segments, prefixes, strict=True)
            for path, member in zip(
                segment.columns["path"].to_list(), segment.columns["member"].to_list(), strict=True
            )
        ]

    @cached_property
    def extensions(self) -> Categories:
        return Categories.joined([segment.path_parts.extensions for segment in self._segments])

    @cached_property
    def own_folders(self) -> Categories:
        """Each within its own index, however many are joined."""
        return Categories.joined([segment.path_parts.folders for segment in self._segments])

    @cached_property
    def folders(self) -> Categories:
        parts = [segment.path_parts.folders for segment in self._segments]
        return Categories.joined(
            [
                Categories([prefix + name for name in part.names], part.codes)
                for part, prefix in zip(parts, self._prefixes, strict=True)
            ]
        )

    def _numbers(self, column: str) -> Integers:
        parts = [segment.columns[column] for segment in self._segments]
        return np.concatenate([np.empty(0, np.int64), *parts])
