from tests.readers import builders as build
from tests.readers.builders import odf_frame, ods, ods_cell, ods_row, opendocument
from tests.readers.inspection import by_place


def test_spaces_spans_and_breaks(read):
    body = (
        "<text:h>Head</text:h>\n <text:p>un<text:span>split</text:span>\n  a"
        '<text:s text:c="999999999"/>b<text:tab/>c<text:line-break/>d</text:p>'
    )
    document = read("essay.odt", opendocument("text", body, title="Essay"))
    assert (document.text, document.title) == ("Head\n\nunsplit a b\tc\nd", "Essay")


def test_notes_comments_and_frames_follow_their_paragraph(read):
    body = (
        "<text:p>one<text:note><text:note-citation>1</text:note-citation><text:note-body>"
        "<text:p>note</text:p></text:note-body></text:note> whole<office:annotation>"
        "<dc:creator>Author</dc:creator><dc:date>2020</dc:date><text:p>remark</text:p>"
        f"</office:annotation> phr{odf_frame('boxed')}ase, <text:date>today</text:date>"
        "<office:binary-data>AAAA</office:binary-data></text:p>"
    )
    text = read("a.odt", opendocument("text", body)).text
    assert text == "one whole phrase, today\n\nnote\n\nremark\n\nboxed"


def test_headers_count_once_and_a_masters_prompts_not_at_all(read):
    page = "<style:header><text:p>top</text:p></style:header>" + odf_frame("Click to edit")
    styles = f"<style:master-page>{page}</style:master-page>" * 2
    assert (
        read("a.odt", opendocument("text", "<text:p>body</text:p>", styles)).text == "body\n\ntop"
    )


def test_an_embedded_chart(read):
    members = build.unzipped(opendocument("text", '<drawing:object x:href="./Object 1"/>'))
    members["Object 1/content.xml"] = "<chart><p>Sales</p></chart>"
    assert read("a.odt", build.zipped(members)).text == "Sales"


def test_sheets_repeat_full_cells_and_pass_over_empty_ones(read):
    filled = ods_row(ods_cell("a", 2) + ods_cell("", 16_000) + ods_cell("b"), 2)
    empty = ods_row(ods_cell("", 16_384), 1_048_000)
    document = read("a.ods", ods(Budget=filled + empty, Rest=ods_row(ods_cell("c"))), 10_000)
    row = "a\ta" + "\t" * 51 + "b"
    expected = [("Sheet Budget", f"Budget\n\n{row}\n{row}"), ("Sheet Rest", "Rest\n\nc")]
    assert by_place(document) == expected


def test_slides_with_notes(read):
    notes = f"<presentation:notes>{odf_frame('say hello')}</presentation:notes>"
    pages = (odf_frame("first") + notes, "", odf_frame("third"))
    body = "".join(f"<drawing:page>{page}</drawing:page>" for page in pages)
    expected = [("Slide 1", "first\n\nsay hello"), ("Slide 2", ""), ("Slide 3", "third")]
    assert by_place(read("a.odp", opendocument("presentation", body))) == expected


def test_a_template_of_styles_alone_is_not_damaged(refusal):
    assert refusal("a.ott", build.zipped({"styles.xml": "<styles/>"})).reason == "no text"
