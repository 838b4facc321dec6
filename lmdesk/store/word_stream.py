"""Every document's unstemmed words in order, at two bytes and one bit a word.

The segment's most frequent words get a 16-bit code. Any other is written as the escape code, and
its id goes to a side array. So a word's position is its array index, and nothing is decompressed.
"""

from collections.abc import Mapping

import numpy as np

from lmdesk.arrays import Flags, Integers, narrowest, offsets_of

_ESCAPE = 0xFFFF


class WordCoder:
    """Packs a stream that arrives in parts, given how often each word occurs in all of it."""

    def __init__(self, frequencies: Integers) -> None:
        self._frequencies = frequencies
        self._common = np.argsort(-frequencies.astype(np.int64), kind="stable")[:_ESCAPE]
        self._code_of = np.full(len(frequencies), _ESCAPE, np.uint16)
        self._code_of[self._common] = np.arange(len(self._common))
        self._codes = np.empty(int(frequencies.sum()), np.uint16)
        self._opens_sentence = np.empty(len(self._codes), np.bool_)
        self._rare: list[Integers] = [np.empty(0, np.int32)]
        self._rare_positions: list[Integers] = [np.empty(0, np.int64)]
        self._filled = 0

    def extend(self, ids: Integers, opens_sentence: Flags) -> None:
        part = slice(self._filled, self._filled + len(ids))
        self._codes[part] = self._code_of[ids]
        self._opens_sentence[part] = opens_sentence
        escaped = np.flatnonzero(self._codes[part] == _ESCAPE)
        self._rare.append(ids[escaped])
        self._rare_positions.append(escaped + self._filled)
        self._filled = part.stop

    def pack(self, lengths: Integers) -> dict[str, Integers]:
        rare_offsets = np.searchsorted(np.concatenate(self._rare_positions), offsets_of(lengths))
        return {
            "stream.codes": self._codes,
            "stream.common": narrowest(self._common),
            "stream.rare": narrowest(np.concatenate(self._rare)),
            "stream.rare_offsets": narrowest(rare_offsets),
            "stream.sentences": np.packbits(self._opens_sentence),
            "words.frequencies": narrowest(self._frequencies),
        }


class StoredStream:
    def __init__(self, arrays: Mapping[str, Integers], lengths: Integers) -> None:
        self._codes = arrays["stream.codes"]
        self._common = arrays["stream.common"]
        self._rare = arrays["stream.rare"]
        self._rare_offsets = arrays["stream.rare_offsets"]
        self._sentences = arrays["stream.sentences"]
        self._offsets = offsets_of(lengths)

    def word_ids(self, first: int, stop: int) -> Integers:
        """The words of the documents from ``first`` up to ``stop``."""
        codes = self._codes[self._offsets[first] : self._offsets[stop]]
        ids = self._common.take(codes, mode="clip").astype(np.int32)
        ids[codes == _ESCAPE] = self._rare[self._rare_offsets[first] : self._rare_offsets[stop]]
        return ids

    def opens_sentence(self, first: int, stop: int) -> Flags:
        """For each of those words, whether a sentence begins with it."""
        start, end = int(self._offsets[first]), int(self._offsets[stop])
        bits = np.unpackbits(self._sentences[start // 8 : (end + 7) // 8].astype(np.uint8))
        return bits[start % 8 : start % 8 + end - start].view(np.bool_)
