"""Text is read as it is shown, not as it is stored."""

import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.readers import builders as build
from tests.readers.inspection import by_place, words

CARD = (
    "BEGIN:VCARD\r\nVERSION:2.1\r\nFN:Pat Doe\r\nADR;HOME:;;Flat 2\\, Mill;Wolverha\r\n mpton\r\n"
    "NOTE;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:Z=C3=\r\n=BCrich\r\n"
    "PHOTO;ENCODING=b:QUJD\r\n QUJD\r\nitem1.URL:http://a.example/;b\r\nEND:VCARD\r\n"
)
EVENT = (
    "BEGIN:VCALENDAR\nBEGIN:VTIMEZONE\nDTSTART:19700101T000000\nEND:VTIMEZONE\nBEGIN:VEVENT\n"
    "UID:77\nDTSTART;TZID=Europe/Oslo:20240305T093000\nSUMMARY:Ferry\n"
    'DESCRIPTION:Bring:\\npassport\nATTENDEE;CN="Doe: Pat":mailto:pat@a.example\nEND:VEVENT\n'
)
SUBTITLES = {
    "a.srt": "1\n00:00:01,000 --> 00:00:02,000\n<i>We sail</i> at\n\n"
    "2\n00:00:02,100 --> 00:00:03,000\n{\\an8}5\no'clock\n",
    "a.vtt": "WEBVTT\n\nNOTE not shown\n\nfirst\n00:01.000 --> 00:02.000 align:start\n"
    "We<00:01.500><c> sail</c> at\n\n00:02.000 --> 00:03.000\nWe sail at\n5 o&#39;clock\n",
    "a.sbv": "0:00:01.000,0:00:02.000\nWe sail at\n\n0:00:02.000,0:00:03.000\n5 o'clock\n",
    "a.ass": "[Events]\nFormat: Layer, Text\n"
    "Dialogue: 0,0:00:01.00,0:00:02.00,Main,,0,0,0,,{\\i1}We sail\\Nat, 5 o'clock\n",
    "a.sub": "{1}{25}We sail|at\n{26}{50}{y:i}5 o'clock\n",
    "a.lrc": "[00:01.00]We sail at\n[00:02.00][00:09.00]5 o'clock\n",
}
TEX = "\\title{G\\\"odel}\n\\emph{Stra\\ss e} {\\v{S}}koda \\c c\\'{\\i} {B}ayes R\\&D"
SAMPLES = {"a.vcf": CARD, "a.ics": EVENT, "a.tex": TEX, "a.json": '["\\u00e1\\n"]', **SUBTITLES}
SAMPLES["a.md"] = "---\ntitle: 'A'\naliases: [b, \"c\"]\n---\n<!-- d -->\n# E\n"


@given(
    st.text(
        st.characters(categories=["L", "N", "P", "S"], min_codepoint=0x100)
        | st.sampled_from('\\"nu0/\n\t')
    )
)
def test_json_escapes_agree_with_pythons(read, text):
    assert read("a.json", json.dumps([text])).text == f'["{text}"]'


def test_json_whose_escapes_are_bytes_of_utf8(read):
    assert read("a.jsonl", r'"Plze\u00c5\u0088 caf\u00e9"').text == '"Plzeň café"'


@pytest.mark.parametrize("name", ["a.json", "a.tex", "a.srt", "a.vcf"])
def test_a_file_with_nothing_to_undo_is_not_stored(name, read):
    document = read(name, "plain words\n")
    assert (document.text, document.encoding) == ("plain words\n", "utf-8")


def test_source_code_keeps_its_escapes(read):
    assert read("a.py", r'print("a\nb \u00e1")').text == r'print("a\nb \u00e1")'


@pytest.mark.parametrize("name", ["a.vcf", "contact"])
def test_a_vcard(name, read):
    document = read(name, CARD)
    assert document.text == "Pat Doe\nFlat 2, Mill Wolverhampton\nZürich\nhttp://a.example/;b"
    assert (document.title, document.encoding, read(name, CARD * 2).title) == ("Pat Doe", "", "")


def test_a_line_folded_within_a_character(read):
    assert read("a.vcf", b"BEGIN:VCARD\r\nFN:Z\xc3\r\n \xbcrich\r\n").text == "Zürich"


def test_a_calendar(read):
    text = "2024-03-05 09:30\nFerry\nBring:\npassport\nDoe: Pat pat@a.example"
    assert read("a.ics", EVENT).text == text


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"author={K{\"o}rner and {\"{O}}zg\"ur}", "author={Körner and Özgür}"),
        (
            r"Erd\H{o}s, {\L}ukasz, Bj\o rn, Garc\'\i a, \v Capek",
            "Erdős, Łukasz, Bjørn, García, Čapek",
        ),
        (r"the \emph{quick \textbf{fox}}, Dr.~Who, hy\-phen", "the quick fox, Dr. Who, hyphen"),
        (
            r"\usepackage{url} \label{a} \\'tis \cite[p]{k}",
            r"\usepackage{url} \label{a} \\'tis \cite[p]{k}",
        ),
        (r'\usepackage[ngerman]{babel} Gr"o"se', r"\usepackage[ngerman]{babel} Größe"),
    ],
)
def test_latex_and_bibtex(source, text, read):
    assert read("a.bib", source).text == text


def test_latex_declares_its_title(read):
    document = read("a.tex", TEX)
    assert (document.title, document.text) == ("Gödel", "\\title{Gödel}\nStraße Škoda çí Bayes R&D")


@pytest.mark.parametrize("name", SUBTITLES)
def test_subtitles_are_only_what_is_said(name, read):
    assert words(read(name, SUBTITLES[name]).text) == words("We sail at 5 o'clock")


def test_subtitles_have_a_place_for_each_minute(read):
    times = ("00:00:01", "00:00:59", "01:02:03")
    cues = "".join(f"1\n{time},000 --> x\nw{at}\n\n" for at, time in enumerate(times))
    assert by_place(read("a.srt", cues)) == [("At 0:00:01", "w0\nw1"), ("At 1:02:03", "w2")]


@pytest.mark.parametrize("name", SAMPLES)
def test_a_mutated_text_gives_storable_text(name, read):
    chance, text = random.Random(name), SAMPLES[name]
    for _ in range(100):
        at, other = chance.randrange(len(text)), chance.randrange(len(text))
        insert = chance.choice(["\\ud800", "\\u0000", "&#13;", "\n", text[other : other + 9]])
        document = read(name, text[:at] + insert + text[at + chance.randrange(4) :])
        assert not set((document.text + document.title).encode()) & {0, 13}


def raised(text, properties='<w:vertAlign w:val="superscript"/>'):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


@pytest.mark.parametrize(
    ("before", "mark", "after", "text"),
    [
        ("Lindqvist", "1,2", " wrote", "Lindqvist wrote\n\n1,2"),
        ("Lindqvist", "b", ", Berg", "Lindqvist, Berg\n\nb"),
        ("notice", "3", "given", "notice given\n\n3"),
        ("", "1", "University", "1 University"),
        ("in 2019", "4", ".", "in 2019 4."),
        ("40 m", "2", " flat", "40 m2 flat"),
        ("the 21", "st", " day", "the 21st day"),
        ("le XVIII", "e", "", "le XVIIIe"),
    ],
)
def test_a_raised_mark_is_no_part_of_a_word(before, mark, after, text, read):
    style = '<style:style style:name="T"><style:text-properties '
    style += 'style:text-position="super"/></style:style>'
    odt = build.unzipped(
        build.opendocument(
            "text",
            f'<text:p>{before}<text:span text:style-name="T">{mark}</text:span>{after}</text:p>',
        )
    )
    odt["content.xml"] = odt["content.xml"].replace(
        b"<office:body>", style.encode() + b"<office:body>"
    )
    files = {
        "a.docx": build.docx(f"<w:p>{build.run(before)}{raised(mark)}{build.run(after)}</w:p>"),
        "a.rtf": build.rtf(f"{before}{{\\super {mark}}}{after}"),
        "a.odt": build.zipped(odt),
    }
    assert {name: read(name, content).text for name, content in files.items()} == dict.fromkeys(
        files, text
    )


@pytest.mark.parametrize(
    "mark",
    [
        raised("7", '<w:rStyle w:val="Funotenzeichen"/>'),
        '<w:r><w:footnoteReference w:customMarkFollows="1"/><w:t>7</w:t></w:r>',
    ],
)
def test_words_own_marks(mark, read):
    style = '<w:style w:styleId="Funotenzeichen"><w:vertAlign w:val="superscript"/></w:style>'
    body = f"<w:p>{build.run('Berg')}{mark}{build.run('and')}<w:r><w:endnoteReference/></w:r>"
    content = build.docx(f"{body}{build.run('Lee')}</w:p>", styles=style)
    assert read("a.docx", content).text == "Berg and Lee\n\n7"
