"""Other people's files, made by real programs."""

import csv
from pathlib import Path

import pytest

from lmdesk.readers.document import ExtractedText, UnreadableFileError
from lmdesk.readers.registry import read_documents
from tests.readers.conftest import LIMIT
from tests.readers.inspection import words

FILES = Path(__file__).parents[2].parent / "shared" / "files"
if not FILES.is_dir():
    pytest.skip("The sample documents are not in ../shared/files.", allow_module_level=True)
with open(FILES / "expected.tsv", encoding="utf-8", newline="") as table:
    ROWS = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


def text_of(name):
    documents = list(read_documents(str(FILES / "documents" / name), LIMIT))
    assert all(isinstance(document, ExtractedText) for document in documents)
    return "\n".join(document.text for document in documents)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["path"])
def test_each_file_has_its_words_or_its_reason(row):
    if row["status"] == "text":
        assert set(words(row["words"])) <= set(words(text_of(row["path"])))
    else:
        with pytest.raises(UnreadableFileError) as caught:
            text_of(row["path"])
        assert caught.value.reason == {"encrypted": "password", "no-text": "no text"}[row["status"]]


@pytest.mark.parametrize(
    ("one", "other"),
    [("cp1251-russian", "koi8r-russian"), ("shiftjis-readme", "eucjp-readme")],
)
def test_the_same_prose_in_two_encodings_has_the_same_words(one, other):
    assert words(text_of(f"text/{one}.txt")) == words(text_of(f"text/{other}.txt"))


@pytest.mark.parametrize("name", ["docx/various.docx", "rtf/various.rtf", "pptx/various.pptx"])
def test_a_text_box_counts_once_and_letters_beyond_16_bits_are_whole(name):
    text = text_of(name)
    assert text.count("Here is a text box") == 1
    assert "𐌲𐌿𐍄𐌹𐍃𐌺" in text
