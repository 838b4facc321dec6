import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lmdesk.readers.plain.encodings import decode_declared

UNICODE = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
TEXTS = [
    "hello world\nagain",
    "Größe und Maße\nprüfen",
    "Старый маяк\nстоит на скале",
    "東京都の報告書を\n読みました",
    "हिन्दी भाषा\n😀",
]


@pytest.mark.parametrize("encoding", UNICODE)
@pytest.mark.parametrize("mark", ["", "\ufeff"], ids=["bare", "marked"])
def test_unicode_with_any_line_ends(encoding, mark, read):
    for text in TEXTS:
        for line_end in ("\n", "\r\n", "\r"):
            document = read("README", (mark + text.replace("\n", line_end)).encode(encoding))
            assert (document.text, document.encoding) == (text, encoding)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Größe und Maße prüfen", "cp1252"),
        ("Straße", "cp1252"),
        ("naïve résumé", "cp1252"),
        ("La strada è chiusa", "cp1252"),
        ("perché è così", "cp1252"),
        ("don’t", "cp1252"),
        ("Preis: 5 € “gut”", "cp1252"),
        ("© 2004 José", "cp1252"),
        ("Příliš žluťoučký kůň úpěl ďábelské ódy", "cp1250"),
        ("Zażółć gęślą jaźń", "iso8859-2"),
        ("Отчёт за март", "cp1251"),
        ("Привет, мир", "koi8-r"),
        ("Привет, мир", "cp866"),
        ("Καλημέρα κόσμε", "cp1253"),
        ("שלום עולם", "cp1255"),
        ("東京都の報告書", "shift_jis"),
        ("東京都の報告書", "iso2022_jp"),
        ("東京都の報告書", "utf-16-le"),
        ("今天天气很好", "gbk"),
        ("안녕하세요 세계", "euc_kr"),
    ],
)
def test_a_few_words_are_enough(text, encoding, read):
    assert read("a.txt", text.encode(encoding)).text == text


def test_the_only_evidence_comes_late(read):
    text = "plain words " * 10_000 + "Größe und Maße prüfen"
    assert read("a.txt", text.encode("cp1252")).text == text


def test_one_bad_byte_spoils_only_itself(read):
    assert read("a.txt", "Zürich ".encode() + b"\xff Genf").text == "Zürich \ufffd Genf"
    assert read("a.txt", "Привет мир".encode("utf-16-le")[:-1]).text == "Привет ми\ufffd"


def test_a_log_with_the_hole_that_a_crash_leaves(read):
    assert read("a.log", b"started\n" * 50 + bytes(4000) + b"restarted\n").text.endswith(
        "restarted\n"
    )


def test_noise_is_binary_and_blanks_are_empty(refusal):
    noise = random.Random(1)
    assert {refusal("a.txt", noise.randbytes(500)).reason for _ in range(50)} == {"binary"}
    assert refusal("a.txt", bytes(5000)).reason == "binary"
    assert {refusal("a.txt", blank).reason for blank in (b" \r\n", b"\xff\xfe")} == {"empty"}


@pytest.mark.parametrize(
    ("text", "encoding", "label"),
    [
        ("й", "koi8-r", "KOI8-R"),
        ("cœur", "cp1252", "ISO-8859-1"),
        ("漢語", "gb18030", "gb2312"),
        ("Zürich", "utf-8", "iso-8859-1"),
        ("Zürich", "cp1252", "utf-8"),
        ("Zürich", "cp1252", "us-ascii"),
        ("Zürich", "utf-16", "windows-1251"),
        ("plain text", "ascii", "utf-16"),
        ("a-b \\u0041", "ascii", "punycode"),
        ("a-b \\u0041", "ascii", "unicode_escape"),
        ("Zürich", "utf-8", "no\0such"),
    ],
)
def test_a_label_is_followed_unless_the_bytes_disprove_it(text, encoding, label):
    assert decode_declared(text.encode(encoding), label) == text


@given(st.text(st.characters(categories=["L", "N", "P"]), min_size=1))
def test_utf8_is_never_taken_for_something_else(read, text):
    assert read("a.txt", "a " + text).text == "a " + text


@pytest.mark.parametrize(
    ("foreign", "encoding"),
    [
        ("北京", "gbk"),
        ("会议记录", "gbk"),
        ("會議記錄", "big5"),
        ("서울", "euc_kr"),
        ("Москва", "cp1251"),
    ],
)
def test_a_few_foreign_words_in_an_english_file(foreign, encoding, read):
    english = "The report covers the sales of our northern branch and lists every visit. " * 9
    text = f"{english}{foreign} {english}"
    assert read("a.txt", text.encode(encoding)).text == text
