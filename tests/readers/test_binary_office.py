"""Word, Excel and PowerPoint before 2007, and Excel's binary workbooks."""

from hashlib import md5
from struct import pack, unpack_from

import pytest

from lmdesk.readers.office.default_password import rc4
from tests.readers import builders as build
from tests.readers import office_builders as office
from tests.readers.compound_builder import compound_file
from tests.readers.inspection import by_place, words
from tests.readers.office_builders import (
    atom,
    container,
    doc,
    ppt,
    record,
    wide,
    xls,
    xls_cell,
    xls_string,
    xlsb_record,
    xlsb_string,
)

STYLES = record(0xE0, pack("<HH", 0, 0)) + record(0xE0, pack("<HH", 0, 164))
MONEY = record(0x41E, pack("<H", 164) + xls_string("#,##0.00")) + STYLES


def test_a_documents_pieces_join_in_the_order_of_its_table(read):
    pieces = "Caf", "é’s ", "ゾルゲ\r", "\x02 A footnote.\r", "The header\r\r", "A text box\r"
    document = read("a.doc", doc(*pieces, **office.summary("The header")))
    assert document.text == "Café’s ゾルゲ\n\n A footnote.\n\nThe header\n\nA text box"
    assert document.title == "The header"


@pytest.mark.parametrize(
    ("pieces", "text"),
    [
        (["a\x07b\x07\x07c\x0bop\x1ftion e\x1email"], "a\tb\nc\noption e-mail"),
        (["\x13 IF \x13 PAGE \x141\x15 \x14shown\x15 \x13XE hidden\x15too"], "shown too"),
        (["word\x02next\x02."], "word next."),
        (["a ", ("red", office.DELETED), "blue door"], "a blue door\n\nred"),
        (["Lindqvist", ("12", office.RAISED), " wrote"], "Lindqvist wrote\n\n12"),
    ],
)
def test_words_special_characters_and_styles(pieces, text, read):
    assert read("a.doc", doc(*pieces)).text == text


@pytest.mark.parametrize(("text", "page"), [("Größe", 1252), ("Старый маяк", 1251), ("東京", 932)])
def test_word_6_is_in_its_writers_code_page(text, page, read):
    assert read("a.doc", office.word_6(text + "\r", page)).text == text


def test_cells_of_each_kind_stand_in_their_columns(read):
    # A string that goes on in the next record, and is wide from there.
    strings = record(0xFC, pack("<IIHB", 1, 1, 6, 0) + b"Tok") + record(0x3C, b"\1" + wide("yo東"))
    cells = (
        record(0x14, xls_string('&L&"Arial"Internal &P'))
        + xls_cell(0xFD, 0, 1, pack("<I", 0))
        + xls_cell(0x203, 0, 3, pack("<d", 1250.5), style=1)
        + record(0xBD, pack("<HHHIHIH", 1, 0, 0, 7 << 2 | 2, 1, 8 << 2 | 2, 1))
        + xls_cell(0x205, 1, 2, b"\1\0")
        + xls_cell(0x06, 2, 0, bytes(6) + b"\xff\xff")
        + record(0x207, xls_string("result"))
        + record(0x1B6, pack("<10xH", 4))
        + record(0x3C, b"\0note")
    )
    assert by_place(read("a.xls", xls({"Büro": cells, "B": b""}, MONEY + strings))) == [
        ("Sheet Büro", "Büro\n\n\tTokyo東\t\t1,250.50\n7\t8.00\tTRUE\nresult\n\nInternal\n\nnote"),
        ("Sheet B", "B"),
    ]


def test_excel_5_and_4_are_in_a_code_page(read):
    page, label = record(0x42, pack("<H", 1251)), xls_cell(0x204, 0, 0, b"\3\0\xec\xe8\xf0")
    assert read("a.xls", xls({"A": label}, page, version=0x500)).text == "A\n\nмир"
    assert read("a.xls", record(0x409, bytes(6)) + page + label + record(0x0A)).text == "мир"


def test_a_workbook_cut_short_gives_what_it_has_and_says_so(read_all):
    sheets = {name: xls_cell(0x204, 0, 0, xls_string(name * 3)) for name in "ab"}
    content = compound_file({"Workbook": office.xls_stream(sheets)[:-8]})
    document, skipped = read_all("a.xls", content)
    assert (words(document.text), skipped.reason) == (["a", "aaa", "b"], "damaged")


def locked_workbook(password):
    """[MS-OFFCRYPTO], 2.3.6, for a workbook that fits in the first block."""
    salt, verifier = b"s" * 16, b"v" * 16
    key = md5(md5((md5(wide(password)).digest()[:5] + salt) * 16).digest()[:5] + bytes(4)).digest()
    lock = record(0x2F, pack("<3H", 1, 1, 1) + salt + rc4(key, verifier + md5(verifier).digest()))
    plain = office.xls_stream({"A": xls_cell(0x204, 0, 0, xls_string("open"))}, lock)
    data, at = bytearray(rc4(key, plain)), 0
    while at < len(plain):
        kind, size = unpack_from("<HH", plain, at)
        clear = 4 + {0x809: size, 0x2F: size, 0x85: 4}.get(kind, 0)
        data[at : at + clear] = plain[at : at + clear]
        at += 4 + size
    return compound_file({"Workbook": bytes(data)})


def test_a_file_that_office_opens_without_asking_is_read(read):
    assert rc4(b"Key", b"Plaintext").hex() == "bbf316e8d940af0ad3"
    assert read("a.xls", locked_workbook("VelvetSweatshop")).text == "A\n\nopen"
    assert read("a.ppt", ppt(("open", b"", ""), password="/01Hannes Ruescher/01")).text == "open"


def test_protected_files(refusal):
    modern = compound_file({"EncryptedPackage": b"cipher"})
    files = {"a.doc": doc("a", flags=0x300), "a.xls": locked_workbook("mine")}
    files["a.ppt"] = ppt(("a", b"", ""), password="mine")
    files["a.docx"] = doc("Install a converter.", EncryptedPackage=b"cipher")
    files |= dict.fromkeys(("b.doc", "b.xls", "b.ppt", "download"), modern)
    assert {refusal(name, content).reason for name, content in files.items()} == {"password"}


def test_a_binary_workbooks_cells_comments_and_headers(read):
    sheet = (
        xlsb_record(0, pack("<I", 0))
        + xlsb_record(7, pack("<III", 0, 0, 0))
        + xlsb_record(5, pack("<IId", 2, 1, 1250.5))
        + xlsb_record(17, bytes(4) + xlsb_string("short"))
        + xlsb_record(479, bytes(2) + xlsb_string("&LTop") + b"\xff" * 20)
    )
    document = read("a.xlsb", build.xlsb(sheet, "Rent", "Ask\nPat", "No cell"))
    text = "A\n\n[Ask Pat] Rent\t\t1,250.50\tshort\n\nTop\n\nNo cell"
    assert by_place(document) == [("Sheet A", text)]


def test_slides_come_in_order_with_notes_and_comments_and_nothing_stale(read):
    comment = container(12000, atom(4026, wide("Pat")), atom(4026, wide("Check"), 1))
    art = atom(0xF00B, pack("<HI", 0x80C0, 8) + wide("Art\0"), 1)
    shapes = office.text_box("ゾルゲ\rtwo") + office.text_box("*") + art + atom(5003, comment)
    content = ppt(("Café", shapes, "Smile"), ("End", b"", ""), margins=atom(4026, wide("Foot"), 2))
    assert by_place(read("a.ppt", content)) == [
        ("Slide 1", "Café\n\nゾルゲ\n\ntwo\n\nArt\n\nCheck\n\nSmile"),
        ("Slide 2", "End\n\nFoot"),
    ]


@pytest.mark.parametrize("name", ["a.doc", "a.xls", "a.ppt"])
def test_a_file_cut_short_is_damaged(name, refusal):
    content = next(one.content for one in build.SAMPLES if one.name.endswith(name[1:]))
    cuts = range(8, len(content) - 512, 200)
    assert {refusal(name, content[:length]).reason for length in cuts} == {"damaged"}


@pytest.mark.parametrize(
    "content",
    [
        "<html><table><tr><td>r<b>ent</b></td></tr></table>",
        '<?xml version="1.0"?><Workbook><Cell>r&#101;nt</Cell></Workbook>',
        "MIME-Version: 1.0\nContent-Transfer-Encoding: base64\n\ncmVudA==",
        r"{\rtf1 r\b ent}",
        "rent\n".encode("utf-16"),
    ],
)
@pytest.mark.parametrize("name", ["a.doc", "a.xls"])
def test_what_programs_export_under_these_names(name, content, read):
    assert words(read(name, content).text) == ["rent"]


def test_old_and_new_formats_under_each_others_names(read):
    assert read("a.docx", doc("old")).text == "old"
    assert read("a.doc", build.docx(build.paragraph("new"))).text == "new"
