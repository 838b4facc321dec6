import pytest

from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.pdf.page import LONGEST_SIDE_PX, render_pdf_page
from tests.readers.builders import pdf, protected_pdf
from tests.readers.inspection import by_place, words


def test_every_page_has_a_place_even_an_empty_one(read):
    document = read("a.pdf", pdf("", "one\ntwö", "", "three", "", title="One, Twö"))
    texts = ["", "one\ntwö", "", "three", ""]
    assert by_place(document) == [(f"Page {n}", text) for n, text in enumerate(texts, 1)]
    assert document.title == "One, Twö"


def test_a_placeholder_is_no_title(read):
    assert read("a.pdf", pdf("text", title="Microsoft Word - a.doc")).title == ""


def test_a_word_broken_at_a_line_end_is_found_either_way(read):
    text = read("a.pdf", pdf("the develop-\nment of a well-\nknown blue-\ngreen dye")).text
    assert text.startswith("the development of a well-known ")
    assert {"bluegreen", "blue", "green"} <= set(words(text))


def test_the_spelling_elsewhere_settles_a_break_and_adds_no_word(read):
    text = read("a.pdf", pdf("develop-\nment in blue-\ngreen", "Development, blue-green")).text
    assert text == "development in blue-green\n\nDevelopment, blue-green"


def test_a_word_broken_over_two_pages(read):
    assert "development" in words(read("a.pdf", pdf("the develop-\n7", "ment of")).text)


def test_an_accent_set_as_a_glyph_joins_its_letter(read):
    assert words(read("a.pdf", pdf("Z¨urich it´s")).text) == ["zurich", "it", "s"]


def test_comments_and_form_fields(read):
    notes = (
        "/Annots[<</Subtype/Text/Contents(remark)>><</Subtype/Popup/Contents(remark)>>"
        "<</Subtype/Widget/FT/Tx/V(typed)>><</Subtype/Widget/FT/Btn/V/Off>>]"
    )
    assert words(read("a.pdf", pdf("body", page_keys=notes)).text) == ["body", "remark", "typed"]


def test_a_scan_has_no_text(refusal):
    assert refusal("a.pdf", pdf("", "")).reason == "no text"


def test_a_broken_page_costs_only_itself(read_all):
    document, skipped = read_all("a.pdf", pdf("one", "two").replace(b"[5 0 R", b"[0 0 R"))
    assert by_place(document) == [("Page 1", ""), ("Page 2", "two")]
    assert (skipped.reason, skipped.detail[:7]) == ("damaged", "Page 1:")


def inked(page):
    return [
        (x, y)
        for y in range(page.height)
        for x, red in enumerate(page.pixels[y * page.stride :][: 4 * page.width : 4])
        if red < 128
    ]


@pytest.mark.parametrize("keys", ["", "/Rotate 90", "/Rotate 180", "/CropBox[50 600 300 780]"])
def test_a_box_fits_the_ink_of_its_word(keys, write):
    page = render_pdf_page(write("a.pdf", pdf("x", "Harbour", page_keys=keys)), 1, 700, ["harbour"])
    assert (page.width, page.page_count, len(page.pixels)) == (700, 2, page.stride * page.height)
    assert page.pixels[:4] == b"\xff" * 4
    (box,) = page.boxes
    xs, ys = zip(*inked(page), strict=True)
    edges = (box.left, box.top, box.left + box.width, box.top + box.height)
    assert edges == pytest.approx((min(xs), min(ys), max(xs) + 1, max(ys) + 1), abs=2)


def test_pixels_are_red_green_blue_alpha(write):
    red = "/Annots[<</Subtype/Square/Rect[0 0 612 792]/IC[1 0 0]/F 4>>]"
    page = render_pdf_page(write("a.pdf", pdf("", page_keys=red)), 0, 100, [])
    assert page.pixels[50 * page.stride + 200 :][:4] == b"\xff\0\0\xff"


def test_only_whole_words_are_boxed_and_a_broken_one_on_both_lines(write):
    path = write("a.pdf", pdf("cat concatenate Cat C++ develop-\nment well-\nknown Zürich"))
    sought = ["cat", "Cat", "C++", "development", "known", "Zürich", "absent", ""]
    boxes = render_pdf_page(path, 0, 612, sought).boxes
    expected = ["cat", "Cat", "C++", "development", "development", "known", "Zürich"]
    assert [box.word for box in boxes] == expected
    assert boxes[4].top > boxes[3].top and boxes[4].left == pytest.approx(72, abs=2)


def test_a_word_that_is_drawn_glyph_by_glyph_has_one_box(write):
    # The same length, so that the table of offsets still holds.
    whole, pieces = f"<{b'harbourxxxxxxxxx'.hex()}> Tj", "<686172> Tj <626f> Tj <7572> Tj"
    content = pdf("harbourxxxxxxxxx").replace(whole.encode(), pieces.ljust(len(whole)).encode())
    (box,) = render_pdf_page(write("a.pdf", content), 0, 612, ["harbour"]).boxes
    assert box.width > 35


def test_a_page_has_every_word_for_copying(write):
    page = render_pdf_page(write("a.pdf", pdf("Dear Sir,\nthe develop-\nment")), 0, 612, [])
    assert [box.word for box in page.words] == ["Dear ", "Sir,\n", "the ", "develop", "ment\n"]
    assert page.words[0].left + page.words[0].width < page.words[1].left


def test_a_very_long_page_is_drawn_smaller(write):
    path = write("a.pdf", pdf("x", page_keys="/CropBox[0 0 5 792]"))
    assert render_pdf_page(path, 0, 1000, []).height == LONGEST_SIDE_PX


@pytest.mark.parametrize(
    ("content", "index", "reason"),
    [(pdf("x"), 1, "damaged"), (b"%PDF-1.4", 0, "damaged"), (protected_pdf(), 0, "password")],
    ids=["no such page", "broken", "protected"],
)
def test_a_page_that_cannot_be_drawn(content, index, reason, write):
    with pytest.raises(UnreadableFileError) as caught:
        render_pdf_page(write("a.pdf", content), index, 100, [])
    assert caught.value.reason == reason
