"""HTML, XML, EPUB and notebooks."""

import base64
import json

import pytest

from lmdesk.readers.extraction import extracted
from tests.readers import builders as build
from tests.readers.inspection import words

IMAGE = "data:image/png;base64," + "iVBORw0K" * 131_072


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("<h1>Head</h1>un<b>split</b>\n  x<br>y<p>z", "Head\n\nunsplit x\ny\n\nz"),
        ("<table><tr><td>a<td>b<tr><td>c</table><li>d<li>e", "a\tb\nc\n\nd\ne"),
        ("<pre>a\n  b</pre>caf&eacute; &#x416; R&D", "a\n  b\n\ncafé Ж R&D"),
        ("<p>a</p></body></html>after", "a\n\nafter"),
        ("</div>a<p>b</p></body></html><p>list footer", "a\n\nb\n\nlist footer"),
        ("Dvo&rcaron;&aacute;k &#138;koda&nbsp&lt;b&gt; &amp;lt;", "Dvořák Škoda\xa0<b> &lt;"),
        ("a<!-- no --><template><p>no</p></template><svg><title>no</title></svg>b", "ab"),
        ("<p><ruby>東<rp>(</rp><rt>とう</rt></ruby>京<img alt=map>", "東京\n\nとう\n\nmap"),
    ],
)
def test_html_text(page, text, read):
    assert read("a.html", page).text == text


def test_scripts_styles_and_data_add_no_words(read):
    page = (
        f"<title>The\n title</title><style>p {{ background: url({IMAGE}) }}</style>"
        f'<script>if (a < b) write("<p>no</p>")</script><img src="{IMAGE}">{IMAGE} after'
    )
    document = read("a.html", page)
    assert (document.title, document.text) == ("The title", "The title\n\nafter")


@pytest.mark.parametrize(
    "head",
    [
        "<meta charset=koi8-r>",
        '<!-- <meta charset="cp1252"> --><META content="text/html; charset=KOI8-R">',
        '<?xml version="1.0" encoding="koi8-r"?>',
    ],
)
def test_a_declared_charset(head, read):
    assert read("a.html", f"{head}<p>a й".encode("koi8-r")).text == "a й"


def test_thousands_of_tags_left_open_lose_no_word(read):
    page = "".join(f"<div><b>w{n} </i>" for n in range(5000))
    assert words(read("a.html", page).text) == [f"w{n}" for n in range(5000)]


def test_xml_text_and_attributes_without_tags(read):
    document = read(
        "a.xml",
        '<doc xmlns="urn:x"><title>Stock</title><a>one</a><a>two</a><sms body="hello"/>'
        f"<p>very <b>bold</b> <![CDATA[a<b]]></p><blob>{'QUJD' * 100}</blob></doc>",
    )
    assert (document.title, document.text) == (
        "Stock",
        "Stock\n\none\n\ntwo\n\nhello\nvery bold a<b",
    )


@pytest.mark.parametrize("encoding", ["koi8-r", "shift_jis", "utf-16"])
def test_xml_in_a_declared_encoding(encoding, read):
    content = f'<?xml version="1.0" encoding="{encoding}"?><a>й</a>'.encode(encoding)
    assert read("a.xml", content).text == "й"


def test_entities_are_neither_expanded_nor_fetched(read, tmp_path):
    (other := tmp_path / "other.txt").write_text("fetched")
    (dtd := tmp_path / "other.dtd").write_text('<!ATTLIST a extra CDATA "fetched">')
    content = (
        f'<!DOCTYPE a SYSTEM "{dtd.as_uri()}" [<!ENTITY own "expanded">'
        f'<!ENTITY out SYSTEM "{other.as_uri()}">]><a b="&own;">caf&eacute; &own; &out; &amp;</a>'
    )
    assert words(read("a.xml", content).text) == ["own", "cafe", "own", "out"]


def test_broken_xml_is_read_as_text(read):
    assert {"before", "after"} <= set(words(read("a.xml", "<a>before & <b>after</a>").text))


def test_a_feeds_html_and_a_drawings_labels(read):
    feed = "<rss><description>&lt;p class='x'&gt;news&lt;/p&gt;</description></rss>"
    assert read("a.rss", feed).text == "news"
    drawing = '<svg><style>.a{}</style><path d="M 1 2"/><text x="5">label</text></svg>'
    assert read("a.svg", drawing).text == "label"


def test_a_book_follows_its_spine(read):
    document = read("a.epub", build.epub("first", "caf&eacute;", "third", title="Tides"))
    assert (document.title, document.text) == ("Tides", "Tides\n\nfirst\n\ncafé\n\nthird")


def test_an_obfuscated_font_does_not_lock_a_book(read):
    assert read("a.epub", build.epub("free", encrypted="book/font.otf")).text == "free"


def test_a_missing_chapter_costs_only_itself(read_all):
    members = build.unzipped(build.epub("first", "second"))
    del members["book/text/part 1.xhtml"]
    document, skipped = read_all("a.epub", build.zipped(members))
    assert (document.text, skipped.reason) == ("second", "damaged")


def test_a_notebooks_cells_and_outputs(read):
    outputs = [
        {"output_type": "stream", "text": ["\x1b[31mprinted\x1b[0m\n"]},
        {"data": {"image/png": "iVBORw0K", "text/plain": ["<Figure size 640x480>"]}},
        {"data": {"text/html": "<b>table</b>", "text/plain": "table"}},
        {"data": {"text/html": "<b>widget</b>", "text/plain": "<HTML object>"}},
        {"ename": "KeyError", "evalue": "missing", "traceback": ["frames"]},
    ]
    content = build.notebook(
        {"cell_type": "markdown", "source": ["# Study\n", f"![]({IMAGE})"]},
        {"cell_type": "code", "source": "run()", "outputs": outputs},
    )
    document = read("a.ipynb", content)
    expected = ["study", "run", "printed", "table", "widget", "keyerror", "missing"]
    assert (document.title, words(document.text)) == ("Study", expected)


def test_a_version_3_notebook(read):
    cells = [
        {"cell_type": "heading", "source": ["Old"]},
        {"cell_type": "code", "input": ["run()"], "outputs": [{"text": ["out"], "png": "iVBOR"}]},
    ]
    document = read("a.ipynb", json.dumps({"worksheets": [{"cells": cells}]}))
    assert (document.title, document.text) == ("Old", "Old\n\nrun()\n\nout")


def test_half_a_surrogate_pair_does_not_reach_the_store(read):
    assert read("a.ipynb", build.notebook({"source": "a\ud83db"})).text == "a b"


@pytest.mark.parametrize("stored", ["глава й", "глава и\u0306"])
@pytest.mark.parametrize("is_flagged", [True, False])
def test_a_chapter_whose_name_is_not_ascii(stored, is_flagged, read):
    members = build.unzipped(build.epub("first"))
    members["book/all.opf"] = members["book/all.opf"].replace(b"part%200", "глава й".encode())
    name = stored if is_flagged else "x" * len(stored.encode())
    members[f"book/text/{name}.xhtml"] = members.pop("book/text/part 0.xhtml")
    content = build.zipped(members).replace(name.encode(), stored.encode())
    assert read("a.epub", content).text == "first"


def test_a_chapters_cdata_is_text(read):
    chapter = "a <![CDATA[b <c> & d]]><style>/*<![CDATA[*/ p {} /*]]>*/</style> e"
    assert read("a.epub", build.epub(chapter)).text == "a b <c> & d e"


BOOK = (
    '<?xml version="1.0" encoding="windows-1251"?><FictionBook><description><title-info><author>'
    "<first-name>Лев</first-name><last-name>Толстой</last-name></author><book-title>Война"
    "</book-title></title-info><document-info><nickname>scanner</nickname></document-info>"
    '</description><body><p>У <strong>Бона</strong>парте<a l:href="#n" type="note">1</a> R&D&nbsp;'
    "5 < 6</p></body><body><p>Сноска</p></body><binary>QUJD</binary></FictionBook>"
)


def test_a_fictionbook_that_escapes_nothing(read):
    document = read("a.fb2", BOOK.encode("cp1251"))
    assert document.text == "Лев Толстой\n\nВойна\n\nУ Бонапарте R&D\xa05 < 6\n\nСноска"
    assert document.title == "Война"


def test_a_fictionbook_cut_short_gives_what_it_has_and_says_so(read_all):
    document, skipped = read_all("a.fb2", BOOK.encode("cp1251")[:-30])
    assert (document.text[-6:], skipped.reason) == ("Сноска", "damaged")


def test_each_of_evernotes_notes_is_a_document_that_opens_alone(read_all, write):
    content = build.enex(
        "<title>Trip</title><created>20140303T100000Z</created><tag>travel</tag>"
        "<content><![CDATA[<?xml version='1.0'?><en-note><div>caf&eacute;</div></en-note>]]>"
        "</content>"
        "<resource><data>ZmVycnk=</data><mime>text/plain</mime>"
        "<resource-attributes><file-name>a.txt</file-name></resource-attributes></resource>"
        "<resource><data>QUJD</data><mime>image/png</mime></resource>",
        "<content>&lt;en-note&gt;two&lt;/en-note&gt;</content>",
    )
    first, second = read_all("a.enex", content)
    assert (first.key, first.title, first.origin.modified_ns) == ("1", "Trip", 1393840800 * 10**9)
    assert first.text == "Trip\n\ncafé\n\ntravel\n\na.txt\n\nferry"
    assert (second.key, second.text) == ("2", "two")
    with extracted(write("a.enex", content), "1", 1 << 20) as inner:
        (copy,) = read_all("a.eml", b"".join(inner.chunks))
    assert words(copy.text)[:5] == ["trip", "cafe", "a", "txt", "ferry"]
    assert [item.key for item in read_all("a.enex", content[:-30])] == ["1", ""]


def test_a_notes_attachments_are_read_as_a_messages_are(read_all):
    def resource(markup, kind):
        data = base64.b64encode(markup).decode()
        return f"<resource><data>{data}</data><mime>{kind}</mime></resource>"

    page = resource(b"<p class='clipped'>ferry</p>", "text/html")
    drawing = resource(b"<svg><text>harbour</text></svg>", "image/svg+xml")
    (note,) = read_all("a.enex", build.enex(page + drawing))
    assert note.text.startswith("ferry\n\n")
    assert "harbour" in note.text
