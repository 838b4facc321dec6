"""Every format, from the folder to the hit."""

import os
from types import SimpleNamespace

import pytest

from lmdesk import UsageError
from lmdesk.indexing import cutting, reading, scan, segment_builder
from tests.folders import assert_same_as_fresh, ids, write_files
from tests.readers import builders


def test_each_format_is_found_and_shown_with_its_file_gone(indexed, folder):
    index = indexed({sample.name: sample.content for sample in builders.SAMPLES})
    assert index.status().skipped == ()
    for path in folder.iterdir():
        path.unlink()
    for sample in builders.SAMPLES:
        (hit,) = index.search(sample.word, "dirichlet").hits
        assert hit.path == sample.name
        assert hit.snippet[hit.marks[0].start : hit.marks[0].end].lower() == sample.word
    pdf, slides = (index.search(word).hits[0] for word in ("barnacle", "dugong"))
    assert (pdf.title, pdf.place) == ("Hulls", "Page 3")
    assert pdf.snippet.startswith("… A barnacle clings.")
    assert slides.place == "Slide 2"


def mailbox(*subjects):
    return builders.mbox(*(builders.eml(f"w0 about {one}", one) for one in subjects))


def test_a_mailbox_is_a_document_for_each_message_in_any_number_of_segments(
    indexed, folder, monkeypatch
):
    monkeypatch.setattr(segment_builder, "_FULL_CHARACTERS", 1)
    monkeypatch.setattr(reading, "is_plain", lambda path: True)
    index = indexed({"in.mbox": mailbox("rent", "tax", "gas")})
    (hit,) = index.search("tax").hits
    assert (hit.id, hit.path, hit.title) == ("in.mbox#2", "in.mbox", "tax")
    # One more holds the mailbox's own name.
    assert index.status().segments == 4
    index.user.set_labels({"in.mbox#2": "money"})
    write_files(folder, {"in.mbox": mailbox("tax", "gas")})
    report = index.update()
    assert (report.documents, report.updated, report.removed) == (2, 2, 1)
    assert index.user.labels() == {"in.mbox#1": "money"}
    assert_same_as_fresh(index)


def test_an_unreadable_attachment_is_listed_and_the_rest_is_found(indexed):
    attachments = {"locked.pdf": builders.protected_pdf(), "photo.bin": bytes(range(256))}
    index = indexed({"a.eml": builders.eml("see attached", "Hello", attachments)})
    (skipped,) = index.status().skipped
    assert (skipped.path, skipped.reason, "locked.pdf" in skipped.detail) == (
        "a.eml",
        "password",
        True,
    )
    assert ids(index.search("attached")) == ["a.eml"]


def test_a_higher_limit_reads_what_was_too_large(indexed):
    (skipped,) = indexed({"big.txt": "word " * 300_000}, limits={"file_mb": 1}).status().skipped
    assert (skipped.reason, "1 MB" in skipped.detail) == ("too large", True)
    assert indexed({}).status().limits["file_mb"] == 1
    assert indexed({}, limits={"file_mb": 2}).ids() == ["big.txt"]
    with pytest.raises(UsageError, match="from 1 to"):
        indexed({}, limits={"file_mb": 0})


def test_hidden_files_are_read_on_request(indexed):
    files = dict.fromkeys([".profile", ".notes/a.txt", ".git/config", "b.txt"], "word")
    assert indexed(files, hidden=True).ids() == [".notes/a.txt", ".profile", "b.txt"]
    assert indexed({}, hidden=False).ids() == ["b.txt"]


@pytest.mark.parametrize("mark", [{"st_file_attributes": 0x400000}, {"st_flags": 0x40000000}])
def test_an_online_only_file_is_not_downloaded(indexed, monkeypatch, mark):
    monkeypatch.setattr(scan, "_HAS_PLACEHOLDERS", True)
    monkeypatch.setattr(
        scan, "_field", lambda entry, name: getattr(SimpleNamespace(**mark), name, 0)
    )
    real_open = os.open
    monkeypatch.setattr(
        os,
        "open",
        lambda path, *a, **k: (
            pytest.fail(path) if "cloud.txt" in str(path) else real_open(path, *a, **k)
        ),
    )
    assert [one.reason for one in indexed({"cloud.txt": "word"}).status().skipped] == [
        "online only"
    ]


@pytest.mark.parametrize(
    ("encoding", "line_ends", "is_left_in_the_file"),
    [
        ("utf-8", ["\n"], True),
        ("utf-8-sig", ["\r\n"], True),
        ("utf-16", ["\r\n"], True),
        ("cp1252", ["\r"], True),
        ("utf-8", ["\n", "\r\n"], False),
    ],
)
def test_blocks_give_the_whole_text_back(
    indexed, monkeypatch, encoding, line_ends, is_left_in_the_file
):
    monkeypatch.setattr(cutting, "_BLOCK_CHARACTERS", 100)
    lines = [f"Größe und Maße prüfen, Zeile {at}." for at in range(60)] + ["x" * 700, "Ende"]
    raw = "".join(line + line_ends[at % len(line_ends)] for at, line in enumerate(lines))
    index = indexed({"a.txt": raw.encode(encoding)})
    preview = index.rank("zeile", "auto").preview(0)
    blocks = [preview.block(at) for at in range(len(preview))]
    assert "".join(block.text for block in blocks) == "\n".join([*lines, ""])
    assert sum(len(block.hits) for block in blocks) == preview.hit_count == 60
    assert bool(index.searcher().collection.snapshot.info(0).encoding) == is_left_in_the_file


def test_a_terminals_colours_do_not_hide_a_word(indexed):
    (hit,) = (
        indexed({"build.log": "step 3 \x1b[1;31mfailed\x1b[0m today " * 9}).search("failed").hits
    )
    assert hit.snippet.startswith("step 3 failed today")
