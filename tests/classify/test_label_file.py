import pytest

from lmdesk.classify.label_file import read_label_file
from lmdesk.csv_text import as_csv
from lmdesk.errors import SourceError
from lmdesk.gui.classify.exports import label_rows

LABELS = {"a, b.txt": "bills", "sub/café.txt": "Rezepte für Gäste"}
TABS = "a, b.txt\tbills\nsub/café.txt\tRezepte für Gäste\n"


@pytest.fixture
def read(folder):
    def call(content, ids=LABELS):
        path = folder / "labels.tsv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_label_file(path, ids, folder)

    return call


@pytest.mark.parametrize(
    "content",
    [
        TABS,
        TABS.rstrip(),
        TABS.encode("utf-8-sig"),
        TABS.encode("utf-16"),
        TABS.encode("cp1252"),
        TABS.replace("\n", "\r\n"),
        TABS.replace("\n", "\r"),
        TABS.replace("\n", "\t\t\n\n \t\n"),
        TABS.replace("\t", " \t "),
        TABS.replace("sub/", ".\\sub\\"),
        TABS.replace("é", "e\u0301"),
        TABS.replace("ü", "u\u0308"),
        TABS.replace("bills", "bills\0"),
        TABS + "a, b.txt\tBILLS\n",
        "# made in March\n" + TABS,
        "id\tlabel\n" + TABS,
        "My papers\n" + TABS,
        "My papers;;;\n;a, b.txt;;bills\n;sub/café.txt;;Rezepte für Gäste",
        "My papers\n\nFile name\tCategory\n" + TABS,
        '"a, b.txt"\t"bills"\nsub/café.txt\tRezepte für Gäste',
        '"a, b.txt",bills\nsub/café.txt, Rezepte für Gäste',
        "sep=;\na, b.txt;bills\nsub/café.txt;Rezepte für Gäste",
        'label,note,path\nbills,"two\nlines","a, b.txt"\nRezepte für Gäste,,sub/café.txt',
    ],
)
def test_a_file_is_read_however_it_was_saved(read, content):
    assert read(content) == (LABELS, [])


def test_whole_numbers_may_have_decimals(read):
    assert read("7.0,1.0\n8,1\n9.0,0.0", ["7", "8", "9"]).labels == {"7": "1", "8": "1", "9": "0"}
    assert read("7,1.0\n8,1.5", ["7", "8"]).labels == {"7": "1.0", "8": "1.5"}


def test_a_path_may_be_absolute(read, folder):
    assert read(f"{folder / 'a, b.txt'}\tbills").labels == {"a, b.txt": "bills"}


def test_our_own_export_reads_back(read):
    labels = {"=1+1.txt": "-x", '"q".txt': 'a "b", c', "'=.txt": "@home", "caf\udce9\t.txt": "+1"}
    labels |= {"#1.txt": "id", "id": "label"}
    assert read(as_csv(label_rows(labels)), labels) == (labels, [])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TABS + "\nno tab here\n", "labels.tsv, line 4: it needs an id, a tab and a label"),
        (TABS + "\tbills\n", "line 3: the label has no id"),
        (TABS + "a, b.txt\tfood\n", "line 3: .* “food” here and “bills” on line 1"),
        ("sub/café.txt,a\nx,b,c\n", "line 2: it has more columns"),
        ('sub/café.txt,a\n"x,b\ny,c\n', "line 2: its quotation marks"),
        ("bills\ta, b.txt\n", "line 1: “bills” is not an indexed document"),
        ("id\tlabel\n\n", "has no labels"),
        (bytes(range(256)) * 4, "not a text file"),
    ],
)
def test_a_bad_line_is_named(read, content, message):
    with pytest.raises(SourceError, match=message):
        read(content)


def test_lines_that_give_no_label_are_counted(read):
    labels, (unknown, blank) = read("a, b.txt\tbills\ngone\tx\nlost\ty\nsub/café.txt\t\n")
    assert labels == {"a, b.txt": "bills"}
    assert "2 unknown ids, first “gone” on line 2" in unknown
    assert "no label on 1 line" in blank


def test_a_garbled_label_is_named(read):
    (warning,) = read(TABS.encode("utf-8-sig").replace(b"bills", b"bi\x81ls")).warnings
    assert "line 1: the label “bi\ufffdls”" in warning
