"""The expected texts are those of ECMA-376's examples and of Excel."""

import random

import pytest

from lmdesk.readers.office.cells import packed_number
from lmdesk.readers.office.shown_numbers import shown_number


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (1250.5, "#,##0.00", "1,250.50"),
        (-1234567.891, "#,##0", "-1,234,568"),
        (1.005, "0.00", "1.01"),
        (0.631, "#.#", ".6"),
        (0.256, "0.0%", "25.6%"),
        (12_200_000, '0.0,," M"', "12.2 M"),
        (481516, "0000000000", "0000481516"),
        (5551234567, "[<=9999999]###-####;(###) ###-####", "(555) 123-4567"),
        (5551234, "[<=9999999]###-####;(###) ###-####", "555-1234"),
        (-5, '_("$"* #,##0.00_);[Red]_("$"* \\(#,##0.00\\);"-";@', "$ (5.00)"),
        (0, '0.00;(0.00);"nil"', "nil"),
        (9.5, "#,##0.00\\ [$€-407]", "9.50 €"),
        (12345.678, "0.00E+00", "1.23E+04"),
        (0.00099999, "0.0E+0", "1.0E-3"),
        (12345.678, "##0.0E+0", "12.3E+3"),
        (5.25, "# ?/?", "5 1/4"),
        (0.3, "?/16", "5/16"),
        (7.5, 'General" kg"', "7.5 kg"),
        (4006381333931, "General", "4006381333931"),
        (12.5, "@", "12.5"),
        (45063.75, "dddd, mmmm d, yyyy h:mm AM/PM", "Wednesday, May 17, 2023 6:00 PM"),
        (45063, "dd.mm.yy;@", "17.05.23"),
        (45063, "[$-407]d. mmmm yyyy", "2023-05-17"),
        (1.5, "[h]:mm", "36:00"),
        (-0.0625, "[h]:mm", "-1:30"),
        (83.45 / 86400, "mm:ss.00", "01:23.45"),
        (1e99, "d/m/yy", "1e+99"),
    ],
)
def test_a_number_as_its_cell_shows_it(value, code, shown):
    assert shown_number(float(value), code)[0] == shown


def test_the_plain_value_is_kept_only_where_the_format_hides_it():
    cases = [(481516, "0000000000"), (45063, "d-mmm"), (77, ";;;"), (1250, "#,##0.00")]
    kept = [shown_number(float(value), code)[1] for value, code in cases]
    assert kept == ["481516", "2023-05-17", "77", ""]


def test_packed_numbers():
    packed = [0x3FF00000, 0x3FF00001, 1234 << 2 | 2, 2**32 - 8 | 3]
    assert list(map(packed_number, packed)) == [1, 0.01, 1234, -0.02]


def test_grouping_agrees_with_pythons():
    chance = random.Random(1)
    for value in (chance.randrange(-(10**12), 10**12) / 100 for _ in range(300)):
        assert shown_number(value, "#,##0.00")[0] == f"{value:,.2f}"


def test_no_format_fails_on_any_number():
    chance = random.Random(2)
    pieces = [*'0#?.,%/@;"\\_*[]dmyhs 1²', "E+", "[h]", "[<0]", "General", "AM/PM", "[$-409]"]
    for _ in range(3000):
        code = "".join(chance.choices(pieces, k=chance.randrange(12)))
        value = chance.choice([0.0, -1.5, 45063.2, 1e308, -5e-324, float("nan"), float("inf")])
        assert len(shown_number(value, code)[0]) < 1000
