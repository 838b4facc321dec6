"""A PDF's text as its pages show it, and the files within it."""

import random
import zlib

import pypdfium2
import pytest

from lmdesk.readers.document import ExtractedText, UnreadableFileError
from lmdesk.readers.pdf.only_links import has_only_links
from lmdesk.readers.pdf.page import render_pdf_page
from tests.readers.builders import docx, paragraph, pdf, protected_pdf
from tests.readers.inspection import by_place, words
from tests.readers.pdf_builders import in_any_script, line, stream, typeset, with_files


def spaced(text, points):
    """Set letter by letter in Courier, whose letters all advance 7.2 points."""
    content = "".join(
        f"BT /G 12 Tf {72 + at * (7.2 + points)} 720 Td ({letter}) Tj ET\n"
        for at, letter in enumerate(text)
        if letter != " "
    )
    return typeset(content, font="<</Type/Font/Subtype/Type1/BaseFont/Courier>>")


def has_phrase(document, phrase):
    return f" {' '.join(words(phrase))} " in f" {' '.join(words(document.text))} "


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (
            "Marta Lindqvist^1^ and Paulo Teixeira^a^ agree",
            "marta lindqvist and paulo teixeira agree",
        ),
        ("Wei Li^1,2*^, the glacier^12^ melts", "wei li the glacier melts"),
        ("as agreed,^3^ the tenant", "as agreed the tenant"),
        ("in 2019^4^ it fell", "in 2019 4 it fell"),
        ("^1^Department of Ice", "1 department of ice"),
        ("Acme^TM^ soap", "acme tm soap"),
        ("the 21^st^ plot of 5 km^2^ and 3 m^2^", "the 21st plot of 5 km2 and 3 m2"),
        ("gypsy win32 covid19", "gypsy win32 covid19"),
    ],
)
def test_a_raised_mark_is_no_part_of_its_word(shown, expected, read):
    assert words(read("a.pdf", typeset(line(shown))).text) == expected.split()


def test_a_subscript_and_a_raised_letter_within_a_word_part_nothing(read):
    def piece(text, size=12, rise=0):
        return f"/F {size} Tf {rise} Ts ({text}) Tj "

    water = piece("H") + piece("2", 7, -3) + piece("O and T") + piece("max", 7, -3)
    logo = piece(" in L") + piece("A", 8, 3) + piece("TEX")
    kerned = piece(" and pdfL") + "/F 8 Tf 3.5 Ts [450 (A)] TJ " + piece("TEX")
    document = read("a.pdf", typeset(f"BT 72 720 Td {water}{logo}{kerned} ET"))
    assert words(document.text) == ["h2o", "and", "tmax", "in", "latex", "and", "pdflatex"]


@pytest.mark.parametrize("points", [3, 5, 9])
@pytest.mark.parametrize("heading", ["CURRICULUM VITAE", "Bill of Sale 2023"])
def test_a_letter_spaced_heading_has_its_words(heading, points, read):
    assert read("a.pdf", spaced(heading, points)).text == heading


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("it is  w i c h t i g  to us", "it is wichtig to us"),
        ("Choose A B C D E", "choose a b c d e"),
        ("y a la o no", "y a la o no"),
        ("1 2 3 4 5 6", "1 2 3 4 5 6"),
    ],
)
def test_typed_spaces_join_only_a_word(typed, expected, read):
    assert words(read("a.pdf", pdf(typed)).text) == expected.split()


def test_the_cells_of_a_table_stay_apart(read):
    assert words(read("a.pdf", spaced("YESNO", 30)).text) == list("yesno")


def test_a_line_or_a_page_may_end_anywhere_in_japanese(read):
    document = read(
        "a.pdf", in_any_script(["検知機", "構とソ", "レノ", "1"], ["イド。", "会 議 録"])
    )
    assert "検知機構とソレノイド。" in document.text and "会議録" in document.text


@pytest.mark.parametrize(
    ("left_to_right", "expected"),
    [
        ([*"عقد إيجار"[::-1]], "عقد إيجار"),
        (["م", "لا", *"سلا"], "السلام"),
        (["م", "\ufefc", *"سلا"], "السلام"),
        ([*"ماع", " ", "في"], "في عام"),
        ([*"Acme Ltd ", *"عم", *" 12.50 ", *"رعسلا"], "السعر 12.50 مع Acme Ltd"),
        ([*"It says ", *"שלום עולם"[::-1], *" to all of us"], "It says שלום עולם to all of us"),
    ],
)
def test_right_to_left_text_is_in_reading_order(left_to_right, expected, read):
    assert read("a.pdf", in_any_script([left_to_right])).text == expected


def test_a_stroke_that_stretches_an_arabic_word_is_no_character(read):
    objects = [
        stream("begincmap 3 beginbfchar <41> <0645> <42> <0027> <43> <0639> endbfchar endcmap"),
        stream("600 0 0 0 600 700 d1 0 0 600 700 re f"),
        stream("600 0 0 0 600 80 d1 0 0 600 80 re f"),
    ]
    font = (
        "<</Type/Font/Subtype/Type3/FontBBox[0 -200 600 800]/FontMatrix[.001 0 0 .001 0 0]"
        "/CharProcs<</a 4 0 R/b 5 0 R>>/Encoding<</Differences[65/a/b/a]>>"
        "/FirstChar 65/LastChar 67/Widths[600 600 600]/ToUnicode 3 0 R>>"
    )
    content = typeset("BT /G 12 Tf 72 720 Td (CBBA) Tj ET", objects=objects, font=font)
    assert read("a.pdf", content).text == "مع"


def test_a_phrase_runs_over_page_numbers_running_heads_and_footnotes(read):
    def page(number, *body, note=""):
        rows = "".join(line(text, 700 - 14 * at) for at, text in enumerate(body))
        return (
            line("Lease of Elm Road", 714) + rows + line(note, 100, 8) + line(f"- {number} -", 86)
        )

    first = page(1, "The rent is due on Monday.", "The tenant must give written", note="See Act")
    second = page(2, "notice before leaving.", "Keys go to the care-")
    document = read("a.pdf", typeset(first, second, page(3, "taker at once.")))
    assert has_phrase(document, "must give written notice before")
    assert has_phrase(document, "go to the caretaker at once")
    texts = [text for _, text in by_place(document)]
    assert [text.count("Lease of Elm Road") for text in texts] == [1, 1, 1]
    assert "See Act" in texts[0] and all(f"- {at} -" in text for at, text in enumerate(texts, 1))


def test_pages_that_end_their_sentences_stay_as_they_are(read):
    pages = ["Report\nAll is well.\n1", "Report\nNothing more.\n2"]
    assert [text for _, text in by_place(read("a.pdf", pdf(*pages)))] == pages


def test_a_widget_inherits_its_value_and_a_choice_shows_its_label(read):
    objects = [
        "<</FT/Tx/T(name)/V(Okonkwo)/Kids[4 0 R]>>",
        "<</Type/Annot/Subtype/Widget/Parent 3 0 R/Rect[0 0 90 20]>>",
        "<</Type/Annot/Subtype/Widget/FT/Ch/Ff 131072/T(land)/V(NO)/Rect[0 30 90 50]"
        "/Opt[[(SE)(Sweden)][(NO)(Norway)]]>>",
    ]
    keys = {"catalog": "/AcroForm<</Fields[3 0 R 5 0 R]>>", "page_keys": "/Annots[4 0 R 5 0 R]"}
    document = read("a.pdf", typeset(line("Form"), objects=objects, **keys))
    assert words(document.text) == ["form", "okonkwo", "norway"]


@pytest.mark.parametrize(
    ("name", "title", "expected"),
    [
        ("a.pdf", "Boiler Service", "Boiler Service"),
        ("heating 2023.pdf", "Heating", "Heating"),
        ("a.pdf", "Minutes of the Chess Club", ""),
    ],
)
def test_a_title_needs_evidence(name, title, expected, read):
    assert read(name, pdf("Invoice for the boiler service", title=title)).title == expected


def test_embedded_files_are_places_and_a_bad_one_costs_only_itself(read_all):
    files = {"a.docx": docx(paragraph("walnut")), "b.pdf": protected_pdf(), "c.pdf": pdf("pecan")}
    document, skipped = read_all("a.pdf", with_files(files))
    assert [(label, words(text)[-1]) for label, text in by_place(document)] == [
        *(("Page 1", "cover"), ("Attachment a.docx", "walnut")),
        *(("Attachment b.pdf", "pdf"), ("Attachment c.pdf", "pecan")),
    ]
    assert (skipped.reason, skipped.detail[:17]) == ("password", "Attachment b.pdf:")


def test_a_file_pinned_to_a_page(read):
    pin = "/Annots[<</Subtype/FileAttachment/FS<</F(n.txt)/EF<</F 3 0 R>>>>>>]"
    document = read("a.pdf", typeset(line("Cover"), objects=[stream("hazel")], page_keys=pin))
    assert by_place(document)[1] == ("Attachment n.txt", "n.txt\n\nhazel")


def test_embedded_files_share_the_limit(read_all):
    packed = stream(zlib.compress(b"word " * 4000).decode("latin-1"), "/Filter/FlateDecode")
    catalog = "/Names<</EmbeddedFiles<</Names[(a)<</F(a.txt)/EF<</F 3 0 R>>>>]>>>>"
    _, skipped = read_all("a.pdf", typeset(line("Cover"), objects=[packed], catalog=catalog), 9000)
    assert skipped.reason == "too large"


@pytest.mark.parametrize(
    ("content", "word", "boxes"),
    [
        (spaced("CURRICULUM VITAE", 4), "vitae", 1),
        (typeset(line("Marta Lindqvist^1^ agrees")), "Lindqvist", 1),
        (in_any_script([["م", "لا", *"سلا"]]), "السلام", 1),
        (in_any_script(["検知機", "構と"]), "機構", 2),
    ],
    ids=["spaced", "footnote", "Arabic", "Japanese"],
)
def test_the_preview_boxes_a_mended_word(content, word, boxes, write):
    page = render_pdf_page(write("a.pdf", content), 0, 612, [word])
    assert [box.word for box in page.boxes] == [word] * boxes
    assert all(60 < box.top < 90 and box.width > 3 for box in page.boxes)


LINK = "<</Subtype/Link/Rect[0 0 9 9]>>"
COMMENT = "<</Subtype /Text/Rect[0 0 9 9]/Contents(walnut)>>"


def test_a_comment_is_found_among_many_links(read):
    content = typeset(line("Cover"), page_keys=f"/Annots[{LINK * 20}{COMMENT}]")
    assert words(read("a.pdf", content).text) == ["cover", "walnut"]


def packed_objects(objects, keys="", pack=zlib.compress):
    opening = f"4 0 obj\n<<{keys}/Type /ObjStm/N 1/Filter/FlateDecode>>\nstream\r\n"
    return opening.encode() + pack(objects.encode()) + b"\nendstream\n"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (typeset(line("Cover"), page_keys=f"/Annots[{LINK}]"), True),
        (packed_objects(LINK) * 2, True),
        (packed_objects(LINK) + packed_objects(LINK + COMMENT), False),
        (packed_objects("<</Subtype 9 0 R>>"), False),
        (packed_objects(LINK, "/DecodeParms<</Predictor 12>>"), False),
        (packed_objects(LINK, pack=bytes.swapcase), False),
        (packed_objects(LINK, pack=lambda data: zlib.compress(data)[:-9]), False),
    ],
    ids=["plain", "packed", "comment", "indirect", "predictor", "encrypted", "cut"],
)
def test_annotations_are_passed_over_only_if_all_are_surely_links(content, expected):
    assert has_only_links(content) == expected


def test_mutated_typesetting_gives_text_or_a_reason(read_all):
    originals = [
        spaced("CURRICULUM VITAE", 4),
        typeset(line("Marta Lindqvist^1^ and de-") + line("7", 40), line("^a^velop it.")),
        in_any_script([["م", "لا", "\u064e", *"سلا 12"], "検知"], ["構と"]),
        with_files({"a.txt": b"walnut"}),
    ]
    chance, read_whole = random.Random(14), 0
    for _ in range(300):
        content = bytearray(chance.choice(originals))
        for _ in range(3):
            content[chance.randrange(len(content))] = chance.choice(b"0123456789 -.()<>d8")
        try:
            found = read_all("a.pdf", bytes(content))
        except UnreadableFileError as problem:
            # A fault of ours would be reported as damage too.
            assert problem.__cause__ is None or isinstance(problem.__cause__, pypdfium2.PdfiumError)
        else:
            assert isinstance(found[0], ExtractedText) and found[0].text.encode()
            read_whole += 1
    assert read_whole > 100
