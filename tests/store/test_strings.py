from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from lmdesk.store.strings import StringTable, unite

strings = st.lists(st.sampled_from(["a", "b", "é", "東", "\udce9", "aaaaaaa"]), max_size=6).map(
    "".join
)


@given(st.lists(st.lists(strings, max_size=20), max_size=4))
def test_uniting_is_sorting_a_set(lists):
    united, places = unite([StringTable.of(one) for one in lists])
    assert united.to_list() == sorted({string for one in lists for string in one})
    assert [[united[at] for at in place] for place in places] == lists


@given(st.lists(strings, min_size=1, max_size=30), strings, st.integers(0, 2))
def test_the_sketch_misses_no_near_string(table, wanted, edits):
    near = {at for at, one in enumerate(table) if OSA.distance(one, wanted) <= edits}
    assert near <= set(StringTable.of(table).roughly_like(wanted, edits).tolist())


@given(st.lists(strings, max_size=20), strings)
def test_a_string_is_found_in_any_order(table, wanted):
    expected = [at for at, one in enumerate(table) if one == wanted]
    assert list(StringTable.of(table).positions_of(wanted)) == expected


@given(st.sets(strings.filter(bool), max_size=30), st.lists(strings, max_size=20))
def test_fences_and_marks_change_no_answer(monkeypatch, held, others):
    monkeypatch.setattr("lmdesk.store.strings._MARK_GAP", 2)
    monkeypatch.setattr("lmdesk.store.strings._FENCE_GAP", 4)
    monkeypatch.setattr("lmdesk.store.strings._LOOKUPS_WITHOUT_FENCES", 3)
    ordered = sorted(held)
    whole = StringTable.of(ordered)
    for table in (whole, StringTable.unpack("t", whole.pack_marked("t"))):
        assert table.some(range(len(table))) == ordered
        assert table.offsets.tolist() == whole.offsets.tolist()
        for wanted in [*others, *held]:
            assert table.find(wanted) == (ordered.index(wanted) if wanted in held else None)
            expected = [one for one in ordered if one.startswith(wanted)]
            assert table.some(table.starting_with(wanted)) == expected
