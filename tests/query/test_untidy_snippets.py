import pytest

from tests.folders import write_files


def marked(hit):
    return [hit.snippet[mark.start : mark.end] for mark in hit.marks]


@pytest.mark.parametrize(
    "rule", ["=" * 79, "-" * 79, "+---+----+", "***", "##"], ids=lambda rule: rule[:4]
)
def test_rules_and_borders_are_left_out(indexed, rule):
    (hit,) = indexed({"a.log": f"totals {rule} apples {rule} well-kept"}).search("apple").hits
    assert (hit.snippet, marked(hit)) == ("totals apples well-kept", ["apples"])


def test_a_file_that_lost_the_word_since_indexing_shows_what_was_indexed(indexed, folder):
    index = indexed({"a.txt": "Tulips bloom in April"})
    write_files(folder, {"a.txt": "Something else entirely"})
    (hit,) = index.search("tulip").hits
    assert (hit.snippet, marked(hit)) == ("tulips bloom in april", ["tulips"])
