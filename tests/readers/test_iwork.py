from struct import pack

import pytest

from lmdesk.readers.budget import Budget
from lmdesk.readers.office.iwork.snappy import _unpacked_block
from tests.readers import iwork_builders as iwork
from tests.readers.builders import gzipped, zipped
from tests.readers.inspection import by_place
from tests.readers.iwork_builders import fields, link, text

XML = (
    '<?xml version="1.0"?>\n<key:presentation xmlns:key="http://developer.apple.com/namespaces/'
    'keynote2"><key:theme-list><sf:p>Prompt</sf:p></key:theme-list><key:slide><sf:p>un<sf:span>'
    "split</sf:span><sf:lnbr/>two<sf:ghost-text>Lorem</sf:ghost-text></sf:p></key:slide><key:slide>"
    '<sf:t><sf:ct sfa:s="Rent"/></sf:t><sf:n sf:v="12.5"/></key:slide></key:presentation>'
)


def test_snappys_three_kinds_of_copy():
    # "ab", 6 more from 2 back, 3 from 8 back, and 1 from 2 back.
    packed = b"\x0c\x04ab" + b"\x09\x02" + b"\x0a\x08\x00" + b"\x03\x02\0\0\0"
    assert _unpacked_block(packed, Budget(12, None)) == b"abababab" + b"aba" + b"b"


def test_pages_body_comes_before_its_notes_and_comments(read):
    others = {3: text("A footnote"), 4: (3056, fields((1, "A comment")))}
    content = zipped(iwork.pages("Zürich\x0e\n\nSecond\u2028line", others))
    assert read("a.pages", content).text == "Zürich\n\nSecond\nline\n\nA footnote\n\nA comment"


def test_the_index_may_be_a_zip_of_its_own(read):
    index = zipped(iwork.pages("Body"))
    assert read("a.pages", zipped({"a.pages/Index.zip": index})).text == "Body"
    assert read("Index.zip", index).text == "Body"


def test_numbers_sheets_and_both_layouts_of_a_cell(read):
    decimal = (125050 | (6176 - 2) << 113).to_bytes(16, "little")
    new = {0: pack("<BB6xII", 5, 3, 8, 1), 2: pack("<BB6xI16sI", 5, 10, 0x4001, decimal, 1)}
    old = {0: pack("<BBxxI4xII", 4, 3, 0x12, 9, 0), 1: pack("<BBxxI4xd", 4, 5, 0x40, 86400)}
    objects = {1: (1, fields(link(1, 3), link(1, 2))), 2: (2, fields((1, "Empty")))}
    objects[3] = 2, fields((1, "Flat")), 10
    tables = iwork.iwa(iwork.table(10, "Costs", ["Due", "Rent"], new, old))
    content = zipped({"Index/Document.iwa": iwork.iwa(objects), "Index/Tables/Tile.iwa": tables})
    assert by_place(read("a.numbers", content)) == [
        ("Sheet Flat", "Flat\n\nCosts\n\nRent\t\t1,250.50\nDue\t2001-01-02"),
        ("Sheet Empty", "Empty"),
    ]


def test_keynotes_slides_come_in_order_without_their_layouts(read):
    objects = {
        1: (1, fields(link(2, 2))),
        2: (2, fields((3, fields(link(2, 4), link(2, 3))))),
        3: (4, fields(link(2, 5))),
        4: (4, fields(link(2, 6))),
        5: (5, b"", 7),
        6: (5, fields(link(5, 9)), 8, 9, 10),
        7: text("Last"),
        8: text("Notes"),
        9: text("Title"),
        10: (5, b"", 11),
        11: text("Prompt"),
    }
    document = read("a.key", zipped({"Index/Document.iwa": iwork.iwa(objects)}))
    assert by_place(document) == [("Slide 1", "Title\n\nNotes"), ("Slide 2", "Last")]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.key", zipped({"index.apxl": XML})),
        ("a.key", zipped({"a.key/index.apxl.gz": gzipped(XML.encode())})),
        ("index.xml.gz", gzipped(XML.encode())),
    ],
    ids=["file", "zipped folder", "in a folder"],
)
def test_the_xml_of_2009(name, content, read):
    assert by_place(read(name, content)) == [("Slide 1", "unsplit\ntwo"), ("Slide 2", "Rent\t12.5")]


def test_a_protected_file_and_a_text_of_the_same_name(read, refusal):
    locked = zipped({".iwpv2": b"key", "Index/Document.iwa": b"cipher"})
    assert refusal("a.pages", locked).reason == "password"
    assert read("licence.key", "ABCD-1234").text == "ABCD-1234"
