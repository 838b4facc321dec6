"""A member or a message comes out of its file alone."""

import email
import email.policy

import pytest

from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.extraction import extracted
from tests.readers import builders as build
from tests.readers.archive_builders import ARCHIVES, raw_zip
from tests.readers.conftest import LIMIT
from tests.readers.outlook_builders import SENT, item, recipient
from tests.readers.pst_builder import pst
from tests.readers.test_archives import each_archive, noise
from tests.readers.test_outlook import FULL


def taken(path, key, limit=LIMIT):
    with extracted(path, key, limit) as inner:
        return b"".join(inner.chunks)


@each_archive
def test_a_member_comes_out_as_it_went_in_even_if_it_is_over_the_limit(name, write):
    members = {"a": b"", "a#b": b"one", "film.mp4": bytes(30_000), "d/é.txt": noise(1, 30_000)}
    path = write(name, ARCHIVES[name](members))
    assert {key: taken(path, key, 1000) for key in members} == members


def test_every_key_leads_back_to_its_document(write, read_all):
    inner = ARCHIVES["a.tgz"]({"a": b"one", "Inbox": build.mbox(b"\ntwo", b"\n>From three")})
    content = raw_zip({"Отчёт.tgz": inner, "b": b"four", "/b": b"five"}, "cp866")
    path = write("a.zip", content)
    found = [taken(path, document.key).strip() for document in read_all("a.zip", content)]
    assert found == [b"one", b"two", b"From three", b"four", b"five"]


def test_what_a_compressed_file_holds(write):
    assert taken(write("a.pdf.gz", build.gzipped(b"%PDF-1")), "") == b"%PDF-1"


@pytest.mark.parametrize(
    ("key", "reason"), [("b", "missing"), ("c#1", "missing"), ("a", "damaged")]
)
def test_a_member_that_is_gone_or_broken(key, reason, write):
    path = write(
        "a.zip", raw_zip({"a": b"text " * 9000 + b"end", "c": b"c"}).replace(b"end", b"END")
    )
    with pytest.raises(UnreadableFileError) as caught:
        taken(path, key)
    assert caught.value.reason == reason


def test_a_message_of_a_data_file_becomes_an_eml_file(write):
    people = [recipient("Ørn, Lee", "lee@x.org"), recipient("Roe, Kim", "kim@x.org")]
    rich = item("plain", "Grüße " * 20, {"año.bin": b"\0\1"}, people, {0x1013: "<p>rich"})
    path = write("a.pst", pst(FULL, rich))
    full, rich = (
        email.message_from_bytes(taken(path, key), policy=email.policy.default) for key in "12"
    )
    assert (full["from"], full["date"].datetime) == ("Robin Ørn <robin@x.org>", SENT)
    assert [part.get_filename() for part in full.walk() if part.get_filename()] == [
        *("plan.docx", "Older", "a.txt", "map.png")
    ]
    assert [(one.display_name, one.addr_spec) for one in rich["to"].addresses] == [
        ("Ørn, Lee", "lee@x.org"),
        ("Roe, Kim", "kim@x.org"),
    ]
    assert (rich["subject"], rich.get_body().get_content()) == (("Grüße " * 20).strip(), "<p>rich")
    (attached,) = rich.iter_attachments()
    assert (attached.get_filename(), attached.get_content()) == ("año.bin", b"\0\1")
