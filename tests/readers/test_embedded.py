"""Files embedded in Office documents."""

from struct import pack

import pytest

from tests.readers import builders as build
from tests.readers import office_builders as office
from tests.readers.compound_builder import compound_file
from tests.readers.inspection import by_place

ARCHIVE = build.zipped({"in.zip": build.zipped({"deep.txt": "inner"})})
OBJECTS = {
    "packaged": (office.packaged("報告.txt", b"inner"), "Embedded 報告.txt"),
    "archive": (office.packaged("a.zip", ARCHIVE), "Embedded a.zip"),
    "acrobat": ({"CONTENTS": build.pdf("inner")}, "Embedded object 1"),
    "new office": ({"Package": build.docx(build.paragraph("inner"))}, "Embedded object 1"),
    "old office": (office.doc_streams("inner"), "Embedded object 1"),
}


def docx_with(name, content, kind="oleObject"):
    members = build.unzipped(build.docx(build.paragraph("outer")))
    members["word/_rels/document.xml.rels"] = build.links((kind, f"embeddings/{name}"))
    return build.zipped(members | {f"word/embeddings/{name}": content})


def odt_with(content):
    link = '<drawing:object-ole xmlns:x="x" x:href="./Object 1"/>'
    members = build.unzipped(build.opendocument("text", f"<text:p>outer{link}</text:p>"))
    return build.zipped(members | {"Object 1": content})


def rtf_with(content):
    data = pack("<3I", 0x501, 2, 2) + b"A\0" + pack("<3I", 0, 0, len(content)) + content
    return build.rtf(r"outer{\object{\*\objdata " + data.hex("\n", 40) + "}}")


HOLDERS = {
    "a.docx": lambda tree: docx_with("oleObject1.bin", compound_file(tree)),
    "a.doc": lambda tree: office.doc("outer", ObjectPool={"_1": tree}),
    "a.xls": lambda tree: office.xls({"outer": b""}, MBD0001=tree),
    "a.ppt": lambda tree: office.ppt(("outer", b"", ""), objects=[compound_file(tree)]),
    "a.odt": lambda tree: odt_with(compound_file(tree)),
    "a.rtf": lambda tree: rtf_with(compound_file(tree)),
}


@pytest.mark.parametrize("kind", OBJECTS)
@pytest.mark.parametrize("name", HOLDERS)
def test_an_object_is_a_place_in_its_document(name, kind, read):
    tree, label = OBJECTS[kind]
    document = read(name, HOLDERS[name](tree))
    found, text = by_place(document)[-1]
    assert (document.text[:5], found, text[-5:]) == ("outer", label, "inner")


def test_a_new_office_file_is_embedded_as_it_stands(read):
    content = docx_with("Sums.xlsx", build.xlsx({"Budget": ""}), "package")
    assert by_place(read("a.docx", content)) == [("Embedded Sums.xlsx", "Sums.xlsx\n\nBudget")]


@pytest.mark.parametrize("name", HOLDERS)
def test_an_equation_is_passed_over_and_a_locked_file_is_reported(name, read, read_all):
    assert read(name, HOLDERS[name]({"Equation Native": b"\x1c\0"})).text == "outer"
    _, skipped = read_all(name, HOLDERS[name](office.packaged("a.pdf", build.protected_pdf())))
    assert (skipped.reason, skipped.detail[:6]) == ("password", "a.pdf:")


def test_an_object_past_the_budget_costs_only_itself(read_all):
    content = docx_with("big.txt", "word " * 100_000, "package")
    document, skipped = read_all("a.docx", content, 50_000)
    assert (document.text, skipped.reason) == ("outer", "too large")
