import pytest

from lmdesk.query.file_types import extensions_of
from lmdesk.readers.plain.titles import MARKDOWN_SUFFIXES
from lmdesk.readers.registry import FORMATS

READERS = {
    "word": ["office.doc", "office.docx"],
    "document": ["office.doc", "office.docx", "office.rtf", "pdf.reader"],
    "spreadsheet": ["office.xls", "office.xlsb", "office.xlsx"],
    "presentation": ["office.ppt", "office.pptx"],
    "picture": ["ocr.pictures"],
    "archive": ["archives.zip", "archives.tar", "archives.sevenzip", "archives.compressed"],
    "mail": ["mail.emlx", "mail.msg"],
}


@pytest.mark.parametrize("kind, reader", [(k, one) for k, own in READERS.items() for one in own])
def test_a_kind_has_every_extension_that_its_readers_take(kind, reader):
    (row,) = (row for row in FORMATS if row.module == reader)
    assert set(row.suffixes.split()) <= set(extensions_of(kind))


@pytest.mark.parametrize("kind", ["text", "document"])
def test_all_markdown_is_of_a_kind(kind):
    assert MARKDOWN_SUFFIXES.issubset(extensions_of(kind))
