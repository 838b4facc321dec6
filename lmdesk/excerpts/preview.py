"""A whole document with its hits, of which only the blocks that are looked at are ever read."""

from bisect import bisect_right

import numpy as np

from lmdesk.excerpts.highlighter import HighlightedBlock, Highlights
from lmdesk.excerpts.mail_headers import with_labels

_SCROLL_TICKS = 500


class Preview:
    """A whole document with its hits.

    Only ``block`` reads anything. ``offsets`` measures the document, in bytes, for scrolling.
    ``hit_map`` has the hits as fractions of it, with their terms, thinned to fit a screen.
    A member or a message has its ``key`` within the ``file``.
    """

    def __init__(self, highlights: Highlights, position: int | None = None) -> None:
        self._highlights = highlights
        text = highlights.text
        self.id, self.path, self.file = text.info.id, text.info.path, text.file
        self.key = self.id[len(self.path) + 1 :] if self.id.startswith(f"{self.path}#") else ""
        self.unread, self.is_recognised = text.info.unread, text.info.is_recognised
        self.terms = highlights.terms
        self.added_terms = self.terms[highlights.typed :]
        self.offsets: list[int] = text.stored.block_offsets.tolist()
        self._positions = positions = highlights.positions[highlights.begins_hit]
        self.hit_count = len(positions)
        self.best_hit = highlights.best_hit(position)
        offsets = np.interp(positions, text.starts, text.stored.block_offsets)
        fractions = offsets / max(1, self.offsets[-1])
        _, kept = np.unique((fractions * _SCROLL_TICKS).astype(np.intp), return_index=True)
        kinds = highlights.kinds[highlights.begins_hit][kept].tolist()
        self.hit_map = [
            (at, self.terms[kind]) for at, kind in zip(fractions[kept].tolist(), kinds, strict=True)
        ]
        # Equal for two previews that would look the same.
        self.identity = (
            self.id,
            text.info.digest,
            tuple(self.terms),
            hash(positions.tobytes()),
            position,
        )

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @property
    def is_out_of_reach(self) -> bool:
        """Whether a block that was read had to come from the index's words."""
        return self._highlights.text.is_out_of_reach

    def block(self, number: int) -> HighlightedBlock:
        block, info = self._highlights.block(number), self._highlights.text.info
        return with_labels(block, info) if info.is_mail and number == 0 else block

    def place(self, number: int) -> str:
        return self._highlights.text.stored.place(number)

    def block_of_hit(self, hit: int) -> int:
        return self._highlights.block_at(int(self._positions[hit]))

    def block_at(self, offset: float) -> int:
        return min(bisect_right(self.offsets, offset), len(self)) - 1
