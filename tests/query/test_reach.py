"""How far a fuzzy word and a span of recent days reach."""

import os
from datetime import date, datetime, time, timedelta

from tests.folders import ids, write_files


def test_a_fuzzy_word_reaches_as_many_edits_as_it_says(indexed):
    index = indexed({"0": "planet", "1": "plnaet", "2": "plnaes", "3": "blnaes"})
    for query, expected in {"planet~": "01", "planet~1": "01", "planet~2": "012"}.items():
        assert "".join(sorted(ids(index.search(query)))) == expected, query


def test_the_last_days_and_weeks_count_today(indexed, folder):
    ages = [0, 1, 2, 6, 7, 13, 14]
    write_files(folder, {str(age): "word" for age in ages})
    for age in ages:
        noon = datetime.combine(date.today() - timedelta(age), time(12))
        os.utime(folder / str(age), (noon.timestamp(),) * 2)
    index = indexed({})
    for span, days in {"1d": 1, "2d": 2, "7d": 7, "1w": 7, "2w": 14}.items():
        found = sorted(map(int, ids(index.search(f"modified:{span}"))))
        assert found == [age for age in ages if age < days], span
