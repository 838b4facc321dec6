"""A hash table for 64-bit keys that takes a whole array at a time."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from lmdesk.arrays import Integers

Keys: TypeAlias = NDArray[np.uint64]
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


class KeyTable:
    """A hash table. It numbers distinct non-zero keys from 1. ``keys[number]`` gives a key back."""

    def __init__(self) -> None:
        self.keys: Keys = np.zeros(1, np.uint64)
        self.size = 1
        self._slots = np.zeros(0, np.int32)

    def numbers(self, keys: Keys) -> Integers:
        if self.size + len(keys) > len(self.keys):
            self._grow(self.size + len(keys))
        slots = self._first_slots(keys)
        numbers = self._slots.take(slots, mode="clip")
        waiting = np.flatnonzero(self.keys.take(numbers, mode="clip") != keys)
        slots = slots[waiting]
        while len(waiting):
            # Of the keys that want one empty slot, whichever is written last gets it.
            empty = self._slots[slots] == 0
            claimants, claimed = waiting[empty], slots[empty]
            self._slots[claimed] = claimants
            won = self._slots[claimed] == claimants
            new = np.arange(self.size, self.size + np.count_nonzero(won))
            self._slots[claimed[won]] = new
            self.keys[new] = keys[claimants[won]]
            self.size += len(new)
            numbers[waiting] = found = self._slots[slots]
            missed = self.keys[found] != keys[waiting]
            waiting, slots = waiting[missed], (slots[missed] + 1) % len(self._slots)
        return numbers

    def _first_slots(self, keys: Keys) -> Integers:
        mixed = keys * _GOLDEN_RATIO
        mixed >>= 65 - len(self._slots).bit_length()
        return mixed.view(np.int64)

    def _grow(self, needed: int) -> None:
        capacity = 1 << needed.bit_length()
        self.keys = np.concatenate([self.keys, np.zeros(capacity - len(self.keys), np.uint64)])
        self._slots = np.zeros(2 * capacity, np.int32)
        # The last to be written wins a slot. Let it be the earliest, as common keys come early.
        waiting = np.arange(self.size - 1, 0, -1)
        slots = self._first_slots(self.keys[waiting])
        while len(waiting):
            empty = self._slots[slots] == 0
            self._slots[slots[empty]] = waiting[empty]
            missed = self._slots[slots] != waiting
            waiting, slots = waiting[missed], (slots[missed] + 1) % len(self._slots)
