"""A small file of every format. To cover a new one, add a row to ``SAMPLES``."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
from base64 import b64encode
from typing import NamedTuple

from smoke import binary_samples


class Sample(NamedTuple):
    name: str
    # Found in this file alone, and only if the file was read as its format.
    word: str
    content: bytes


def _zipped(members: dict[str, str]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def _tarred(name: str, content: bytes) -> bytes:
    info = tarfile.TarInfo(name)
    info.size = len(content)
    return (info.tobuf() + content).ljust(tarfile.RECORDSIZE, b"\0")


def _office(folder: str, main: str, linked: str = "<none/>") -> bytes:
    """The least that the reader needs: a main part, and one part that it links to."""
    link = '<Relationships><Relationship Id="1" Type="/{}" Target="{}"/></Relationships>'
    return _zipped(
        {
            "_rels/.rels": link.format("officeDocument", f"{folder}/main.xml"),
            f"{folder}/main.xml": main,
            f"{folder}/_rels/main.xml.rels": link.format("part", "linked.xml"),
            f"{folder}/linked.xml": linked,
        }
    )


def _opendocument(body: str) -> bytes:
    return _zipped({"content.xml": f"<body>{body}</body>"})


def _pdf(text: bytes) -> bytes:
    """PDFium makes the table of offsets itself where a file has none."""
    content = b"BT /F 12 Tf 72 720 Td <%s> Tj ET" % text.hex().encode()
    return (
        b"%%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
        b"2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R"
        b"/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj\n"
        b"4 0 obj<</Length %d>>stream\n%s\nendstream endobj\ntrailer<</Root 1 0 R>>\n"
    ) % (len(content), content)


def _message(text: bytes) -> bytes:
    return b"Subject: Seen\nContent-Transfer-Encoding: base64\n\n%s\n" % b64encode(text)


_BOOK = {
    "META-INF/container.xml": '<rootfile full-path="book.opf"/>',
    "book.opf": '<package><item id="1" href="1.xhtml"/><itemref idref="1"/></package>',
    "1.xhtml": "<p>A jellyfish drifts.</p>",
}
_SEPARATOR = b"From sender@example.org Mon Jun  1 10:00:00 2009\n"
_RUSSIAN = "Старый маяк стоит на скале и каждую ночь светит кораблям, которые идут в гавань. "
_JAPANESE = "古い灯台は岩の上に立っていて、毎晩港に向かう船を照らしています。"

SAMPLES = (
    Sample("plain.txt", "albatross", b"The albatross follows the ship."),
    Sample("naïve notes.md", "façade", "# House\n\nIts façade is white.".encode()),
    Sample("utf-16.txt", "walrus", "The walrus sleeps on the ice.".encode("utf-16")),
    # These two need the detector's models, and the second a codec that is a library of its own.
    Sample("windows-1251.txt", "маяк", (_RUSSIAN * 3).encode("cp1251")),
    Sample("shift-jis.txt", "灯台", (_JAPANESE * 3).encode("shift_jis")),
    Sample("paper.pdf", "barnacle", _pdf(b"A barnacle clings.")),
    Sample("letter.docx", "cormorant", _office("word", "<p><t>A cormorant dives.</t></p>")),
    Sample("talk.pptx", "dugong", _office("ppt", '<sldId r:id="1"/>', "<t>A dugong grazes.</t>")),
    Sample(
        "sums.xlsx",
        "egret",
        _office("xl", '<sheet name="Birds" r:id="1"/>', '<c t="str"><v>egret</v></c>'),
    ),
    Sample("letter.doc", "razorbill", binary_samples.DOC),
    Sample("sums.xls", "sturgeon", binary_samples.XLS),
    Sample("talk.ppt", "turbot", binary_samples.PPT),
    Sample("sums.xlsb", "quahog", binary_samples.XLSB),
    Sample("essay.pages", "urchin", binary_samples.PAGES),
    Sample("book.fb2", "vaquita", b"<FictionBook><p>va<em>quita</em></p></FictionBook>"),
    Sample("notes.enex", "whelk", b"<en-export><note><title>wh&#101;lk</title></note></en-export>"),
    Sample("chat.json", "yellowtail", rb'["\u0079ellowtail"]'),
    Sample("friend.vcf", "zander", b"BEGIN:VCARD\nFN:A zan\n der\nEND:VCARD\n"),
    Sample("paper.tex", "abalone", rb"An aba\-lone"),
    Sample("film.srt", "barracuda", b"1\n00:00:01,000 --> 00:00:02,000\nbarra<i>cuda</i>\n"),
    Sample("essay.odt", "flounder", _opendocument("<text><p>A flounder hides.</p></text>")),
    Sample("counts.ods", "gannet", _opendocument("<spreadsheet><p>gannet</p></spreadsheet>")),
    Sample("show.odp", "halibut", _opendocument("<presentation><p>halibut</p></presentation>")),
    Sample("memo.rtf", "isopod", rb"{\rtf1 An iso{\b pod} crawls.}"),
    Sample("book.epub", "jellyfish", _zipped(_BOOK)),
    Sample("page.html", "krill", b"<p>The kr<b>ill</b> swarm.</p>"),
    Sample("list.xml", "limpet", b"<shore>A l&#105;mpet holds on.</shore>"),
    Sample("mail.eml", "manatee", _message(b"A manatee floats.")),
    Sample("inbox.mbox", "narwhal", _SEPARATOR + _message(b"A narwhal surfaces.")),
    Sample("study.ipynb", "octopus", rb'{"cells": [{"source": ["An \u006fctopus hunts."]}]}'),
    Sample("7.emlx", "anchovy", b"70\n" + _message(b"An anchovy turns.") + b"<?xml ?><plist/>"),
    Sample("saved.msg", "bonito", binary_samples.MSG),
    Sample("outlook.pst", "capelin", binary_samples.PST),
    Sample("winmail.tnef", "dogfish", binary_samples.TNEF),
    Sample("files.zip", "elver", _zipped({"a/b.txt": "An elver climbs."})),
    Sample("files.tar", "fulmar", _tarred("a/b.html", b"<p>A ful<b>mar</b> glides.</p>")),
    Sample("files.7z", "grouper", binary_samples.SEVEN_ZIP),
    Sample("old.log.bz2", "haddock", bz2.compress(b"The haddock swims.")),
    Sample("old.log.xz", "ivorygull", lzma.compress(b"The ivorygull follows.")),
    Sample("old.log.gz", "plankton", gzip.compress(b"The plankton bloomed.")),
)
