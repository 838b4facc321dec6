"""What fuzzing found, what editors do to files, and a short seeded run of the fuzzer."""

import random

import pytest

from lmdesk.readers.document import ExtractedText, UnreadableFileError
from lmdesk.readers.plain.code_pages import guess_encoding
from lmdesk.readers.plain.encodings import could_be_text
from tests.readers import builders as build
from tests.readers.builders import SAMPLES

REASONS = ("damaged", "binary", "empty", "no text", "password", "too large")
WRITTEN_AS_TEXT = [s for s in SAMPLES if could_be_text(s.content)]


@pytest.mark.parametrize("sample", WRITTEN_AS_TEXT, ids=lambda sample: sample.name)
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("utf-8", "\r")]
)
def test_a_file_saved_again_by_an_editor(sample, encoding, line_end, read):
    saved = sample.content.decode().replace("\n", line_end).encode(encoding)
    assert read(sample.name, saved).text == read(sample.name, sample.content).text


def test_one_zero_byte_does_not_make_a_short_text_utf16(read):
    text = "Größe und Maße prüfen. Café in Zürich\0\n"
    assert read("a.txt", text).text == text


def test_noise_that_reads_as_the_hangul_filler_which_euc_kr_cannot_decode():
    assert guess_encoding(("\u3164\u0101\u0202" * 8).encode("utf-16-le")) is None


def test_a_parameter_given_both_whole_and_in_pieces(read):
    assert read("a.eml", "Content-Type: text/plain; name*0*=a; name*=b\n\nbody").text == "body"


def test_a_repeat_count_that_is_no_number(read):
    assert read("a.ods", build.ods(A=build.ods_row(build.ods_cell("b", "x"), -1))).text == "A\n\nb"


def test_a_cell_that_points_past_the_shared_strings(read_all):
    sheets = {"A": build.rows('<c t="s"><v>7</v></c>'), "B": build.rows("<c><v>1</v></c>")}
    document, skipped = read_all("a.xlsx", build.xlsx(sheets))
    assert (document.text, skipped.detail) == ("A\n\nB\n\n1", "Sheet A: Its structure is broken.")


def test_a_pdf_that_claims_pages_it_lacks_is_reported_once(read_all):
    document, skipped = read_all("a.pdf", build.pdf("one").replace(b"Count 1", b"Count 999999"))
    assert (document.text.strip(), len(document.places)) == ("one", 1001)
    assert skipped.detail == "Page 2: It cannot be loaded, nor can some later pages."


def mutated(data, chance):
    at, other = chance.randrange(len(data)), chance.randrange(len(data))
    insert = chance.choice([b"", b"&#13;", b"\0", chance.randbytes(2), data[other : other + 30]])
    return data[:at] + insert + data[at + chance.randrange(8) :]


def overwritten(data, chance):
    """In a binary format, a change of length would break everything after it in the same way."""
    data = bytearray(data)
    used = [at for at, byte in enumerate(data) if 0 < byte < 255] or [0]
    for at in chance.choices(used, k=chance.randint(1, 3)):
        data[at : at + 1] = [chance.choice([0, 1, 127, 255, chance.randrange(256)])]
    return bytes(data)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_a_mutated_file_gives_storable_text_or_a_reason(sample, read_all):
    chance = random.Random(sample.name)
    for _ in range(60):
        change = chance.choice([mutated, overwritten])
        if sample.content.startswith(b"PK") and chance.random() < 0.8:
            members = build.unzipped(sample.content)
            name = chance.choice(list(members))
            content = build.zipped({**members, name: change(members[name], chance)})
        else:
            content = change(sample.content, chance)
        try:
            found = read_all(sample.name, content)
        except UnreadableFileError as problem:
            assert problem.reason in REASONS
            continue
        for document in (item for item in found if isinstance(item, ExtractedText)):
            assert b"\r" not in (document.text + document.title).encode()
            offsets = [place.offset for place in document.places] + [len(document.text)]
            assert offsets == sorted(offsets)
