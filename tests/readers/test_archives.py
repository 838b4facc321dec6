"""Archives: their members' ids, names and dates, and what damage costs."""

import random
import struct
import tarfile
import zlib

import py7zr
import pytest

from lmdesk.readers.document import ExtractedText, Origin, UnreadableFileError
from lmdesk.readers.registry import read_documents
from tests.readers import builders as build
from tests.readers.archive_builders import (
    ARCHIVES,
    MODIFIED,
    deflate64_zip,
    raw_zip,
    seven_zipped,
    tarred,
)
from tests.readers.builders import SAMPLES, zipped
from tests.readers.conftest import LIMIT
from tests.readers.inspection import by_place
from tests.readers.test_formats import FILM
from tests.readers.test_odd_files import mutated

each_archive = pytest.mark.parametrize("name", ARCHIVES)


def outcome(path, limit=LIMIT):
    """Each document's text or each reason by its key, and the file's own reason under ``None``."""
    found = {}
    try:
        for item in read_documents(path, limit):
            found[item.key] = item.text if isinstance(item, ExtractedText) else item.reason
    except UnreadableFileError as problem:
        found[None] = problem.reason
    return found


def noise(seed, size):
    return random.Random(seed).randbytes(size // 2).hex(" ", 4).encode()[:size]


@each_archive
def test_each_member_is_a_document_with_its_own_name_size_and_date(name, read_all):
    members = {"año/日記.txt": b"one", "film.mp4": FILM, "blank": b"", "b.html": b"<p>two"}
    found = read_all(name, ARCHIVES[name](members))
    assert [getattr(item, "text", None) or item.reason for item in found] == [
        *("one", "binary", "empty", "two")
    ]
    assert [(item.key, item.origin) for item in found] == [
        (key, Origin(key, len(content), MODIFIED * 10**9)) for key, content in members.items()
    ]
    assert found[0].encoding == ""


@pytest.mark.parametrize("name", ["a.zip", "a.tgz", "a.7z"])
def test_a_member_of_any_format(name, read_all):
    found = read_all(name, ARCHIVES[name]({sample.name: sample.content for sample in SAMPLES}))
    for sample, document in zip(SAMPLES, found, strict=True):
        assert (document.key.partition("#")[0], sample.word in document.text) == (sample.name, True)


def test_archives_and_mailboxes_within_archives(read_all):
    message = b"Date: Tue, 05 May 2020 00:00:00 +0000\n\nletter"
    inner = ARCHIVES["a.tgz"]({"d/a.txt": b"deep", "Inbox": build.mbox(message)})
    text, letter = read_all("a.zip", zipped({"old/b.tgz": inner}))
    assert (text.key, text.origin.name) == ("old/b.tgz#d/a.txt", "old/b.tgz/d/a.txt")
    assert (letter.key, letter.origin.name) == ("old/b.tgz#Inbox#1", "")
    assert letter.origin.modified_ns == 1_588_636_800 * 10**9


def test_an_attached_archive_is_a_place_in_its_message(read_all):
    attached = zipped({"a.txt": "one", "locked.pdf": build.protected_pdf()})
    document, skipped = read_all("a.eml", build.eml("body", attachments={"b.zip": attached}))
    assert by_place(document) == [("Attachment b.zip", "b.zip\n\na.txt\n\none\n\nlocked.pdf")]
    assert skipped.detail.startswith("Attachment b.zip: locked.pdf: It is encrypted")


@pytest.mark.parametrize(
    "method",
    [
        *({"id": id_} for id_ in (py7zr.FILTER_COPY, py7zr.FILTER_DEFLATE, py7zr.FILTER_BZIP2)),
        {"id": py7zr.FILTER_LZMA, "preset": 0},
        {"id": py7zr.FILTER_PPMD, "order": 4, "mem": 20},
        {"id": py7zr.FILTER_ZSTD, "level": 1},
    ],
    ids=lambda method: str(method["id"]),
)
def test_the_methods_of_7z(method, write):
    members = {"a": noise(1, 30_000), "film": FILM, "b": b"word " * 9000, "c": b"end"}
    expected = {key: content.decode("latin-1") for key, content in members.items()}
    assert outcome(write("a.7z", seven_zipped(members, method))) == expected | {"film": "binary"}


def test_the_method_that_windows_takes_for_large_zips(read):
    assert read("a.zip", deflate64_zip({"a": noise(1, 30_000)})).text == noise(1, 30_000).decode()


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("utf-8", "Größe.txt"),
        ("cp437", "Größe.txt"),
        ("cp850", "São Paulo.txt|Informações/coração.txt"),
        ("cp1252", "français.txt"),
        ("cp852", "Zgłoszenie.txt"),
        ("cp866", "Отчёт.txt"),
        ("cp1251", "Документы/договор.txt"),
        ("cp737", "αναφορά.txt"),
        ("cp932", "表.txt|ソフト/報告書.txt"),
        ("gbk", "会议记录.txt"),
        ("cp950", "會議記錄.txt"),
        ("cp949", "보고서.txt"),
    ],
)
def test_names_in_a_legacy_code_page(encoding, names, write):
    members = dict.fromkeys(names.split("|"), b"text")
    assert list(outcome(write("a.zip", raw_zip(members, encoding)))) == list(members)
    assert list(outcome(write("a.tar", tarred(members, encoding)))) == list(members)


@pytest.mark.parametrize(("made_for", "key"), [(b"_.txt", "ж.txt"), (b"renamed", "_.txt")])
def test_a_name_that_is_also_given_in_unicode(made_for, key, read):
    extra = struct.pack("<HHBI", 0x7075, 11, 1, zlib.crc32(made_for)) + "ж.txt".encode()
    assert read("a.zip", raw_zip({"_.txt": b"text"}, extra=extra)).key == key


def test_names_become_relative_paths_that_differ(write):
    names = ["../../a.txt", "/a.txt", "a (2).txt", "b\\c.txt", "./d\n.txt", ".."]
    litter = ["__MACOSX/._a.txt", "b/.DS_Store", "Inbox.msf", "p/.git/config", "folder/"]
    assert list(outcome(write("a.zip", raw_zip(dict.fromkeys(names + litter, b"text"))))) == [
        *("a.txt", "a (2).txt", "a (2) (2).txt", "b/c.txt", "d\ufffd.txt", "unnamed")
    ]


def test_links_and_devices_are_no_members(write):
    headers = b""
    for kind in (tarfile.SYMTYPE, tarfile.LNKTYPE, tarfile.FIFOTYPE, tarfile.DIRTYPE):
        info = tarfile.TarInfo("link")
        info.type, info.linkname = kind, "a"
        headers += info.tobuf()
    assert outcome(write("a.tar", headers + tarred({"a": b"text"}))) == {"a": "text"}


def test_which_zips_are_archives(write):
    assert outcome(write("a.zip", zipped({"content.xml": "<a>one</a>", "b": "two"}))) == {
        "content.xml": "one",
        "b": "two",
    }
    assert outcome(write("a.zip", build.docx(build.paragraph("word")))) == {"": "word"}
    assert outcome(write("a.whl", zipped({"a.py": "code"}))) == {None: "binary"}
    assert outcome(write("a.vsdx", zipped({"[Content_Types].xml": "<a/>"}))) == {None: "binary"}
    assert outcome(write("a.zip", zipped({}))) == {None: "empty"}


def test_a_protected_archive_keeps_the_names_that_it_shows(write):
    members = {"a.txt": b"secret"}
    named = {"a.txt": "password", None: "password"}
    assert outcome(write("a.zip", raw_zip(members, flags=1))) == named
    assert outcome(write("a.7z", seven_zipped(members, password="p"))) == named
    hidden = seven_zipped(members, password="p", header_encryption=True)
    assert outcome(write("a.7z", hidden)) == {None: "password"}


@each_archive
def test_an_archive_cut_short_is_damaged(name, write):
    content = ARCHIVES[name]({"a": b"first", "b": noise(1, 60_000), "c": b"last"})
    for size in (20, 600, len(content) // 2):
        found = outcome(write(name, content[:size]))
        assert (found[None], "c" in found) == ("damaged", False)
    # These have no directory at their end, and no blocks larger than the sample.
    assert ("a" in found) == (name in ("a.tar", "a.tgz", "a.tar.xz"))


def test_a_tar_cut_between_two_members_is_damaged(write):
    content = tarred({"a": b"first", "b": b"second"})[:1024]
    assert outcome(write("a.tar", content)) == {"a": "first", None: "damaged"}


def test_a_damaged_member_costs_only_itself(write):
    members = {"a": b"first", "b": b"second", "c": b"third"}
    stored = {"a.zip": raw_zip(members), "a.7z": seven_zipped(members, {"id": py7zr.FILTER_COPY})}
    for name, content in stored.items():
        found = outcome(write(name, content.replace(b"second", b"sec0nd")))
        assert found == {"a": "first", "b": "damaged", "c": "third"}


@each_archive
def test_a_mutated_archive_gives_storable_members_or_a_reason(name, write):
    chance = random.Random(name)
    content = ARCHIVES[name]({"ä/a.txt": b"one two " * 9, "b" * 120: b"three"})
    for _ in range(80):
        found = outcome(write(name, mutated(content[:3000], chance) + content[3000:]))
        assert found.get(None, "damaged") in ("damaged", "binary", "password", "too large", "empty")
        assert all(key.encode() and ".." not in key.split("/") for key in filter(None, found))
