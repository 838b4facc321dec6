"""What is packed small comes back exactly."""

from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lmdesk.arrays import offsets_of
from lmdesk.store.endings import Endings
from lmdesk.store.postings import Postings
from lmdesk.store.sentences import pack_sentences, sentence_flags
from lmdesk.store.small_numbers import SmallNumbers, pack_steps, unpack_steps
from lmdesk.store.strings import StringTable

numbers = st.lists(st.sampled_from([0, 1, 127, 128, 254, 255, 256, 70_000]), max_size=12)
sizes = st.sampled_from([1, 2, 254, 255, 256, 510, 700])


@given(numbers, st.integers(0, 12), st.integers(0, 12))
def test_small_numbers(values, start, size):
    array = np.array(values, np.int64)
    packed = SmallNumbers.unpack("n", SmallNumbers(array).pack("n"))
    assert packed.all().tolist() == values
    assert packed.between(start, start + size).tolist() == values[start : start + size]
    assert packed.take(np.arange(len(values))[::-1]).tolist() == values[::-1]
    assert unpack_steps("n", pack_steps("n", array)).tolist() == values


@given(st.lists(st.lists(sizes, max_size=3), min_size=1, max_size=4))
def test_sentences(documents):
    flags = [[at == 0 for size in one for at in range(size)] for one in documents]
    offsets = offsets_of(np.array(list(map(len, flags))))
    every = [flag for one in flags for flag in one]
    arrays = pack_sentences(np.flatnonzero(every), offsets)
    assert sentence_flags(arrays, offsets, 0, len(flags)).tolist() == every
    assert [
        sentence_flags(arrays, offsets, at, at + 1).tolist() for at in range(len(flags))
    ] == flags


@given(
    st.lists(st.lists(st.tuples(st.integers(0, 4), sizes), max_size=4), min_size=1, max_size=4),
    st.sampled_from([5, 50]),
)
def test_postings_count_as_a_counter_does(monkeypatch, runs, term_count):
    monkeypatch.setattr("lmdesk.store.postings._STEP_BITS", 8)
    documents = [[word for word, times in one for _ in range(times)] for one in runs]
    ids = np.array([word for one in documents for word in one], np.int32)
    terms = np.array([4, 0, 2, 2, 1])
    built = Postings.invert(ids, np.array(list(map(len, documents))), terms, term_count)
    postings = Postings.unpack("p", built.pack("p"), term_count)
    counted = Counter((terms[word], at) for at, one in enumerate(documents) for word in one)
    found = zip(*postings.of_terms(range(term_count)), strict=True)
    assert list(found) == [(at, count) for (_, at), count in sorted(counted.items())]
    assert postings.collection_frequencies.tolist() == [
        np.count_nonzero(terms[ids] == term) for term in range(term_count)
    ]


@given(st.sets(st.text("ab", min_size=1, max_size=13), min_size=1), st.text("ab", min_size=4))
def test_endings_miss_no_compound(held, part):
    terms = sorted(held)
    found = Endings.unpack(Endings.of(StringTable.of(terms)).pack()).perhaps_holding(part)
    assert {at for at, term in enumerate(terms) if part in term[3:]} <= set(found)


def test_endings_find_a_part_as_long_as_their_keys():
    terms = sorted(f"{letter}tromrechnung" for letter in "abcdefghijklmnopqrstuvwxyz")
    assert set(Endings.of(StringTable.of(terms)).perhaps_holding("rechnung")) == set(range(26))
