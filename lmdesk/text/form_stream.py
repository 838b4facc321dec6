"""The other forms of many texts' words, worked out once for each distinct piece."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import count

import numpy as np

from lmdesk.arrays import Integers, offsets_of, run_positions, sizes_of
from lmdesk.text.forms import forms_in

# Nearly every piece is one of these, and has no other form.
_FORMLESS = re.compile(rb"(?:[A-Z]?[a-z]*|[A-Z]{6,}|[\d.]+|0[xX]\w*)[.!?+]*")


@dataclass(frozen=True)
class FormStream:
    """Each text's forms end to end, as positions in ``strings``, and how many each text has.

    ``sources`` pairs each form with the words that it was found in.
    """

    strings: list[str]
    ids: Integers
    lengths: Integers
    sources: tuple[Integers, Integers]


class FormTable:
    """The forms of each piece. It gathers those of a stream of pieces that arrives in chunks."""

    def __init__(self, written: list[bytes], numbers: Integers, size: int) -> None:
        self._ids: defaultdict[str, int] = defaultdict(count().__next__)
        self._words: list[str] = []
        found: list[str] = []
        self._sizes = np.zeros(size, np.int32)
        is_formless = np.fromiter(map(bool, map(_FORMLESS.fullmatch, written)), np.bool_)
        candidates, ends = np.flatnonzero(~is_formless), [0]
        for at in candidates.tolist():
            for word, forms in forms_in(written[at].decode("utf-8", "surrogatepass")):
                found += forms
                self._words += [word] * len(forms)
            ends.append(len(found))
        self._sizes[numbers[candidates]] = np.diff(ends)
        self._has_forms, self._starts = self._sizes > 0, offsets_of(self._sizes)
        self._forms = np.fromiter(map(self._ids.__getitem__, found), np.int32, len(found))
        self._gathered: list[Integers] = []
        self._part_ends: list[Integers] = [np.zeros(1, np.int64)]
        self._made = 0

    def extend(self, pieces: Integers, part_ends: Integers) -> None:
        """``part_ends`` says how many of the pieces precede each end of a part."""
        places = np.flatnonzero(self._has_forms.take(pieces))
        sizes = self._sizes[pieces[places]]
        self._gathered.append(self._forms[run_positions(self._starts[pieces[places]], sizes)])
        self._part_ends.append(self._made + offsets_of(sizes)[places.searchsorted(part_ends)])
        self._made += len(self._gathered[-1])

    def finish(self, first_parts: Integers, words: list[str]) -> FormStream:
        wanted = dict.fromkeys(self._words, -1)
        wanted.update((word, at) for at, word in enumerate(words) if word in wanted)
        sources = np.fromiter(map(wanted.__getitem__, self._words), np.int32, len(self._words))
        return FormStream(
            list(self._ids),
            np.concatenate(self._gathered),
            sizes_of(np.concatenate(self._part_ends)[first_parts]),
            (self._forms[sources >= 0], sources[sources >= 0]),
        )
