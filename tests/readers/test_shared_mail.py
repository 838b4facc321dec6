"""Other people's mail and archives, made by real programs."""

import json
from pathlib import Path

import pytest

from lmdesk.readers.extraction import extracted
from lmdesk.readers.registry import read_documents
from tests.readers.conftest import LIMIT
from tests.readers.inspection import words
from tests.readers.test_archives import outcome

CASES = Path(__file__).parents[2].parent / "shared" / "cases"
if not CASES.is_dir():
    pytest.skip("The cases are not in ../shared/cases.", allow_module_level=True)
PHRASES = {
    file["file"]: case["queries"]
    for case in map(json.loads, (CASES / "reading.jsonl").read_text("utf-8").splitlines())
    for file in case["files"].values()
    if isinstance(file, dict) and case["queries"]
    if file["file"].endswith((".msg", ".pst", ".emlx", ".eml", ".dat", ".zip", ".7z"))
}


@pytest.mark.parametrize("name", PHRASES)
def test_each_file_has_its_phrases(name):
    found = outcome(str(CASES / "files" / name))
    text = " ".join(words(" ".join(found.values())))
    assert [phrase for phrase in PHRASES[name] if " ".join(words(phrase)) not in text] == []
    assert "damaged" not in found.values()


def test_the_messages_of_a_data_file_read_the_same_as_eml_files(read):
    path = str(CASES / "files" / "public" / "pst-mailing-lists.pst")
    documents = list(read_documents(path, LIMIT))
    assert len(documents) == 7
    for document in documents:
        with extracted(path, document.key, LIMIT) as inner:
            copy = read("a.eml", b"".join(inner.chunks))
        assert set(words(copy.text)) == set(words(document.text))
        assert copy.origin.modified_ns == document.origin.modified_ns
