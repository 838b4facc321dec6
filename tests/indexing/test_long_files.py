"""A file that is taken in stretches is indexed just as one that is decoded whole."""

import random

import pytest

from lmdesk.excerpts.document_text import DocumentText
from lmdesk.indexing import cutting
from lmdesk.indexing.planning import plan_batches
from lmdesk.indexing.scan import FoundFile
from lmdesk.readers.plain import plain_text
from lmdesk.readers.registry import read_documents
from lmdesk.store.reader import StoreReader
from tests.folders import ids

# In UTF-16, the bytes of a line's end are found across the two characters of the last.
WORDS = ["alpha", "Zürich", "東京", "😀", "getUserName", "end.", r"caf\u00e9\nbar", "\u0a05\u0100"]


def as_stored(index):
    reader = StoreReader(index.status().store)
    snapshot = reader.snapshot()
    text = DocumentText(index.source, snapshot, int(snapshot.in_id_order[0]))
    stored = text.stored
    found = (
        "".join(map(text.read, range(len(text)))),
        list(map(stored.word, stored.word_ids())),
        (text.info.digest, text.info.title),
    )
    reader.close()
    return found


@pytest.mark.parametrize("name", ["a.log", "a.jsonl"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("gaps", [[" ", "\n", "\n\n"], [" ", "\r\n", "\r\n\r\n"], [","]])
def test_stretches_give_the_same_text_and_words(indexed, monkeypatch, name, encoding, gaps):
    rng = random.Random(1)
    text = "".join(rng.choice(WORDS) + rng.choice(gaps) for _ in range(400))
    index = indexed({name: text.encode(encoding)})
    whole = as_stored(index)
    monkeypatch.setattr(plain_text, "_LONG_BYTES", 0)
    monkeypatch.setattr(cutting, "_BLOCK_CHARACTERS", 101)
    (extracted,) = read_documents(str(index.source / name), 1 << 20)
    assert len(list(extracted.long_text.stretches(101))) > 5
    index.update(rebuild=True)
    assert as_stored(index) == whole


def test_a_text_without_gaps_is_cut_between_characters(indexed, monkeypatch):
    monkeypatch.setattr(plain_text, "_LONG_BYTES", 0)
    monkeypatch.setattr(cutting, "_BLOCK_CHARACTERS", 101)
    assert as_stored(indexed({"a.txt": "東京都" * 300}))[0] == "東京都" * 300


def test_words_between_the_samples_are_found(indexed, monkeypatch):
    monkeypatch.setattr(plain_text, "_LONG_BYTES", 0)
    assert ids(indexed({"a.txt": "-" * 300_000 + " needle"}).search("needle")) == ["a.txt"]


def test_large_photos_share_batches():
    photos = [FoundFile(f"IMG_{at}.JPG", "stamp", 5_000_000) for at in range(1000)]
    assert len(plan_batches(photos, 2)) == 1
