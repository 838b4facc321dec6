"""Both ways to read where words stand, against the text itself."""

import random

import numpy as np
import pytest

from lmdesk.store import word_order
from lmdesk.store.fields import BODY
from lmdesk.store.word_sets import any_of, exactly


@pytest.mark.parametrize("few", [0, 1000])
def test_common_and_rare_words_are_placed_as_in_the_text(indexed, monkeypatch, few):
    # More words than get a code of their own.
    rng, words = random.Random(1), [str(100_000 + at) for at in range(70_000)]
    texts = {f"{at}.txt": words[at::4] + words[:50] * 3 for at in range(4)}
    for text in texts.values():
        rng.shuffle(text)
    snapshot = indexed({name: " ".join(text) for name, text in texts.items()}).snapshot()
    snapshot.release_pages()
    monkeypatch.setattr(word_order, "_FEW_WORDS", few)
    monkeypatch.setattr(word_order, "LONGEST_READ", 15_000)
    sets = [words[:3], words[2:4] + words[-20:], words[-25:-15], ["absent"]]
    documents = sorted(snapshot.find(name) for name in ("0.txt", "2.txt", "3.txt"))
    places = word_order.read_places(
        snapshot, BODY, [any_of(list(map(exactly, one))) for one in sets], np.array(documents)
    )
    expected = [
        ((document << word_order.DOCUMENT_SHIFT) + at, [word in one for one in sets])
        for document in documents
        for at, word in enumerate(texts[snapshot.id_of(document)][:15_000])
        if any(word in one for one in sets)
    ]
    assert any(flags[2] for _, flags in expected)
    assert list(zip(places.positions.tolist(), places.flags.T.tolist(), strict=True)) == expected
