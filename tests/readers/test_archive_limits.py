"""Large archives are read in little memory, and bombs are refused."""

import bz2
import subprocess
import sys
import tarfile
import tracemalloc
import zlib

import pytest

from lmdesk.readers import budget
from lmdesk.readers.registry import read_documents
from tests.readers import builders as build
from tests.readers.archive_builders import ARCHIVES, raw_zip, tarred
from tests.readers.builders import zipped
from tests.readers.outlook_builders import item
from tests.readers.pst_builder import pst
from tests.readers.test_archives import each_archive, noise, outcome

TEXT = b"word " * 6000


@each_archive
def test_the_limit_is_for_one_member_at_a_time(name, write):
    members = {"a": TEXT, "b": TEXT * 2, "film": bytes(100_000), "c": TEXT}
    found = outcome(write(name, ARCHIVES[name](members)), 50_000)
    assert found == {"a": TEXT.decode(), "b": "too large", "film": "binary", "c": TEXT.decode()}


def test_what_is_held_at_every_depth_counts_together(write):
    path = write("a.zip", zipped({"b.zip": raw_zip({"c": TEXT})}))
    assert outcome(path, 50_000) == {"b.zip#c": "too large"}
    assert outcome(path, 70_000) == {"b.zip#c": TEXT.decode()}


def test_the_members_of_an_attachment_count_together(read_all):
    message = build.eml("body", attachments={"a.zip": zipped({"b": TEXT, "c": TEXT})})
    _, skipped = read_all("a.eml", message, 50_000)
    assert (skipped.reason, skipped.detail[:19]) == ("too large", "Attachment a.zip: c")


def test_an_archive_that_holds_itself_over_and_over(write):
    content = b"core"
    for _ in range(30):
        content = zipped({"a": content})
    assert list(outcome(write("a.zip", content)).values()) == ["too large"]


LARGE = {
    "a.tar": lambda texts: tarred(dict(zip(map(str, range(100)), texts, strict=True))),
    "a.tgz": lambda texts: zlib.compress(LARGE["a.tar"](texts), 1, wbits=31),
    "a.zip": lambda texts: raw_zip({"Inbox": build.mbox(*(b"\n" + text for text in texts))}),
    "a.mbox": lambda texts: build.mbox(*(b"\n" + text for text in texts)),
    "a.pst": lambda texts: pst(*(item(more={0x1000: (0x1E, text)}) for text in texts)),
}


@pytest.mark.parametrize("name", LARGE)
def test_a_file_far_over_the_limit_is_read_in_little_memory_with_progress(name, write):
    path = write(name, LARGE[name]([noise(seed, 40_000) for seed in range(100)]))
    next(read_documents(path, 100_000))
    shares, shares_at_documents = [0], []
    tracemalloc.start()
    try:
        for document in read_documents(path, 100_000, hooks=budget.PartHooks(shares.append)):
            assert len(document.text) >= 39_999
            shares_at_documents.append(shares[-1])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert shares_at_documents == pytest.approx([n / 100 for n in range(1, 101)], abs=0.04)
    assert peak < 2 << 20


@pytest.mark.parametrize("name", ["a.zip", "a.tar.bz2", "a.7z"])
def test_many_members_within_the_limit_are_a_bomb_by_their_ratio(name, write, monkeypatch):
    monkeypatch.setattr(budget, "_FREE_BYTES", 0)
    content = ARCHIVES[name](dict.fromkeys(map(str, range(20)), b"a" * 100_000))
    found = outcome(write(name, content), 200_000)
    assert (found[None], len(found) < 5) == ("too large", True)


def test_empty_members_without_end_are_a_bomb(write, monkeypatch):
    monkeypatch.setattr(budget, "_FREE_BYTES", 0)
    content = b""
    for _ in range(5):
        content = zipped(dict.fromkeys("abcdefghij", content))
    found = outcome(write("a.zip", content), 200_000)
    assert (found[None], len(found) < 1000) == ("too large", True)


def endless(header, block):
    """Sixteen gigabytes. bzip2 reads streams that follow each other as one."""
    return bz2.compress(header) + bz2.compress(block * (2**21 // len(block))) * 2**13


def tar_header(kind):
    info = tarfile.TarInfo("a")
    info.type, info.size = kind, 2**34
    return info.tobuf(tarfile.GNU_FORMAT)


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces a cap on address space.")
def test_bombs_of_gigabytes_are_refused_under_a_cap_on_memory(write):
    text = endless(b"a", b"a")
    liar = raw_zip({"a": b"a" * 1000}, method=12, pack=lambda _: text)
    bombs = {
        write("a.txt.bz2", text): "too large",
        write("a.tar.bz2", endless(tar_header(tarfile.REGTYPE), b"a")): "too large,too large",
        write("b.tar.bz2", endless(tar_header(tarfile.GNUTYPE_LONGNAME), b"a")): "damaged",
        write("a.zip", liar): "read",
    }
    script = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))
from lmdesk.readers.registry import UnreadableFileError, read_documents
for path in sys.argv[1:]:
    reasons = []
    try:
        for item in read_documents(path, 8 << 20):
            reasons.append(getattr(item, "reason", "read"))
    except UnreadableFileError as problem:
        reasons.append(problem.reason)
    print(",".join(reasons))
"""
    output = subprocess.check_output([sys.executable, "-c", script, *bombs], text=True)
    assert output.splitlines() == list(bombs.values())
