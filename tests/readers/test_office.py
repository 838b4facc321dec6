import pytest

from tests.readers import builders as build
from tests.readers.builders import docx, paragraph, part, pptx, rows, run, xlsx
from tests.readers.inspection import by_place, words


def changed(package, members):
    return build.zipped({**build.unzipped(package), **members})


def test_runs_join_and_breaks_part(read):
    body = (
        f'<w:p><w:pPr><w:tabs><w:tab w:pos="1"/></w:tabs></w:pPr>{run("un")}<w:softHyphen/>'
        f"{run('split')}<w:tab/>{run('e')}<w:noBreakHyphen/>{run('mail')}<w:br/>"
        f"<w:instrText>PAGEREF</w:instrText>{run('R&amp;D')}</w:p>{paragraph('next')}"
    )
    document = read("plan.docx", docx(body, title="Plan"))
    assert (document.text, document.title) == ("unsplit\te-mail\nR&D\n\nnext", "Plan")


@pytest.mark.parametrize("kind", ["footnotes", "endnotes", "header", "footer", "comments"])
def test_parts_beside_the_body(kind, read):
    assert (
        read("a.docx", docx(paragraph("body"), **{kind: paragraph("more")})).text == "body\n\nmore"
    )


def alternatives(choice, fallback):
    return (
        f'<mc:AlternateContent><mc:Choice Requires="wps">{choice}</mc:Choice>'
        f"<mc:Fallback>{fallback}</mc:Fallback></mc:AlternateContent>"
    )


def test_a_text_box_counts_once_and_splits_no_word(read):
    box = f"<w:txbxContent>{paragraph('boxed')}</w:txbxContent>"
    body = f"<w:p>{run('an')}{alternatives(box, box)}{run('chor')}</w:p>"
    assert read("a.docx", docx(body)).text == "anchor\n\nboxed"


def test_a_fallback_is_read_when_the_choice_has_no_text(read):
    assert read("a.docx", docx(alternatives("<w:sym/>", paragraph("old")))).text == "old"


def test_tracked_changes(read):
    body = (
        f"<w:p>{run('a ')}<w:del><w:r><w:delText>red</w:delText></w:r></w:del>"
        f"<w:ins>{run('blue')}</w:ins><w:moveFrom>{run(' door')}</w:moveFrom>"
        f"<w:moveTo>{run(' door')}</w:moveTo></w:p>"
    )
    assert read("a.docx", docx(body)).text == "a blue door\n\nred"


def test_charts_and_imported_html(read):
    chart = "<strCache><v>Sales</v></strCache><numCache><v>0.25</v></numCache>"
    members = {
        "word/_rels/document.xml.rels": build.links(("chart", "C.xml"), ("aFChunk", "/in.html")),
        "word/c.xml": part("chartSpace", chart),
        "in.html": "<p>imported</p>",
    }
    text = read("a.docx", changed(docx(paragraph("body")), members)).text
    assert words(text) == ["body", "imported", "sales"]


def test_a_broken_footnote_part_costs_only_itself(read_all):
    document, skipped = read_all("a.docx", docx(paragraph("body"), footnotes="<w:p>"))
    assert (document.text, skipped.reason) == ("body", "damaged")
    assert "footnotes" in skipped.detail


def test_parts_that_link_to_each_other_are_read_once(read):
    loop = {"word/_rels/header.xml.rels": build.links(("header", "header.xml"))}
    assert read("a.docx", changed(docx("", header=paragraph("top")), loop)).text == "top"


def test_a_part_that_declares_entities_is_refused(refusal):
    main = '<!DOCTYPE d [<!ENTITY e "expanded">]><d><t>&e;</t></d>'
    problem = refusal("a.docx", changed(docx(""), {"word/document.xml": main}))
    assert (problem.reason, "entities" in problem.detail) == ("damaged", True)


def test_a_document_of_pictures_has_no_text(refusal):
    assert refusal("a.docx", docx("<w:p><w:drawing/></w:p>")).reason == "no text"


def test_slides_come_in_the_order_shown_with_their_notes(read):
    document = read("talk.pptx", pptx("first", "", "third", notes={1: "say hello"}, title="Talk"))
    expected = [("Slide 1", "first\n\nsay hello"), ("Slide 2", ""), ("Slide 3", "third")]
    assert (by_place(document), document.title) == (expected, "Talk")


def test_a_broken_slide_keeps_its_number(read_all):
    broken = changed(pptx("first", "second"), {"ppt/slides/slide1.xml": "<"})
    document, skipped = read_all("a.pptx", broken)
    assert by_place(document) == [("Slide 1", ""), ("Slide 2", "second")]
    assert skipped.detail.startswith("Slide 1:")


def test_sheets_and_the_kinds_of_cell(read):
    shared = ["<r><t>Re</t></r><r><t>nt</t></r>", "<t>東京</t><rPh><t>トウキョウ</t></rPh>"]
    budget = rows(
        '<c t="s"><v>1</v></c><c/><c t="s"><v>0</v></c><c t="b"><v>1</v></c>',
        '<c t="inlineStr"><is><t>two_x000D_lines</t></is></c><c><v>0.10000000000000001</v></c>'
        '<c t="str"><f>UPPER(A1)</f><v>RESULT</v></c><c><v>12345678901234567</v></c>',
    )
    footer = (
        '<headerFooter><oddFooter>&amp;L&amp;"Arial,Bold"&amp;12Draft</oddFooter></headerFooter>'
    )
    assert by_place(read("a.xlsx", xlsx({"Budget": budget, "R&amp;D": footer}, shared))) == [
        ("Sheet Budget", "Budget\n\n東京\t\tRent\tTRUE\ntwo lines\t0.1\tRESULT\t12345678901234567"),
        ("Sheet R&D", "R&D\n\nDraft"),
    ]


@pytest.mark.parametrize(
    ("settings", "day", "shown"),
    [("", "2023-05-17", "17/5/23"), ('<workbookPr date1904="1"/>', "2027-05-18", "18/5/27")],
)
def test_numbers_and_dates_are_as_their_styles_show_them(settings, day, shown, read):
    styles = (
        '<numFmts><numFmt numFmtId="164" formatCode="d/m/yy h:mm"/>'
        '<numFmt numFmtId="165" formatCode="[Red]0 &quot;days&quot;"/></numFmts><cellXfs><xf/>'
        '<xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>'
    )
    cells = "".join(
        f'<c s="{style}"><v>{value}</v></c>'
        for style, value in [(0, 45063), (1, 45063), (2, 45063.5), (3, 45063), (1, 0.25), (1, 1e99)]
    )
    text = read("a.xlsx", xlsx({"A": rows(cells)}, styles=styles, settings=settings)).text
    assert text == f"A\n\n45063\t{day}\t{shown} 12:00\t45063 days\t06:00\t1e+99\n\n{day}"
