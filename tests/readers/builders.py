"""Builds small files of each format, by their specifications."""

import bz2
import gzip
import io
import json
import lzma
import struct
import zipfile
from email.message import EmailMessage
from typing import NamedTuple

from tests.readers import iwork_builders as iwork
from tests.readers import office_builders as office
from tests.readers.archive_builders import seven_zipped, tarred
from tests.readers.outlook_builders import item, msg, tnef
from tests.readers.pst_builder import pst

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_SCHEMAS = "http://schemas.openxmlformats.org"
_DUBLIN_CORE = 'xmlns:dc="http://purl.org/dc/elements/1.1/"'
_OFFICE_NAMESPACES = (
    f'xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main" xmlns:a="{_SCHEMAS}/drawingml/2006/main" '
    f'xmlns:p="{_SCHEMAS}/presentationml/2006/main" xmlns="{_SCHEMAS}/spreadsheetml/2006/main" '
    f'xmlns:mc="{_SCHEMAS}/markup-compatibility/2006" xmlns:r="{_OFFICE}"'
)
_ODF_NAMESPACES = _DUBLIN_CORE + "".join(
    f' xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{prefix}:1.0"'
    for prefix in ("office", "text", "table", "drawing", "style", "presentation")
)
SEPARATOR = b"From sender@example.org Mon Jun  1 10:00:00 2009\n"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return buffer.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def pdf(*pages, title="", page_keys="", trailer_keys=""):
    """Pages of 612 by 792 points, in 12-point Helvetica. The first baseline starts at (72, 720)."""
    kids = " ".join(f"{5 + 2 * at} 0 R" for at in range(len(pages)))
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
        f"<</Title<FEFF{title.encode('utf-16-be').hex()}>>>",
    ]
    for page in pages:
        lines = "".join(f"<{line.encode('cp1252').hex()}> Tj T* " for line in page.splitlines())
        content = f"BT /F 12 Tf 14 TL 72 720 Td {lines}ET"
        objects += [
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F 3 0 R>>>>"
            f"/Contents {len(objects) + 2} 0 R{page_keys}>>",
            f"<</Length {len(content)}>>\nstream\n{content}\nendstream",
        ]
    body, table = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    size = len(objects) + 1
    trailer = f"<</Size {size}/Root 1 0 R/Info 4 0 R{trailer_keys}>>"
    return (
        f"{body}xref\n0 {size}\n{table}trailer\n{trailer}\nstartxref\n{len(body)}\n%%EOF".encode()
    )


def protected_pdf():
    key = f"<{'ab' * 32}>"
    encryption = f"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O{key}/U{key}>>/ID[<00><00>]"
    return pdf("secret", trailer_keys=encryption)


def protected_office_file():
    return (
        b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(1000) + "EncryptedPackage".encode("utf-16-le")
    )


def part(root, content):
    return f'<?xml version="1.0"?><{root} {_OFFICE_NAMESPACES}>{content}</{root}>'


def links(*kinds_and_targets):
    """The links have the ids r0, r1 and so on."""
    rows = "".join(
        f'<Relationship Id="r{at}" Type="{_OFFICE}/{kind}" Target="{target}"/>'
        for at, (kind, target) in enumerate(kinds_and_targets)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{rows}</Relationships>'


def _package(main, members, title):
    top = links(("officeDocument", main), ("core-properties", "docProps/core.xml"))
    core = f"<coreProperties {_DUBLIN_CORE}><dc:title>{title}</dc:title></coreProperties>"
    return zipped({"_rels/.rels": top, "docProps/core.xml": core, **members})


def run(text):
    return f'<w:r><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(text):
    return f"<w:p>{run(text)}</w:p>"


def docx(body, title="", **annexes):
    """``annexes`` gives the content of parts such as ``footnotes`` and ``header``."""
    members = {f"word/{kind}.xml": part(f"w:{kind}", content) for kind, content in annexes.items()}
    members["word/document.xml"] = part("w:document", f"<w:body>{body}</w:body>")
    members["word/_rels/document.xml.rels"] = links(*((kind, f"{kind}.xml") for kind in annexes))
    return _package("word/document.xml", members, title)


def shape(text):
    return f"<p:sp><p:txBody><a:p><a:r><a:t>{text}</a:t></a:r></a:p></p:txBody></p:sp>"


def pptx(*slides, notes=None, title=""):
    """``notes`` goes by slide number. Parts are named and linked in the reverse of their order."""
    members = {}
    for number, text in reversed(list(enumerate(slides, 1))):
        name = f"slide{len(slides) - number}.xml"
        members[f"ppt/slides/{name}"] = part("p:sld", shape(text))
        if note := (notes or {}).get(number):
            members[f"ppt/notes/{name}"] = part("p:notes", shape(note))
            members[f"ppt/slides/_rels/{name}.rels"] = links(("notesSlide", f"../notes/{name}"))
    order = range(len(slides))
    listed = "".join(f'<p:sldId id="{256 + at}" r:id="r{at}"/>' for at in reversed(order))
    members["ppt/presentation.xml"] = part("p:presentation", f"<p:sldIdLst>{listed}</p:sldIdLst>")
    members["ppt/_rels/presentation.xml.rels"] = links(
        *(("slide", f"slides/slide{at}.xml") for at in order)
    )
    return _package("ppt/presentation.xml", members, title)


def xlsx(sheets, shared=(), styles="", settings="", title=""):
    """``sheets`` gives each sheet's XML by its name, and ``shared`` the XML of each string."""
    members = {
        f"xl/sheets/{at}.xml": part("worksheet", sheet) for at, sheet in enumerate(sheets.values())
    }
    listed = "".join(f'<sheet name="{name}" r:id="r{at}"/>' for at, name in enumerate(sheets))
    members["xl/workbook.xml"] = part("workbook", f"{settings}<sheets>{listed}</sheets>")
    members["xl/strings.xml"] = part("sst", "".join(f"<si>{string}</si>" for string in shared))
    members["xl/styles.xml"] = part("styleSheet", styles)
    members["xl/_rels/workbook.xml.rels"] = links(
        *(("worksheet", f"/xl/sheets/{at}.xml") for at in range(len(sheets))),
        ("sharedStrings", "strings.xml"),
        ("styles", "styles.xml"),
    )
    return _package("xl/workbook.xml", members, title)


def xlsb(sheet, shared, *comments):
    """A sheet of these records, a shared string, a style 1 of #,##0.00, and comments in row 1."""
    record, string = office.xlsb_record, office.xlsb_string
    members = {
        "xl/workbook.bin": record(156, bytes(8) + string("r0") + string("A")),
        "xl/_rels/workbook.bin.rels": links(
            ("worksheet", "sheet.bin"), ("sharedStrings", "strings.bin"), ("styles", "styles.bin")
        ),
        "xl/sheet.bin": sheet,
        "xl/_rels/sheet.bin.rels": links(("comments", "comments.bin")),
        "xl/comments.bin": b"".join(
            record(635, struct.pack("<I2I2I", 0, 0, 0, column, column))
            + record(637, b"\0" + string(text))
            for column, text in enumerate(comments)
        ),
        "xl/strings.bin": record(19, b"\0" + string(shared)),
        "xl/styles.bin": record(617) + record(47, bytes(4)) + record(47, b"\0\0\4\0"),
    }
    return _package("xl/workbook.bin", members, "")


def rows(*cells):
    return "<sheetData>" + "".join(f"<row>{row}</row>" for row in cells) + "</sheetData>"


def opendocument(kind, body, master_styles="", title="", manifest=""):
    """``kind`` is text, spreadsheet or presentation."""

    def document(root, content):
        return f"<office:document-{root} {_ODF_NAMESPACES}>{content}</office:document-{root}>"

    sign = '<n:text xmlns:n="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0">%</n:text>'
    styles = f"<office:automatic-styles>{sign}</office:automatic-styles>"
    body = f"{styles}<office:body><office:{kind}>{body}</office:{kind}></office:body>"
    return zipped(
        {
            "mimetype": f"application/vnd.oasis.opendocument.{kind}",
            "META-INF/manifest.xml": f"<manifest>{manifest}</manifest>",
            "content.xml": document("content", body),
            "styles.xml": document("styles", master_styles),
            "meta.xml": document("meta", f"<dc:title>{title}</dc:title>"),
        }
    )


def ods_cell(text, repeats=1):
    content = f"<text:p>{text}</text:p>" if text else ""
    return (
        f'<table:table-cell table:number-columns-repeated="{repeats}">{content}</table:table-cell>'
    )


def ods_row(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def ods(**sheets):
    tables = (
        f'<table:table table:name="{name}">{xml}</table:table>' for name, xml in sheets.items()
    )
    return opendocument("spreadsheet", "".join(tables))


def odf_frame(text):
    box = f"<drawing:text-box><text:p>{text}</text:p></drawing:text-box>"
    return f"<drawing:frame>{box}</drawing:frame>"


def epub(*chapters, title="", encrypted=None):
    """The chapters are named and listed in the reverse of the spine's order."""
    order = range(len(chapters))
    items = "".join(
        f'<item id="c{at}" href="text/part%20{at}.xhtml" media-type="application/xhtml+xml"/>'
        for at in order
    )
    spine = "".join(f'<itemref idref="c{at}"/>' for at in reversed(order))
    members = {
        "mimetype": "application/epub+zip",
        "META-INF/container.xml": '<container><rootfile full-path="book/all.opf"/></container>',
        "book/all.opf": f"<package {_DUBLIN_CORE}><metadata><dc:title>{title}</dc:title></metadata>"
        f"<manifest>{items}</manifest><spine>{spine}</spine></package>",
    }
    for at, chapter in enumerate(reversed(chapters)):
        members[f"book/text/part {at}.xhtml"] = (
            '<?xml version="1.0" encoding="utf-8"?><html xmlns="http://www.w3.org/1999/xhtml">'
            f'<head><title/><script src="a.js"/></head><body><p>{chapter}</p></body></html>'
        )
    if encrypted:
        reference = f'<CipherReference URI="{encrypted}"/>'
        members["META-INF/encryption.xml"] = f"<encryption>{reference}</encryption>"
    return zipped(members)


def enex(*notes):
    listed = "".join(f"<note>{note}</note>" for note in notes)
    return f'<!DOCTYPE en-export SYSTEM "export.dtd"><en-export>{listed}</en-export>'.encode()


def rtf(body, header=r"\ansi "):
    return ("{\\rtf1" + header + body + "}").encode("latin-1")


def eml(body, subject="", attachments=None):
    """``attachments`` gives the bytes of each by its name."""
    message = EmailMessage()
    if subject:
        message["Subject"] = subject
    message.set_content(body, cte="quoted-printable")
    for name, data in (attachments or {}).items():
        message.add_attachment(data, "application", "octet-stream", filename=name)
    if attachments:
        message.set_boundary("=-boundary-=")
    return message.as_bytes()


def mbox(*messages):
    return b"".join(SEPARATOR + text.replace(b"\nFrom ", b"\n>From ") + b"\n" for text in messages)


def emlx(message):
    flags = b'<?xml version="1.0"?>\n<plist><dict><key>flags</key></dict></plist>\n'
    return b"%-10d\n" % len(message) + message + flags


def notebook(*cells):
    return json.dumps({"nbformat": 4, "metadata": {}, "cells": cells}).encode()


def gzipped(data):
    return gzip.compress(data, mtime=0)


class Sample(NamedTuple):
    name: str
    word: str
    content: bytes


# One document each. Where the format allows, the word is not among the bytes of the file.
SAMPLES = (
    Sample("notes.txt", "albatross", b"The albatross follows the ship."),
    Sample("paper.pdf", "barnacle", pdf("On hulls", "", "A barna-\ncle clings.", title="Hulls")),
    Sample("letter.docx", "cormorant", docx(paragraph("See"), footnotes=paragraph("A cormorant"))),
    Sample("talk.pptx", "dugong", pptx("Welcome", "Grazers", notes={2: "Show the dugong"})),
    Sample(
        "sums.xlsx",
        "egret",
        xlsx({"Budget": rows('<c t="s"><v>0</v></c><c><v>12</v></c>')}, ["<t>egret</t>"]),
    ),
    Sample("sums.xlsb", "quahog", xlsb(office.xlsb_record(7, bytes(12)), "quahog", "Clams")),
    Sample("letter.doc", "razorbill", office.doc("A razor", "bill “dives”.\r")),
    Sample(
        "sums.xls",
        "sturgeon",
        office.xls({"A": office.xls_cell(0x204, 0, 0, office.xls_string("sturgeon"))}),
    ),
    Sample("talk.ppt", "turbot", office.ppt(("Flatfish", office.text_box("A turbot"), "Point"))),
    Sample("essay.pages", "urchin", zipped(iwork.pages("An urchin grazes."))),
    Sample(
        "book.fb2", "vaquita", b"<FictionBook><body><p>va<em>quita</em></p></body></FictionBook>"
    ),
    Sample("notes.enex", "whelk", enex("<content>&lt;p&gt;wh&lt;b&gt;elk</content>")),
    Sample("essay.odt", "flounder", opendocument("text", "<text:p>A flounder hides.</text:p>")),
    Sample("counts.ods", "gannet", ods(Colony=ods_row(ods_cell("gannet") + ods_cell("", 99)))),
    Sample(
        "show.odp",
        "halibut",
        opendocument("presentation", f"<drawing:page>{odf_frame('A halibut')}</drawing:page>"),
    ),
    Sample("memo.rtf", "isopod", rtf(r"An iso{\b pod} crawls.{\footnote Slowly.}\par")),
    Sample("book.epub", "jellyfish", epub("Opening", "A jellyfish drifts.", title="Tides")),
    Sample("page.html", "krill", b"<title>Swarms</title><script>x()</script><p>kr<b>ill</b></p>"),
    Sample("list.xml", "limpet", b'<?xml version="1.0"?><shore><a n="1">l&#105;mpet</a></shore>'),
    Sample("mail.eml", "manatee", eml("Attached.", "Report", {"report.pdf": pdf("A manatee")})),
    Sample("inbox.mbox", "narwhal", mbox(eml("Seen.", "Tusks", {"log.txt": b"One narwhal"}))),
    Sample(
        "study.ipynb",
        "octopus",
        notebook({"cell_type": "markdown", "source": ["# Arms\n", "octopus"]}),
    ),
    Sample("7.emlx", "anchovy", emlx(eml("Seen.", "Shoals", {"log.txt": b"One anchovy"}))),
    Sample("saved.msg", "bonito", msg(item("A bonito leaps.", "Leaps"))),
    Sample("outlook.pst", "capelin", pst(item("A capelin spawns.", "Beaches"))),
    Sample("winmail.tnef", "dogfish", tnef(item("A dogfish hunts.", "Sharks"))),
    Sample("files.zip", "elver", zipped({"a/b.txt": "An elver climbs the weir at night."})),
    Sample("files.tar", "fulmar", tarred({"a/b.html": b"<p>A ful<b>mar</b> glides by.</p>"})),
    Sample(
        "files.7z", "grouper", seven_zipped({"a/b.txt": b"A grouper waits and waits and waits."})
    ),
    Sample("old.log.bz2", "haddock", bz2.compress(b"The haddock swims with the cod.")),
    Sample("old.log.xz", "ivorygull", lzma.compress(b"The ivorygull follows the bear.")),
    Sample("old.log.gz", "plankton", gzipped(b"The plankton bloomed and bloomed and bloomed.")),
)
