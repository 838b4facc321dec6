"""Which pages are taken for scans, and what is recognised on them."""

import random
import shutil

import pytest
from PIL import Image, ImageChops, ImageOps

from lmdesk.errors import UsageError
from lmdesk.readers.document import ExtractedText, UnreadableFileError
from lmdesk.readers.ocr.boxes import render_picture
from lmdesk.readers.ocr.engine import Engine, engine_for
from lmdesk.readers.ocr.languages import checked_ocr_languages, installed_data, language_folder
from lmdesk.readers.ocr.scans import RecognisedPage, RecognisedWord, Scans
from lmdesk.readers.pdf.page import render_pdf_page
from lmdesk.readers.registry import read_documents
from tests.readers.builders import eml, pdf, zipped
from tests.readers.conftest import LIMIT
from tests.readers.inspection import by_place, words
from tests.readers.pdf_builders import garbled, line, picture, saved, scan, typeset, with_files

TEXT = "Invoice for boiler servicing\nPlease pay within thirty days"
PAGE = picture(TEXT, (460, 120))
UNMAPPED_FONT = (
    "<</Type/Font/Subtype/Type0/BaseFont/D/Encoding/Identity-H/DescendantFonts[<</Type/Font"
    "/Subtype/CIDFontType2/BaseFont/D/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)>>>>]>>"
)


class Recognising(Scans):
    takes_pictures = True

    def text_of(self, scan):
        return engine_for(()).recognise(scan.draw())


class Noting(Scans):
    """Notes which pages are asked for, and answers with one word."""

    takes_pictures = True

    def __init__(self):
        self.asked = []

    def text_of(self, scan):
        self.asked.append(scan.number)
        return RecognisedPage([[RecognisedWord("recognised", 0, 0, 9, 9)]])


@pytest.fixture
def recognise(write):
    def only(name, content, scans=None):
        (document,) = read_documents(write(name, content), LIMIT, scans or Recognising())
        return document

    return only


def turned(degrees):
    return PAGE.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=255)


def unmapped(text):
    """A font that numbers its glyphs and says nothing of their letters."""
    codes = "".join(f"{ord(letter) - 29:04x}" for letter in text)
    return typeset(f"BT /G 12 Tf 20 50 Td <{codes}> Tj ET", font=UNMAPPED_FONT)


@pytest.mark.parametrize(
    ("content", "asked", "expected"),
    [
        (scan(line("Typed", 20), PAGE, "", PAGE), [1, 3], "typed recognised recognised"),
        (scan(picture("", (900, 1200)), over=line("ScanApp", 4, 8)), [0], "recognised scanapp"),
        (
            scan(picture("", (900, 1200)), over=line("A title over a photo", 200)),
            [],
            "a title over a photo",
        ),
        (typeset("0 0 m " + "9 9 l 0 5 l " * 30 + "f", line("Typed")), [0], "recognised typed"),
        (typeset("9 9 500 700 re S", line("Typed")), [], "typed"),
        (unmapped("Invoice for boiler servicing. Please pay."), [0], "recognised"),
        (pdf("Szczescie w Szczebrzeszynie"), [], "szczescie w szczebrzeszynie"),
        (pdf("12.50 3,400 (7%) 2023-01-05 $19"), [], "12 50 3 400 7 2023 01 05 19"),
    ],
    ids=["mixed", "stamp", "slide", "outlines", "frame", "garbage", "consonants", "figures"],
)
def test_only_pages_without_legible_text_are_recognised(content, asked, expected, recognise):
    scans = Noting()
    document = recognise("a.pdf", content, scans)
    assert (scans.asked, words(document.text)) == (asked, expected.split())
    assert document.is_recognised == bool(asked)


@pytest.mark.parametrize(
    "rows",
    [
        [f"67{at} $x[{at}] = {{@@tmp#{at}}} && {word}%" for at, word in enumerate(TEXT.split())],
        ["First a table", "xxxxxxxxxxxxxxxxxxxxxxxxx ccccc", "bbb xxxxxxxxxxxxxxxxxxxxxxxxx"],
    ],
    ids=["listing", "filler"],
)
def test_a_page_of_odd_but_true_text_is_not_recognised(rows, recognise):
    scans, content = Noting(), "".join(line(row, 700 - 14 * at) for at, row in enumerate(rows))
    recognise("a.pdf", typeset(content), scans)
    assert scans.asked == []


def test_lone_symbols_without_a_name_are_no_garbled_words(recognise):
    content = "".join(
        f"BT {72 + 40 * (at % 8)} {700 - 20 * (at // 8)} Td /G 12 Tf <{33 + at % 14:04x}> Tj ET\n"
        for at in range(40)
    )
    scans = Noting()
    recognise("a.pdf", typeset(line("Key") + content, font=UNMAPPED_FONT), scans)
    assert scans.asked == []


def test_garbage_is_not_indexed_without_recognition(refusal):
    assert refusal("a.pdf", unmapped("Invoice for boiler servicing.")).reason == "no text"


def test_a_font_that_misnames_its_letters_is_read_by_sight(recognise):
    document = recognise("a.pdf", garbled("Invoice for boiler servicing. Please pay quickly."))
    assert "invoice for boiler servicing" in " ".join(words(document.text))


@pytest.mark.parametrize("degrees", [0, 90, 180, 270, 4, -17, 140])
def test_a_page_is_read_at_any_angle(degrees, recognise):
    assert words(recognise("a.pdf", scan(turned(degrees))).text) == words(TEXT)


def test_a_single_word_upside_down(recognise):
    page = picture("Warranty", (220, 80)).rotate(180)
    assert words(recognise("a.tif", saved("TIFF", page)).text) == ["warranty"]


def test_a_tiff_has_pages_and_a_fax_has_half_the_rows(recognise):
    pages = [
        picture(text, (500, 160), 60).resize((500, 80)) for text in ("First sheet", "Other leaf")
    ]
    pages = [page.point(lambda level: 255 * (level > 128), "1") for page in pages]
    document = recognise("a.tiff", saved("TIFF", *pages, compression="group4", dpi=(204, 98)))
    assert by_place(document) == [("Page 1", "First sheet"), ("Page 2", "Other leaf")]


def light_on_dark():
    dark = ImageOps.invert(picture(TEXT, (260, 90), 15)).point(lambda level: 35 + level * 0.75)
    return saved("PNG", ImageOps.expand(dark.convert("RGBA"), 30, (0, 0, 0, 0)))


def in_shadow_and_on_its_side():
    shadow = Image.linear_gradient("L").rotate(90).resize(PAGE.size).point(lambda x: 90 + 0.6 * x)
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved("JPEG", ImageChops.multiply(PAGE, shadow).rotate(90, expand=True), exif=exif)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.png", light_on_dark()),
        ("a.jpg", in_shadow_and_on_its_side()),
        ("a.tif", saved("TIFF", PAGE.convert("I").point(lambda x: x * 200 + 9000).convert("I;16"))),
    ],
    ids=["screenshot", "photo", "16 bits"],
)
def test_pictures(name, content, recognise):
    assert words(recognise(name, content).text) == words(TEXT)


def test_a_picture_without_words_adds_none(recognise):
    noise = Image.frombytes("L", (30, 20), random.Random(1).randbytes(600)).resize((300, 200))
    with pytest.raises(UnreadableFileError, match="found no words"):
        recognise("a.png", saved("PNG", noise))


def test_a_photo_is_read_only_on_request(refusal):
    assert refusal("a.png", saved("PNG", PAGE)).reason == "binary"
    assert refusal("a.tif", saved("TIFF", PAGE)).reason == "no text"
    assert refusal("a.nef", saved("TIFF", PAGE)).reason == "binary"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.eml", eml("See", "Bill", {"b.pdf": scan(PAGE)})),
        ("a.pdf", with_files({"b.tif": saved("TIFF", PAGE)})),
        ("a.zip", zipped({"b.png": saved("PNG", PAGE)})),
    ],
    ids=["attached", "embedded", "zipped"],
)
def test_a_scan_within_another_file(name, content, recognise):
    document = recognise(name, content, Noting())
    assert document.is_recognised and words(document.text)[-1] == "recognised"


@pytest.mark.parametrize(("degrees", "keys"), [(0, ""), (180, ""), (12, "/Rotate 90"), (90, None)])
def test_a_box_fits_the_ink_of_its_recognised_word(degrees, keys, write):
    page = picture("Harbour", (300, 120)).rotate(degrees, expand=True, fillcolor=255)
    if keys is None:
        drawn = render_picture(write("a", saved("TIFF", page)), 0, 400, ["harbour"], Recognising())
    else:
        path = write("a.pdf", scan(page, page_keys=keys))
        drawn = render_pdf_page(path, 0, 400, ["harbour"], Recognising())
    pixels = Image.frombytes(
        "RGBA", (drawn.width, drawn.height), drawn.pixels, "raw", "RGBA", drawn.stride
    )
    ink = pixels.convert("L").point(lambda level: 255 * (level < 128)).getbbox()
    (box,) = drawn.boxes
    assert (box.left, box.top, box.left + box.width, box.top + box.height) == pytest.approx(
        ink, abs=14
    )
    assert drawn.is_recognised and [word.word for word in drawn.words] == ["Harbour\n"]


def test_a_language_is_added_by_its_file(tmp_path, monkeypatch):
    monkeypatch.setenv("LMDESK_HOME", str(tmp_path / "données"))
    with pytest.raises(UsageError, match=r"put Tesseract's xyz\.traineddata in .*ocr-languages"):
        checked_ocr_languages(["xyz"])
    language_folder().mkdir(parents=True)
    shutil.copy(installed_data()["eng"], language_folder() / "deu.traineddata")
    (language_folder() / "fra.traineddata").write_text("<html>Not found</html>")
    assert checked_ocr_languages(["German", "en", "fra+deu"]) == ("deu", "fra")
    assert words(Engine(["deu"]).recognise(PAGE).text) == words(TEXT)
    with pytest.raises(UsageError, match=r"fra\.traineddata is no data"):
        Engine(["fra"])


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", ["TIFF", "PNG"])
def test_a_mutated_picture_gives_text_or_a_reason(kind, recognise):
    original = saved(kind, *[PAGE.resize((90, 70))] * (2 if kind == "TIFF" else 1))
    chance = random.Random(kind)
    for _ in range(100):
        content = bytearray(original[: chance.choice([None, None, chance.randrange(9, 999)])])
        content[chance.randrange(8, min(140, len(content)))] = chance.randrange(256)
        try:
            assert isinstance(recognise(f"a.{kind}", bytes(content), Noting()), ExtractedText)
        except UnreadableFileError as problem:
            assert problem.reason in ("damaged", "no text", "too large")
