"""Outlook's items, in each of the files that hold them."""

import io
import random
import struct
import zlib

import compressed_rtf
import pytest

from lmdesk.readers.document import Envelope
from tests.readers import builders as build
from tests.readers.inspection import by_place, words
from tests.readers.outlook_builders import SENT, attribute, item, msg, narrow, recipient, tnef
from tests.readers.pst_builder import ANSI, LARGE_PAGES, UNICODE, pst
from tests.readers.test_archives import outcome

FILES = {"a.msg": msg, "a.pst": pst, "winmail.dat": tnef}
REASONS = ("damaged", "binary", "too large", "empty", "no text", "password")
each_file = pytest.mark.parametrize("name", FILES)
each_generation = pytest.mark.parametrize(
    ("version", "cipher"), [(ANSI, 1), (UNICODE, 0), (UNICODE, 1), (UNICODE, 2), (LARGE_PAGES, 0)]
)
FULL = item(
    "The ferry leaves.",
    "Trip",
    {
        "plan.docx": build.docx(build.paragraph("Pier four")),
        "Older": item("Forwarded", "Tickets", {"a.txt": b"Deep down"}),
        "map.png": b"\x89PNG\0\0\0\0",
    },
    [
        recipient("Lee", "lee@x.org"),
        recipient("Kim", "/O=FIRM/CN=KIM"),
        recipient("", "c@x.org", 2),
    ],
    {0x0C1A: "Robin Ørn", 0x0C1F: "/O=FIRM/CN=ROBIN", 0x5D01: "robin@x.org", 0x8001: "named"},
)


@each_file
def test_a_message_with_its_people_its_date_and_its_attachments(name, read):
    document = read(name, FILES[name](FULL))
    assert document.envelope == Envelope("Robin Ørn <robin@x.org>", "Lee <lee@x.org>, Kim\nc@x.org")
    assert (document.title, document.origin.modified_ns) == ("Trip", SENT.timestamp() * 10**9)
    assert "c@x.org\n\nThe ferry leaves." in document.text
    assert by_place(document) == [
        ("Attachment plan.docx", "plan.docx\n\nPier four"),
        ("Attachment Older", "Older\n\nTickets\n\nForwarded\n\na.txt\n\nDeep down"),
        ("Attachment map.png", "map.png"),
    ]


@each_file
@pytest.mark.parametrize(
    ("properties", "text"),
    [
        ({0x1009: compressed_rtf.compress(rb"{\rtf1 fer{\b ry}}")}, "ferry"),
        ({0x1000: "ferry <https://x.org/a>", 0x1013: b"<style>no</style><p>ferry"}, "ferry"),
        ({0x1013: "<p>да".encode("koi8-r"), 0x3FDE: 20866}, "да"),
        ({0x1000: narrow("да", "cp1251"), 0x3FDE: 20866}, "да"),
        ({0x37: narrow("張", "cp950"), 0x3FF1: 1028}, "張"),
        (
            {
                0x37: narrow("é", "cp1252"),
                0x3FFD: 1252,
                0x1000: narrow("я", "cp1251"),
                0x3FDE: 1251,
            },
            "é\n\nя",
        ),
        ({0x37: "\x01\x05Re: Trip"}, "Re: Trip"),
        ({0x7D: "From: a@x.org\r\nTo: b@x.org\r\n\r\n", 0x0C1A: "A"}, "a@x.org\nb@x.org"),
    ],
)
def test_bodies_and_code_pages(name, properties, text, read):
    assert read(name, FILES[name](item(more=properties))).text == text


@each_file
def test_a_broken_body_costs_only_itself(name, read_all):
    broken = compressed_rtf.compress(rb"{\rtf1 ferry}")[:-1] + b"?"
    content = FILES[name](item("", "Trip", {"a.txt": b"pier"}, more={0x1009: broken}))
    document, skipped = read_all(name, content)
    assert (words(document.text), skipped.reason) == (["trip", "a", "txt", "pier"], "damaged")


def test_a_contact_is_read_but_is_not_mail(read):
    card = {0x1A: "IPM.Contact", 0x3A1C: "555 0100", 0x8010: "kim@x.org", 0x8011: "SMTP"}
    document = read("a.pst", pst(item(subject="Kim", more=card)))
    assert (document.text, document.envelope) == ("Kim\n\n555 0100\nkim@x.org", None)


def test_a_signed_message(read):
    signed = item(attachments={"smime.p7m": b"Content-Type: text/html\n\n<p>Signed"})
    signed.attachments[0][0][0x370E] = "multipart/signed"
    assert read("a.msg", msg(signed)).text == "smime.p7m\n\nSigned"


def test_a_text_called_msg_is_text(read):
    assert read("de.msg", "set title Hallo").text == "set title Hallo"


def test_winmail_as_old_programs_write_it_and_within_a_message(read):
    sender = b"Robin\0", b"SMTP:robin@x.org\0"
    older = [
        attribute(1, 0x69007, struct.pack("<II", 1251, 0)),
        attribute(1, 0x18004, "Да\0".encode("cp1251")),
        attribute(1, 0x8000, struct.pack("<4H", 4, 0, *map(len, sender)) + b"".join(sender)),
        attribute(1, 0x38005, struct.pack("<7H", 2020, 5, 5, 0, 0, 0, 2)),
        attribute(1, 0x2800C, b"ferry\0"),
    ]
    content = tnef(item(more={0x39: None}), b"".join(older)) + b"\r\n"
    document = read("winmail.dat", content)
    assert document.text == "Да\nRobin <robin@x.org>\n\nferry"
    assert document.origin.modified_ns == 1_588_636_800 * 10**9
    assert "ferry" in read("a.eml", build.eml("", attachments={"winmail.dat": content})).text


def many_messages():
    return [item(f"body{n} " * (1 + n * n * 4), f"s{n}", recipients=FULL[1]) for n in range(30)]


@each_generation
def test_the_messages_of_a_data_file_are_numbered(version, cipher, read_all):
    items = many_messages()
    found = read_all("a.ost", pst(*items, FULL, version=version, cipher=cipher))
    assert [document.key for document in found] == [str(n) for n in range(1, 32)]
    for document, (properties, *_) in zip(found, items, strict=False):
        assert document.text.endswith("c@x.org\n\n" + properties[0x1000].strip())
    assert "deep" in words(found[-1].text)


@each_generation
def test_libpff_reads_the_same_from_the_files_that_these_tests_build(version, cipher):
    pypff = pytest.importorskip("pypff")
    items, file = many_messages(), pypff.file()
    file.open_file_object(io.BytesIO(pst(*items, version=version, cipher=cipher)))
    for message, (properties, *_) in zip(file.root_folder.sub_items, items, strict=True):
        assert message.plain_text_body.decode() == properties[0x1000]
        assert message.recipients.number_of_record_sets == 3


def test_a_damaged_message_or_a_large_attachment_costs_only_itself(write, read_all):
    content = pst(item("one"), item("two"), item("three"), cipher=0)
    broken = content.replace("two".encode("utf-16-le"), b"broken")
    assert outcome(write("a.pst", broken)) == {"1": "one", "2": "damaged", "3": "three"}
    document, skipped = read_all("a.pst", pst(item("one", "", {"a": b"a" * 60_000})), 50_000)
    assert (document.text, skipped.reason) == ("one\n\na", "too large")


def test_a_data_file_under_information_protection(refusal):
    content = bytearray(pst(item("one")))
    content[513] = 0x10
    assert refusal("a.pst", content).reason == "password"


@each_file
def test_a_file_cut_short_says_so(name, write):
    content = FILES[name](FULL)
    for size in range(10, len(content) - 600, len(content) // 23):
        assert "damaged" in outcome(write(name, content[:size])).values(), size


@pytest.mark.parametrize("name", [*FILES, "a.ost"])
def test_a_mutated_file_gives_storable_text_or_a_reason(name, write, monkeypatch):
    # Without checksums or compression, a change reaches the parser of what it is in.
    monkeypatch.setattr(zlib, "compress", lambda data: data + b" ")
    content = FILES[name](FULL) if name in FILES else pst(FULL, version=LARGE_PAGES, cipher=0)
    chance, seen = random.Random(name), set()
    filled = [at for at, byte in enumerate(content) if byte not in (0, 255)]
    for _ in range(150):
        changed = bytearray(content)
        for at in chance.sample(filled, chance.randint(1, 3)):
            changed[at : at + 2] = chance.choice([b"\0\0", b"\xff\xff", chance.randbytes(2)])
        found = outcome(write(name, changed), 1 << 20)
        assert found.get(None, "damaged") in REASONS
        seen |= {value.encode() for value in found.values()}
    assert b"damaged" in seen and any(b"ferry" in value for value in seen)
