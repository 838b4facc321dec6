"""What holds for every format: how it is chosen, refused and bounded."""

import gzip
import io
import os
import subprocess
import sys
import tracemalloc
import zipfile

import pytest

from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.registry import FORMATS, is_plain, read_documents
from smoke.formats import SAMPLES as SMOKE_SAMPLES
from tests.readers import builders as build
from tests.readers.builders import SAMPLES
from tests.readers.conftest import LIMIT
from tests.readers.inspection import words

FILM = b"\0\0\0\x18ftypmp42" + bytes(range(256)) * 100
KNOWN_BY_NAME = (".txt", ".html", ".xml", ".eml", ".emlx", ".ipynb", ".fb2", ".enex")
each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)


@pytest.mark.parametrize("samples", [SAMPLES, SMOKE_SAMPLES], ids=["suite", "smoke test"])
def test_every_format_has_a_sample(samples, read):
    suffixes = {sample.name.rpartition(".")[2] for sample in samples}
    # Pictures need recognition, and have tests and a smoke check of their own.
    rows = [row for row in FORMATS if row.module != "ocr.pictures"]
    assert all(suffixes.intersection(row.suffixes.split()) for row in rows)
    for sample in samples:
        assert sample.word in read(sample.name, sample.content).text


@each_sample
def test_a_sample_has_its_own_word_and_no_other_samples(sample, read):
    document = read(sample.name.upper(), sample.content)
    assert set(words(document.text)) & {other.word for other in SAMPLES} == {sample.word}
    assert bool(document.encoding) == (sample.name == "notes.txt")


@each_sample
def test_only_text_is_plain(sample, write):
    assert is_plain(write(sample.name, sample.content)) == (sample.name == "notes.txt")


@pytest.mark.parametrize("name", ["download", "misnamed.txt", "misnamed.html"])
@pytest.mark.parametrize(
    "sample", [s for s in SAMPLES if not s.name.endswith(KNOWN_BY_NAME)], ids=lambda s: s.name
)
def test_content_overrules_the_name(sample, name, read, write):
    assert sample.word in words(read(name, sample.content).text)
    assert not is_plain(write(name, sample.content))


@pytest.mark.parametrize(
    "text",
    [
        f"From {'1a' * 20} Mon Sep 17 00:00:00 2001\nFrom: a@example.org\n\nA patch",
        "From here to there is a mile.\n",
        "Received: from the baker, two loaves\n",
        "<!DOCTYPE html><?php echo 1; ?>",
    ],
)
def test_text_that_resembles_a_format_stays_text(text, read):
    assert read("pdf", text).text == text


@each_sample
def test_an_empty_file_and_one_over_the_limit(sample, refusal, read_all):
    assert refusal(sample.name, b"").reason == "empty"
    if sample.name.endswith((".mbox", ".pst", ".zip", ".tar", ".7z")):
        problem = read_all(sample.name, sample.content, 20)[0]
    else:
        problem = refusal(sample.name, sample.content, 20)
    assert problem.reason == "too large"
    assert "limit of 20 bytes" in problem.detail


@pytest.mark.parametrize("name", ["a.mp4", "a", "a.html", "a.xml", "a.eml", "a.mbox", "a.rtf"])
def test_a_film_is_binary_whatever_its_size(name, refusal):
    assert refusal(name, FILM, 100).reason == "binary"


@pytest.mark.parametrize(
    "sample",
    [s for s in SAMPLES if s.content.startswith((b"%PDF", b"PK", b"\x1f", b'{"'))],
    ids=lambda sample: sample.name,
)
def test_a_file_cut_short_or_of_another_kind_is_damaged(sample, refusal):
    assert refusal(sample.name, sample.content[: len(sample.content) // 4]).reason == "damaged"
    # Texts go by iWork's names too.
    if not sample.name.endswith(".pages"):
        assert refusal(sample.name, b"version https://git-lfs.example/spec").reason == "damaged"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.pdf", build.protected_pdf()),
        ("a.docx", build.protected_office_file()),
        ("a.xlsx", build.protected_office_file()),
        ("a.odt", build.opendocument("text", "\x01", manifest="<encryption-data/>")),
        ("a.epub", build.epub("cipher", encrypted="book/text/part%200.xhtml")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_protected_files(name, content, refusal):
    assert refusal(name, content).reason == "password"


def test_a_file_that_may_not_be_read(write, monkeypatch):
    path = write("a.pdf", build.pdf("words"))

    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    with monkeypatch.context() as patch, pytest.raises(UnreadableFileError) as caught:
        patch.setattr(os, "open", refuse)
        list(read_documents(path, LIMIT))
    assert caught.value.reason == "permission"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="This system has no named pipes.")
def test_a_pipe_does_not_block(tmp_path):
    os.mkfifo(pipe := str(tmp_path / "notes.txt"))
    assert is_plain(pipe)
    with pytest.raises(UnreadableFileError, match="pipe"):
        list(read_documents(pipe, LIMIT))


BOMBS = {
    "a.txt.gz": lambda: build.gzipped(b"word " * 4_000_000),
    "a.docx": lambda: build.docx(build.paragraph("word " * 4_000_000)),
    "a.epub": lambda: build.epub("word " * 4_000_000),
    "a.ods": lambda: build.ods(A=build.ods_row(build.ods_cell("word", 16_384), 1_048_576)),
    "a.xlsx": lambda: build.xlsx(
        {"A": build.rows('<c t="s"><v>0</v></c>' * 2000)}, [f"<t>{'word ' * 2000}</t>"]
    ),
}


@pytest.mark.parametrize("name", BOMBS)
def test_what_unpacks_past_the_limit_is_refused_in_little_memory(name, refusal):
    content = BOMBS[name]()
    assert len(content) < 1 << 20
    # Once beforehand, so that imports are not measured.
    refusal(name, content, 1 << 20)
    tracemalloc.start()
    try:
        problem = refusal(name, content, 1 << 20)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (problem.reason, "limit of 1 MB" in problem.detail) == ("too large", True)
    assert peak < 6 << 20


def test_a_zip_member_gains_nothing_by_lying_about_its_size(refusal):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", f"<p>{'word ' * 100_000}</p>")
        archive.getinfo("content.xml").file_size = 100
    assert refusal("a.odt", buffer.getvalue(), 10_000).reason == "damaged"


def test_gzip_holds_any_format(read, read_all):
    assert read("a.md.gz", gzip.compress(b"# Title\n") + gzip.compress(b"more")).title == "Title"
    assert read("a.html.GZ", build.gzipped(b"<p>shown</p>")).text == "shown"
    assert read("a.pdf.gz", build.gzipped(build.pdf("drawn"))).text == "drawn"
    mailbox = build.gzipped(build.mbox(build.eml("one"), build.eml("two")))
    assert [(m.key, m.text) for m in read_all("a.txt.gz", mailbox)] == [("1", "one"), ("2", "two")]


def test_plain_text_loads_no_other_reader(write):
    script = (
        "import sys; from lmdesk.readers.registry import read_documents; before = set(sys.modules);"
        "list(read_documents(sys.argv[1], 99)); print(sorted(set(sys.modules) - before));"
        "print([name for name in ('lxml', 'pypdfium2', 'lmdesk.readers.flow') if name in before])"
    )
    command = [sys.executable, "-c", script, write("a.c", "int main;")]
    assert subprocess.check_output(command, text=True).split() == ["[]", "[]"]
