import base64
import mailbox
import quopri
import tracemalloc
from email.message import EmailMessage

import pytest

from lmdesk.readers.document import Envelope, SkippedPart
from lmdesk.readers.registry import read_documents
from tests.readers import builders as build
from tests.readers.archive_builders import raw_zip
from tests.readers.builders import SAMPLES, SEPARATOR, eml, mbox
from tests.readers.inspection import by_place, words


def multipart(kind, *parts):
    body = "".join(f"--b\n{part}\n" for part in parts)
    return f"Content-Type: multipart/{kind}; boundary=b\n\n{body}--b--\n"


@pytest.mark.parametrize(
    "subject",
    [
        b"=?ISO-8859-1?Q?Gr=FC=DFe_aus?= Bern",
        b"=?utf-8?q?Gr=C3?=\n =?UTF-8?B?vMOfZQ?= aus\n\tBern",
        b"=?unknown?Q?Gr=C3=BC=C3=9Fe?= aus Bern",
        "Grüße aus Bern".encode(),
        "Grüße aus Bern".encode("cp1252"),
    ],
)
def test_a_subject_however_it_is_encoded(subject, read):
    document = read("a.eml", b"Subject: %s\nX-Mailer: no\nCc: c@example.org\n\nbody" % subject)
    assert (document.title, document.text) == (
        "Grüße aus Bern",
        "Grüße aus Bern\nc@example.org\n\nbody",
    )


@pytest.mark.parametrize(
    ("message", "text"),
    [
        (
            "Content-Type: text/plain; charset=koi8-r\nContent-Transfer-Encoding: BASE64 \n\nyg==",
            "й",
        ),
        ("Content-Type: text/plain; format=flowed; delsp=yes\r\n\r\nun \r\nsplit", "unsplit"),
        ("Content-Type: text/html\n\n<style>no</style><p>shown", "shown"),
        ("Content-Type: multipart/mixed; boundary=absent\n\nstill read", "still read"),
        (multipart("alternative", "\nonce", "Content-Type: text/html\n\n<b>once</b>"), "once"),
        (multipart("alternative", "\nmore", "Content-Type: text/html\n\nrich"), "rich\nmore"),
        (multipart("related", "\nbody", "Content-Type: image/png; name=logo.png\n\nAAAA"), "body"),
        (SEPARATOR.decode() + "To: x\n\nsaved", "x\n\nsaved"),
    ],
)
def test_bodies(message, text, read):
    document = read("a.eml", message)
    assert (document.text, document.key) == (text, "")


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_an_attachment_of_any_format(sample, read):
    document = read("a.eml", eml("body", attachments={sample.name: sample.content}))
    ((label, text),) = by_place(document)
    assert (label, sample.word in words(text)) == (f"Attachment {sample.name}", True)
    assert document.text[: document.places[0].offset] == "body\n\n"


@pytest.mark.parametrize(
    "name",
    ["filename*=utf-8''B%C3%BCro.txt", 'filename="=?utf-8?Q?B=C3=BCro.txt?="', "filename=Büro.txt"],
)
def test_an_attachments_name_and_charset(name, read):
    part = (
        f"Content-Disposition: attachment; {name}\nContent-Type: text/plain; charset=koi8-r\n"
        "Content-Transfer-Encoding: quoted-printable\n\n=CA"
    )
    document = read("a.eml", multipart("mixed", part))
    assert by_place(document) == [("Attachment Büro.txt", "Büro.txt\n\nй")]


def test_attachments_that_cannot_be_read_are_named_and_cost_only_themselves(read_all):
    attachments = {
        "locked.pdf": build.protected_pdf(),
        "bomb.gz": build.gzipped(b"word " * 100_000),
        "old.doc": bytes(100),
    }
    document, *skipped = read_all("a.eml", eml("body", attachments=attachments), 50_000)
    assert document.text.startswith("body")
    assert [(part.reason, part.detail.partition(":")[0]) for part in skipped] == [
        ("password", "Attachment locked.pdf"),
        ("too large", "Attachment bomb.gz"),
        ("damaged", "Attachment old.doc"),
    ]


def test_attachments_share_one_limit(read_all):
    packed = build.gzipped(b"word " * 6000)
    _, skipped = read_all(
        "a.eml", eml("body", attachments={"1.gz": packed, "2.gz": packed}), 50_000
    )
    assert (skipped.reason, skipped.detail[:15]) == ("too large", "Attachment 2.gz")


def test_a_forwarded_message_with_its_own_attachment(read):
    inner, outer = EmailMessage(), EmailMessage()
    inner["Subject"] = "original"
    inner.add_attachment(build.pdf("deep"), "application", "pdf", filename="a.pdf")
    outer.set_content("forwarding")
    outer.add_attachment(inner)
    found = words(read("a.eml", outer.as_bytes()).text)
    assert found == ["forwarding", "original", "a", "pdf", "deep"]


def test_messages_nested_without_end(read_all, refusal):
    wrapper = "Subject: s\nContent-Type: message/rfc822\n\n"
    assert read_all("a.eml", wrapper * 30 + "\ncore")[-1].reason == "too large"
    assert refusal("a.eml", wrapper * 3000 + "\ncore").reason == "too large"


def test_an_encrypted_archive_that_is_attached_is_reported_once(read_all):
    archive = raw_zip({"plan.txt": b"secret", "map.txt": b"secret"}, flags=1)
    document, *skipped = read_all("a.eml", eml("see", attachments={"a.zip": archive}))
    assert "plan.txt" in document.text
    assert [(one.reason, one.detail[:20]) for one in skipped] == [
        ("password", "Attachment a.zip: It")
    ]


def test_an_encrypted_message_keeps_its_subject(read_all):
    message = "Subject: plans\n" + multipart("encrypted", "\nVersion: 1", "\nciphertext")
    document, skipped = read_all("a.eml", message)
    assert (document.text.strip(), skipped.reason) == ("plans", "password")
    assert skipped.detail.startswith("The body: ")


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_a_mailbox_that_the_standard_library_wrote(line_end, tmp_path, read_all):
    bodies = ["one\n\nFrom here on\nmore", "two", "three"]
    box = mailbox.mbox(tmp_path / "written")
    for number, body in enumerate(bodies):
        box.add(eml(body, f"s{number}"))
    box.close()
    content = (tmp_path / "written").read_bytes().replace(b"\r", b"").replace(b"\n", line_end)
    assert [(m.key, m.title, m.text) for m in read_all("Inbox", content)] == [
        (str(at + 1), f"s{at}", f"s{at}\n\n{body}") for at, body in enumerate(bodies)
    ]


def test_an_unescaped_from_starts_no_message(read):
    assert read("a.mbox", SEPARATOR + b"\nText\n\nFrom 10:30 on\nmore").text.endswith("on\nmore")


def test_the_limit_is_for_each_message_and_keys_stay_in_step(read_all):
    attached = eml("body", attachments={"a.gz": build.gzipped(b"word " * 300)})
    found = read_all("a.mbox", mbox(attached, eml("word " * 1000), b"\n", attached), 2000)
    assert [(item.key, getattr(item, "reason", "read")) for item in found] == [
        ("1", "read"),
        ("2", "too large"),
        ("3", "no text"),
        ("4", "read"),
    ]


def test_a_mailbox_is_streamed(write):
    path = write("a.mbox", mbox(*[b"Subject: s\n\n" + b"word " * 4000] * 300, b"x" * 3_000_000))
    next(read_documents(path, 50_000))
    tracemalloc.start()
    try:
        skipped = [isinstance(item, SkippedPart) for item in read_documents(path, 50_000)]
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert skipped == [False] * 300 + [True]
    assert peak < 2 << 20


MARCH_2014 = 1_393_840_800 * 10**9


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("Date: Mon, 03 Mar 2014 10:00:00 +0000", MARCH_2014),
        ("Date: 3 Mar 14\n 05:00 EST (comment)", MARCH_2014),
        ("Date: 2014-03-03T11:00:00+01:00", MARCH_2014),
        ("Date: soon\nReceived: from a by b; Mon, 3 Mar 2014 10:00:00 GMT", MARCH_2014),
        ("Date: Mon, 03 Mar 9014 10:00:00 +0000", None),
        ("Date: 33 Mar 99999 10:00:00 +0000", None),
    ],
)
def test_a_message_has_its_own_date(headers, expected, read):
    assert read("a.eml", f"{headers}\n\nbody").origin.modified_ns == expected


def test_a_message_without_a_date_has_that_of_its_from_line(read):
    content = b"From - Mon Mar 03 10:00:00 2014\n\nbody"
    assert read("a.mbox", content).origin.modified_ns == MARCH_2014


def test_the_envelope_adds_no_words(read):
    message = "From: Pat <p@x>\nTo: lee@x\nBcc: kim@x\nSubject: Trip\n\nbody"
    document = read("a.eml", message)
    assert document.envelope == Envelope("Pat <p@x>", "lee@x\n\nkim@x")
    assert document.text == "Trip\nPat <p@x>\nlee@x\nkim@x\n\nbody"
    assert read("page.mht", message).envelope is None


@pytest.mark.parametrize("separator", [SEPARATOR, b"From \r\n"])
def test_what_thunderbird_has_deleted_is_left_out_and_keeps_its_number(separator, read_all):
    messages = [
        b"X-Mozilla-Status: 0009\n\nexpunged",
        b"X-Mozilla-Status: 0001\nX-Mozilla-Status2: 00010000\n\nkept",
        b"X-Mozilla-Status: 0001\nX-Mozilla-Status2: 00200000\n\ndeleted on the server",
        b"Subject: quoting\n\nX-Mozilla-Status: 0009",
    ]
    content = b"".join(separator + message + b"\n\n" for message in messages)
    assert [item.key for item in read_all("Inbox", content)] == ["2", "4"]


@pytest.mark.parametrize(
    ("method", "encode"),
    [("base64", base64.encodebytes), ("quoted-printable", quopri.encodestring), ("BASE64", bytes)],
)
def test_a_forwarded_message_that_is_encoded(method, encode, read):
    inner = encode(b"Subject: Tickets\nX-Mailer: no\n\n" + b"word " * 30).decode()
    part = f"Content-Type: message/rfc822\nContent-Transfer-Encoding: {method}\n\n{inner}"
    assert words(read("a.eml", multipart("mixed", part)).text) == ["tickets"] + ["word"] * 30


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_apple_mail_without_its_count_and_its_flags(line_end, read):
    content = build.emlx(eml("ferry", "Trip")).replace(b"\n", line_end)
    assert read("1.partial.emlx", content).text == "Trip\n\nferry"


def test_apple_mail_that_is_cut_short_says_so(read_all):
    document, skipped = read_all("1.emlx", build.emlx(eml("ferry " * 100))[:300])
    assert ("ferry" in document.text, skipped.reason) == (True, "damaged")
