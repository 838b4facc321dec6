import pytest

from lmdesk.errors import SourceError
from lmdesk.readers.plain.collection_file import check_collection, read_collection
from tests.engine import OpenIndex
from tests.evaluation.judged import shared
from tests.evaluation.test_files import SAVED_AS

FORMS = {
    "beir": '{"_id": "7", "title": "Café", "text": "R&D war"}\n{"_id": 8, "text": "peace"}\n',
    "anserini": '{"id": "7", "title": "Café", "contents": "R&D war"}\n{"id": 8, "text": "peace"}',
    "smart": ".I 007\n.T\nCafé\n.W\nR&D\nwar\n.X\n1 5 1\n.I 8\n.W\npeace\n",
    "trec": "<DOC>\n<DOCNO> 7 </DOCNO>\n<HEAD>Café</HEAD>\n<TEXT>\n<P>R&amp;D war</P>\n</TEXT>\n"
    "</DOC>\n<doc><docno>8</docno>peace</doc>",
    "wrapped trec": '<?xml version="1.0"?>\n<docs>\n<DOC id="x"><DOCNO>7</DOCNO><TITLE>Café</TITLE>'
    "R&D war</DOC>\n<DOC><DOCNO>8</DOCNO>peace</DOC>\n</docs>",
}


def words(path):
    documents = read_collection(path, 1 << 20)
    return {one.key: one.text.split() for one in documents if hasattr(one, "text")}


@pytest.mark.parametrize("form", FORMS)
def test_documents_read_alike_however_they_are_saved(tmp_path, form):
    for save in SAVED_AS.values():
        (tmp_path / "docs").write_bytes(save(FORMS[form]))
        assert words(tmp_path / "docs") == {"7": ["Café", "R&D", "war"], "8": ["peace"]}


def test_a_collection_is_searched_by_its_own_ids(tmp_path):
    (tmp_path / "docs").write_text(FORMS["smart"] + ".I 9\n.W\n", "utf-8")
    with OpenIndex(tmp_path / "docs") as index:
        assert [one.reason for one in index.update().skipped] == ["empty"]
        (hit,) = index.search("war").hits
        assert (hit.id, hit.title, hit.snippet) == ("7", "Café", "R&D war")


def test_a_latin_1_letter_late_in_the_file_is_kept(tmp_path):
    (tmp_path / "docs").write_bytes(b".I 1\n.W\n" + b"war\n" * 20_000 + b".I 2\n.W\ncaf\xe9\n")
    assert words(tmp_path / "docs")["2"] == ["café"]


def test_a_sentence_that_begins_like_a_smart_mark_is_text(tmp_path):
    (tmp_path / "docs").write_text(".I 1\n.W\n.I have a dream\n.A b\n")
    assert words(tmp_path / "docs") == {"1": [".I", "have", "a", "dream", ".A", "b"]}


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ('{"_id": "1", "text": "a"}\n\n{"_id": "2", "te', 3),
        ('{"_id": "1", "text": "a"}\n{"_id": "1", "text": "b"}', 2),
        ('{"_id": "1", "text": ["a"]}', 1),
        ('{"text": "a"}', 1),
        ("<DOC>\n<DOCNO>1</DOCNO>a\n</DOC>\n<DOC>\n<DOCNO>2</DOCNO>b", 4),
        ("<DOC>\n<DOCNO>1</DOCNO>a\n<DOC>", 3),
        ("<DOC>\na\n</DOC>", 1),
        (".I 1\n.W\na\n.I\n.W\nb", 4),
    ],
)
def test_a_bad_line_is_named_by_file_and_number(tmp_path, content, line):
    (tmp_path / "docs").write_text(content)
    with pytest.raises(SourceError, match=f"docs, line {line}: "):
        words(tmp_path / "docs")


@pytest.mark.parametrize(
    "content", [b"", b"notes", b"<html>\n<p>a page", b"\x1f\x8bcut", bytes(99)]
)
def test_another_kind_of_file_is_refused(tmp_path, content):
    (tmp_path / "docs").write_bytes(content)
    with pytest.raises(SourceError, match="docs"):
        check_collection(tmp_path / "docs")


@pytest.mark.parametrize(
    "original", ["cranfield/smart/cran.all.1400", "vaswani/trec/doc-text.trec"]
)
def test_the_original_files_hold_what_their_beir_copies_do(original):
    ours, theirs = words(shared(original)), words(shared(original).parents[1] / "corpus.jsonl")
    assert ours.keys() == theirs.keys()
    assert all(set(theirs[id_]) <= set(ours[id_]) for id_ in ours)
