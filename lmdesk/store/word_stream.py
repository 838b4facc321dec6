"""Every document's unstemmed words in order, at two bytes and one bit a word.

The segment's most frequent words get a 16-bit code. Any other is written as the escape code, and
its id goes to a side array. So a word's position is its array index, and nothing is decompressed.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate

import numpy as np

from lmdesk.arrays import Flags, Integers, distinct, narrowest, offsets_of, true_runs
from lmdesk.store.sentences import pack_sentences, sentence_flags
from lmdesk.store.small_numbers import SmallNumbers

_ESCAPE = 0xFFFF
# Reading through a gap of this many words is quicker than stepping over it.
_SHORT_GAP = 20_000
# Small enough that a search stays in the processor's cache.
_SEARCHED_AT_ONCE = 1 << 17
_MOST_COMPARED = 14
_NONE = np.empty(0, np.int64)


class WordCoder:
    """The coder of a word stream.

    It packs a stream that arrives in parts, given how often each word occurs in all of it.
    """

    def __init__(self, frequencies: Integers) -> None:
        self._frequencies = frequencies
        used = np.flatnonzero(frequencies)
        self._common = used[
            np.argsort(-frequencies[used].astype(np.int64), kind="stable")[:_ESCAPE]
        ]
        self._code_of = np.full(len(frequencies), _ESCAPE, np.uint16)
        self._code_of[self._common] = np.arange(len(self._common))
        self._codes = np.empty(int(frequencies.sum()), np.uint16)
        self._sentence_starts: list[Integers] = [np.empty(0, np.int64)]
        self._rare: list[Integers] = [np.empty(0, np.int32)]
        self._rare_positions: list[Integers] = [np.empty(0, np.int64)]
        self._filled = 0

    def extend(self, words: Integers, parts: Iterable[tuple[Integers, Flags]]) -> None:
        """Each part has places in ``words``, and says which of them open a sentence."""
        code_of = self._code_of.take(words, mode="clip") if len(self._code_of) else self._code_of
        for places, opens_sentence in parts:
            codes = self._codes[self._filled : self._filled + len(places)]
            codes[:] = code_of.take(places)
            escaped = np.flatnonzero(codes == _ESCAPE)
            self._rare.append(words[places[escaped]])
            self._rare_positions.append(escaped + self._filled)
            self._sentence_starts.append(np.flatnonzero(opens_sentence) + self._filled)
            self._filled += len(places)

    def pack(self, lengths: Integers) -> dict[str, Integers]:
        offsets = offsets_of(lengths)
        return {
            "stream.codes": self._codes,
            "stream.common": narrowest(self._common),
            "stream.rare": narrowest(np.concatenate(self._rare)),
            "stream.rare_offsets": narrowest(
                np.concatenate(self._rare_positions).searchsorted(offsets)
            ),
            **pack_sentences(np.concatenate(self._sentence_starts), offsets),
            **self._packed_frequencies(),
        }

    def _packed_frequencies(self) -> dict[str, Integers]:
        """Names hold few of a segment's words, and all of those are common."""
        if len(self._common) < _ESCAPE:
            return SmallNumbers(self._frequencies[self._common]).pack("stream.frequencies")
        return SmallNumbers(self._frequencies).pack("words.frequencies")


class StoredStream:
    """A field's words in order.

    Positions count through the segment; ``offsets`` has each document's first.
    """

    def __init__(self, arrays: Mapping[str, Integers], lengths: Integers, words: int) -> None:
        self._arrays, self._word_count = arrays, words
        self._codes = arrays["stream.codes"]
        self._common = arrays["stream.common"]
        self._rare = arrays["stream.rare"]
        self._rare_offsets = arrays["stream.rare_offsets"]
        self.offsets = offsets_of(lengths)

    @cached_property
    def frequencies(self) -> Integers:
        """Of each of the segment's words."""
        if "words.frequencies" in self._arrays:
            return SmallNumbers.unpack("words.frequencies", self._arrays).all()
        common = SmallNumbers.unpack("stream.frequencies", self._arrays).all()
        frequencies = np.zeros(self._word_count, common.dtype)
        frequencies[self._common] = common
        return frequencies

    def word_ids(self, first: int, stop: int) -> Integers:
        """The words of the documents from ``first`` up to ``stop``."""
        codes = self._codes[self.offsets[first] : self.offsets[stop]]
        ids = self._common.take(codes, mode="clip").astype(np.int32)
        ids[codes == _ESCAPE] = self._rare[self._rare_offsets[first] : self._rare_offsets[stop]]
        return ids

    def runs(self, wanted: Flags, most_words: int) -> Iterator[tuple[int, int]]:
        """Stretches of the wanted documents, cut short so that decoding one takes little memory."""
        for first, stop in true_runs(wanted):
            while first < stop:
                end = min(stop, int(self.offsets.searchsorted(self.offsets[first] + most_words)))
                yield first, end
                first = end

    def opens_sentence(self, first: int, stop: int) -> Flags:
        """For each of those words, whether a sentence begins with it."""
        return sentence_flags(self._arrays, self.offsets, first, stop)

    def words_between(self, document: int, start: int, stop: int) -> Integers:
        """The words at these positions, which lie in that document."""
        before = np.count_nonzero(self._codes[self.offsets[document] : start] == _ESCAPE)
        codes, first = self._codes[start:stop], int(self._rare_offsets[document]) + before
        ids = self._common.take(codes, mode="clip").astype(np.int32)
        escaped = np.flatnonzero(codes == _ESCAPE)
        ids[escaped] = self._rare[first : first + len(escaped)]
        return ids

    def documents_at(self, positions: Integers) -> Integers:
        """For ascending positions."""
        if len(positions) < len(self.offsets):
            return self.offsets.searchsorted(positions, "right") - 1
        return np.repeat(
            np.arange(len(self.offsets) - 1), np.diff(positions.searchsorted(self.offsets))
        )

    def positions(self, words: Integers, documents: Integers) -> Integers:
        """Where any of these words is, ascending, in these documents, which must ascend too."""
        if len(documents) == 1 and len(words) <= _MOST_COMPARED:
            # A snippet asks this a dozen times, mostly for words that its document lacks.
            document = int(documents[0])
            origins = [int(self.offsets[document])]
            return self.find(sorted(words.tolist()), [document], origins, len(self._codes))[0]
        return self.within(documents, self.positions_about(words, documents))

    def positions_about(self, words: Integers, documents: Integers) -> Integers:
        """The same, and perhaps also where they are in some documents between those."""
        words = words[self.frequencies[words] > 0]
        codes = self._code_of[words]
        common = codes[codes != _ESCAPE]
        found = [self._rare_positions(words[codes == _ESCAPE], documents)]
        if len(common) and len(documents):
            found += self._code_positions(common, documents)
        positions = np.concatenate(found)
        if len(found[0]):
            positions.sort()
        return positions

    def find(
        self, words: Sequence[int], documents: Sequence[int], origins: Sequence[int], most: int
    ) -> tuple[Integers, Integers]:
        """Each occurrence of these ascending words in the first ``most`` words of a few documents.

        Gives its position, counted from its document's origin, and its place in ``words``.
        """
        # There are so few words and documents that lists are quicker than arrays.
        code_of, frequencies, offsets = self._code_of.data, self.frequencies.data, self.offsets.data
        columns = {code_of[word]: at for at, word in enumerate(words) if frequencies[word]}
        if _ESCAPE in columns:
            bounds = self._rare_offsets.data
            rare = np.concatenate([self._rare[bounds[one] : bounds[one + 1]] for one in documents])
            if not _among(rare, [word for word in words if code_of[word] == _ESCAPE]).any():
                del columns[_ESCAPE]
        if not columns:
            return _NONE, _NONE
        parts = [self._codes[offsets[one] : offsets[one + 1]][:most] for one in documents]
        codes, wanted = np.concatenate(parts), sorted(columns)
        places = _is_any(codes, wanted).nonzero()[0]
        starts = np.array([0, *accumulate(map(len, parts))])
        owners = starts[1:].searchsorted(places, "right")
        codes = codes.take(places)
        found = np.array([columns[code] for code in wanted]).take(
            np.array(wanted, np.uint16).searchsorted(codes)
        )
        places += (np.array(origins, np.int64) - starts[:-1]).take(owners)
        if _ESCAPE not in columns:
            return places, found
        escaped = (codes == _ESCAPE).nonzero()[0]
        holders = owners[escaped]
        ranks = np.arange(len(escaped)) - holders.searchsorted(holders)
        ids = self._rare[np.array([bounds[one] for one in documents])[holders] + ranks]
        sought = np.array(words)
        at = sought.searchsorted(ids)
        found[escaped] = np.where(sought.take(at, mode="clip") == ids, at, -1)
        return places[found >= 0], found[found >= 0]

    def within(self, documents: Integers, positions: Integers, length: int = 1) -> Integers:
        """The ascending positions from which so many words lie in one of these documents."""
        if len(documents) == 1:
            first, stop = self.offsets[documents[0] : documents[0] + 2]
            return positions[
                positions.searchsorted(first) : positions.searchsorted(stop - length + 1)
            ]
        stops = np.zeros(len(self.offsets), np.int64)
        stops[documents] = self.offsets[documents + 1]
        return positions[positions + length <= stops[self.documents_at(positions)]]

    def are_at(self, words: Integers, positions: Integers) -> Flags:
        """Whether the word at each of the positions is one of these."""
        words = words[self.frequencies[words] > 0]
        codes, there = self._code_of[words], self._codes.take(positions)
        found: Flags = there == codes[0] if len(codes) == 1 else np.isin(there, codes)
        if _ESCAPE in codes and len(unsure := np.flatnonzero(found & (there == _ESCAPE))):
            documents = distinct(self.documents_at(positions[unsure]))
            rare = self._rare_positions(words[codes == _ESCAPE], documents)
            found[unsure] = np.isin(positions[unsure], rare)
        return found

    @cached_property
    def _code_of(self) -> Integers:
        codes = np.full(self._word_count, _ESCAPE, np.uint16)
        codes[self._common] = np.arange(len(self._common))
        return codes

    def _code_positions(self, codes: Integers, documents: Integers) -> Iterator[Integers]:
        starts, stops = self.offsets[documents], self.offsets[documents + 1]
        breaks = np.flatnonzero(starts[1:] - stops[:-1] > _SHORT_GAP)
        starts, stops = starts[np.append(0, breaks + 1)], stops[np.append(breaks, -1)]
        wanted = codes.tolist()
        for run_start, stop in zip(starts.tolist(), stops.tolist(), strict=True):
            for start in range(run_start, stop, _SEARCHED_AT_ONCE):
                part = self._codes[start : min(stop, start + _SEARCHED_AT_ONCE)]
                yield _is_any(part, wanted).nonzero()[0] + start

    def _rare_positions(self, words: Integers, documents: Integers) -> Integers:
        found = [np.empty(0, np.int64)]
        if len(words) and len(documents):
            first, stop = self._rare_offsets[[documents[0], documents[-1] + 1]].tolist()
            ranks = first + np.flatnonzero(_among(self._rare[first:stop], words.tolist()))
            holders = np.searchsorted(self._rare_offsets, ranks, "right") - 1
            for document in np.intersect1d(distinct(holders), documents, True).tolist():
                start, end = self.offsets[document : document + 2].tolist()
                escaped = np.flatnonzero(self._codes[start:end] == _ESCAPE)
                own = ranks[holders == document] - int(self._rare_offsets[document])
                found.append(start + escaped[own])
        return np.concatenate(found)


def _among(ids: Integers, wanted: Sequence[int]) -> Flags:
    if 0 < len(wanted) <= _MOST_COMPARED:
        return _is_any(ids, wanted)
    return np.isin(ids, np.array(wanted, np.intp), kind="table")


def _is_any(codes: Integers, wanted: Sequence[int]) -> Flags:
    """Comparing is so much quicker than looking up that it wins for a few."""
    if not 0 < len(wanted) <= _MOST_COMPARED:
        table = np.zeros(1 << 16, np.bool_)
        table[list(wanted)] = True
        return table.take(codes)
    found: Flags = codes == wanted[0]
    for code in wanted[1:]:
        found |= codes == code
    return found
