import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.readers.builders import rtf

FONTS = r"\ansi\ansicpg1250\deff0{\fonttbl{\f0 A;}{\f1\fcharset204 B;}\f2\fcharset128 C;}"


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("un{\\b spl}\r\nit\\tab a\\line b\\par c\\\nd", "unsplit\ta\nb\n\nc\n\nd"),
        (r"\{a\\b\} op\-tion e\_mail don\rquote t", "{a\\b} option e-mail don’t"),
        (r"\'bf {\f1 \'e6} \'bf \f1 \'e6\plain \'bf", "ż ж ż жż"),
        (r"\f2 \'83\\\'83b", "ソッ"),
        (r"\f1\dbch\af2\loch a\dbch\'93\'8c\hich\af0\'bf", "a東ż"),
        (r"\dbch\f2\'93\'8c\loch\f1 a\hich\'e6\dbch\'8b\'9e", "東aж京"),
        (r"\rtlch\af2\ltrch\'bf\'bf", "żż"),
        (r"\u1078?\u1078\'3f{\uc2\u26481\'93\'8c}{\uc0\u1078 a}\u1078?b", "жж東жaжb"),
        (r"\u-10179?\u-8704? \u-10179?", "😀 \ufffd"),
        (r"a{\*\unknown no{\footnote no}}{\pict 0a0b}{\pict\bin3 }}}}b", "ab"),
        (r'{\field{\*\fldinst HYPERLINK "x"}{\fldrslt shown}}', "shown"),
        (r"{\upr{old}{\*\ud{new}}}", "new"),
        (r"one{\footnote note\par} phrase\par next", "one phrase\n\nnote\n\nnext"),
        (r"{\headerf top}{\footer end}body{\*\annotation remark}", "body\n\ntop\n\nend\n\nremark"),
        (r"a{\shp{\*\shpinst{\sp{\sn x}}{\shptxt box}}{\shprslt box}}", "a\n\nbox"),
        (r"a {\deleted red}blue door", "a blue door\n\nred"),
    ],
)
def test_text(body, text, read):
    assert read("a.rtf", rtf(body, FONTS)).text == text


def test_the_title_is_not_text(read):
    document = read("café.rtf", rtf(r"{\info{\title Caf\'e9}{\author Someone}}body"))
    assert (document.title, document.text) == ("Café", "body")


@given(st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1))
def test_any_text_survives_as_unicode_escapes(read, text):
    units = memoryview(text.encode("utf-16")).cast("h")[1:]
    assert read("a.rtf", rtf("".join(f"\\u{unit}?" for unit in units))).text == text


def test_a_file_cut_short_gives_what_it_has_and_says_so(read_all):
    document, skipped = read_all("a.rtf", rtf("some words")[:-3])
    assert (document.text, skipped.reason) == ("some wor", "damaged")


def test_groups_that_never_close(refusal):
    assert refusal("a.rtf", rtf("{" * 20_000)).reason == "damaged"


def test_plain_text_under_this_name(read):
    assert read("a.rtf", "just words").text == "just words"
