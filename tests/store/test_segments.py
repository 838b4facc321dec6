import random
from collections import Counter

import numpy as np
import pytest

from lmdesk.store import word_stream
from lmdesk.store.blocks import Block
from lmdesk.store.commit import LiveSegment
from lmdesk.store.document_info import DocumentInfo
from lmdesk.store.fields import FieldName
from lmdesk.store.merge import merge_segments, plan_merges
from lmdesk.store.segment import Segment, SegmentInfo
from lmdesk.store.segment_content import build_content, write_segment
from lmdesk.text.stream import StreamBuilder
from tests.folders import random_text


def segment_of(directory, texts):
    bodies, names, folders = builders = [StreamBuilder() for _ in FieldName]
    for name, text in texts.items():
        bodies.add(text)
        names.add_parts([f"{name}OfCats ".encode(), b"txt"])
        folders.add(f"Müller/in-tray {name}")
    streams = {field: one.finish() for field, one in zip(FieldName, builders, strict=True)}
    documents = [DocumentInfo(name, name, name.upper(), "", 1, 2, 3) for name in texts]
    blocks = [[Block(len(text), name, text.encode())] for name, text in texts.items()]
    return write_segment(directory, build_content("english", documents, blocks, streams))


@pytest.fixture(params=[0xFFFF, 5], ids=["all words common", "most words escaped"])
def texts(request, monkeypatch):
    monkeypatch.setattr(word_stream, "_ESCAPE", request.param)
    rng = random.Random(2)
    return {f"n{at}": f"{random_text(rng)}. cats {random_text(rng)} cat" for at in range(24)}


def test_a_segment_gives_back_its_words_sentences_and_counts(tmp_path, texts):
    segment = Segment(tmp_path, segment_of(tmp_path, texts))
    postings = segment.body.postings
    for number, text in enumerate(texts.values()):
        words = [segment.words[at] for at in segment.body.stream.word_ids(number, number + 1)]
        assert words == text.replace(".", "").split()
        opens = np.flatnonzero(segment.body.stream.opens_sentence(number, number + 1))
        assert opens.tolist() == [0, words.index("cats")]
        counts = Counter(word.removesuffix("s") for word in words)
        assert (segment.lengths[number], segment.distinct[number]) == (len(words), len(counts))
        for term, count in counts.items():
            documents, found = postings.of_term(segment.terms.find(term))
            assert found[documents == number].tolist() == [count]


def test_a_merge_writes_the_very_bytes_of_a_fresh_segment(tmp_path, texts):
    rng, names = random.Random(5), list(texts)
    kept = {name: text for name, text in texts.items() if rng.random() < 0.6}
    group = [
        LiveSegment(
            segment_of(tmp_path, {name: texts[name] for name in part}), np.isin(part, list(kept))
        )
        for part in (names[:9], names[9:12], names[12:])
    ]
    merged, fresh = merge_segments(tmp_path, group), segment_of(tmp_path, kept)
    assert (tmp_path / merged.name).read_bytes() == (tmp_path / fresh.name).read_bytes()


def live(words, deleted=0):
    return LiveSegment(SegmentInfo("", 10, words, 0, 0), np.arange(10) >= deleted)


@pytest.mark.parametrize(
    ("segments", "group_sizes"),
    [
        ([live(100)] * 5, []),
        ([live(100)] * 6 + [live(10**7)], [6]),
        ([live(10**7)] * 9, []),
        ([live(4 * 10**6)] * 15, [8, 7]),
        ([live(10**7, deleted=4), live(10**7, deleted=1)], [1]),
    ],
)
def test_small_segments_and_worn_ones_are_merged(segments, group_sizes):
    assert [len(group) for group in plan_merges(segments)] == group_sizes
