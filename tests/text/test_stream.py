"""The bulk path gives what the careful path gives."""

from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lmdesk.excerpts.highlights import find_highlights
from lmdesk.text import expansions, stream
from lmdesk.text.forms import forms_in
from lmdesk.text.key_table import KeyTable
from lmdesk.text.words import SENTENCE_END, UNSPLIT, find_words, words_and_ends

AWKWARD = [
    *"aAcCz09 \n.!?+#-_'\0",
    *("\n\n", "++", "abcdefgh", "12345678", "x" * 70),
    *"üÜßİǅﬁＡ＋＃½²\u0301\u00ad\u200b\u200d\ufe0f\u3164😀’—。",
    *"東京のがｶﾞー한\u1112\u1161\u11abー々\u3099𠮷กั้ำहि्नйΣς\u0600",
]
texts = st.lists(st.sampled_from(AWKWARD), max_size=25).map("".join) | st.text(max_size=20)


def streamed(documents):
    builder = stream.StreamBuilder()
    for text in documents:
        builder.add(text)
    built = builder.finish()
    assert len(set(built.words)) == len(built.words) == len(set(built.ids.tolist()))
    pairs = iter(
        zip((built.words[at] for at in built.ids), built.opens_sentence.tolist(), strict=True)
    )
    return [[next(pairs) for _ in range(length)] for length in built.lengths]


def sentence_openings(text):
    opens = True
    for item in words_and_ends(text):
        if item != SENTENCE_END:
            yield opens
            yield from [False] * (2 * len(item) - 4 if item.startswith(UNSPLIT) else 0)
        opens = item == SENTENCE_END


@settings(max_examples=600)
@given(st.lists(texts, min_size=1, max_size=4), st.sampled_from([4, 1 << 18]))
def test_bulk_words_equal_careful_words(monkeypatch, documents, chunk_bytes):
    monkeypatch.setattr(stream, "_CHUNK_BYTES", chunk_bytes)
    assert streamed(documents) == [
        list(zip((word.text for word in find_words(text)), sentence_openings(text), strict=True))
        for text in documents
    ]


SPELLINGS = [*"aAfFgGsSxX001 .-'#+", "IT", "ab", "CD", "12", "ü", "Ж", "1g2g3g", "x" * 62]


@settings(max_examples=800)
@given(st.lists(st.lists(st.sampled_from(SPELLINGS), max_size=14).map("".join), min_size=1))
def test_bulk_forms_equal_careful_forms(monkeypatch, documents):
    monkeypatch.setattr(expansions, "_PIECES_AT_ONCE", 7)
    builder = stream.StreamBuilder()
    for text in documents:
        builder.add(text)
    built = builder.finish()
    careful = [[(w, form) for w, forms in forms_in(text) for form in forms] for text in documents]
    found = iter(built.forms.strings[at] for at in built.forms.ids)
    for pairs, length in zip(careful, built.forms.lengths, strict=True):
        assert sorted(islice(found, length)) == sorted(form for _, form in pairs)
    sources = {
        (built.words[word], built.forms.strings[form])
        for form, word in zip(*built.forms.sources, strict=True)
    }
    assert sources == {pair for pairs in careful for pair in pairs if pair[0] in built.words}


@settings(max_examples=300)
@given(texts, st.data())
def test_quick_marks_equal_careful_marks(text, data):
    words = list(find_words(text))
    wanted = {word.text: "term" for word in words if data.draw(st.booleans())}
    expected = [(word.start, word.end, "term") for word in words if word.text in wanted]
    assert list(find_highlights(text, wanted)) == expected


@pytest.mark.parametrize(
    ("text", "openers"),
    [
        ("One two. Three! Four? Five", ["one", "three", "four", "five"]),
        ("See 4.2 in notes.txt now", ["see"]),
        ('He said "stop." Then left', ["he", "then"]),
        ("Heading\n\nBody line\nsame sentence", ["heading", "body"]),
        ("東。京", ["東", "京"]),
    ],
)
def test_sentence_ends(text, openers):
    assert [word for word, opens in streamed([text])[0] if opens] == openers


def test_the_key_table_numbers_as_a_dictionary_does():
    rng, table, known = np.random.default_rng(0), KeyTable(), {}
    for size in (0, 1, 50, 5000, 3, 20_000):
        keys = rng.integers(1, 9000, size).astype(np.uint64) << np.uint64(40)
        numbers = table.numbers(keys)
        assert (table.keys[numbers] == keys).all()
        assert all(
            known.setdefault(key, n) == n
            for key, n in zip(keys.tolist(), numbers.tolist(), strict=True)
        )
    assert table.size == len(known) + 1
