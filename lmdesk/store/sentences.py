"""Where sentences begin, kept as their lengths in words: a byte for each.

A byte of 255 stands for that many words of a sentence that goes on.
"""

from collections.abc import Mapping

import numpy as np

from lmdesk.arrays import Flags, Integers, narrowest, offsets_of

_GOES_ON = 0xFF


def pack_sentences(starts: Integers, offsets: Integers) -> dict[str, Integers]:
    """``offsets`` are those of the documents, each of which begins with a sentence."""
    sizes = np.diff(starts, append=offsets[-1])
    long = np.flatnonzero(sizes >= _GOES_ON)
    full_bytes, sizes[long] = np.divmod(sizes[long], _GOES_ON)
    lengths = np.insert(sizes.astype(np.uint8), np.repeat(long, full_bytes), _GOES_ON)
    firsts = starts.searchsorted(offsets)
    firsts += offsets_of(full_bytes)[long.searchsorted(firsts)]
    return {
        "stream.sentence_lengths": lengths,
        "stream.sentence_offsets": narrowest(firsts),
    }


def sentence_flags(
    arrays: Mapping[str, Integers], offsets: Integers, first: int, stop: int
) -> Flags:
    """For each word of the documents from ``first`` up to ``stop``, whether it begins one."""
    start, end = int(offsets[first]), int(offsets[stop])
    if (bits := arrays.get("stream.sentences")) is not None:
        # The first format has a bit for each word.
        unpacked = np.unpackbits(bits[start // 8 : (end + 7) // 8].astype(np.uint8))
        return unpacked[start % 8 : start % 8 + end - start].view(np.bool_)
    own = arrays["stream.sentence_offsets"]
    lengths = arrays["stream.sentence_lengths"][own[first] : own[stop]]
    flags = np.zeros(end - start + 1, np.bool_)
    flags[0] = True
    flags[lengths.cumsum(dtype=np.intp)[lengths != _GOES_ON]] = True
    return flags[:-1]
