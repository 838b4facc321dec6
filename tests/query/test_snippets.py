import pytest

FILLER = "Nothing of note is said in this line of the log.\n"


def marked_words(text, marks):
    return [text[mark.start : mark.end] for mark in marks]


def test_the_snippet_is_where_most_query_words_meet(indexed):
    text = "war war war war. " + FILLER * 30 + "It was the deadliest war of all. " + FILLER * 30
    (hit,) = indexed({"a.txt": text}).search("deadliest wars").hits
    assert marked_words(hit.snippet, hit.marks) == ["deadliest", "war"]
    assert hit.snippet.startswith("… ")
    assert len(hit.snippet) < 250


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_a_hit_deep_in_a_long_file_is_found_without_reading_it_all(indexed, encoding):
    text = "x" * 200_000 + "\n" + FILLER * 9000 + "the needle, señor\n" + FILLER * 3000
    index = indexed({"a.log": text.encode(encoding)})
    assert "the needle, señor" in index.search("needle").hits[0].snippet
    preview = index.rank("needle", "auto").preview(0)
    block = preview.block(preview.block_of_hit(0))
    assert marked_words(block.text, block.highlights) == ["needle"]
    assert "".join(preview.block(at).text for at in range(len(preview))) == text


def test_the_snippet_does_not_repeat_the_title(indexed):
    (hit,) = indexed({"a.md": "# Whales\n\nWhales are mammals."}).search("whale").hits
    assert (hit.title, hit.snippet) == ("Whales", "Whales are mammals.")


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("A **bold** and _slanted_ `whale` ~~song~~.", "A bold and slanted whale song."),
        ("See [the whale](https://a.example/x) ![a fin](fin.png).", "See the whale a fin."),
        ("See [this](https://a.example/whale).", "See [this](https://a.example/whale)."),
        ("> quoted\n\n- [x] feed the whale\n* rest", "quoted feed the whale rest"),
        ("| kind | size |\n| --- | ---: |\n| whale | 30 |", "kind | size whale | 30"),
        ("```python\nwhale = max_count_of * 2 * b\n```", "whale = max_count_of * 2 * b"),
    ],
)
def test_a_snippet_of_markdown_has_no_markup(indexed, source, shown):
    hits = {hit.id: hit for hit in indexed({"a.md": source, "a.txt": source}).search("whale").hits}
    assert hits["a.md"].snippet == shown
    assert marked_words(shown, hits["a.md"].marks) == ["whale"]
    assert hits["a.txt"].snippet.startswith(source[:5])


def test_a_name_is_highlighted_by_stems_and_by_parts(indexed):
    ranking = indexed({"a.txt": "tax returns of 2024 at the café"}).rank("taxes 2024 cafe", "auto")
    name = ranking.highlighted("MyTaxReturn2024 – Café taxi.pdf")
    assert marked_words(name.text, name.highlights) == ["Tax", "2024", "Café"]


@pytest.mark.parametrize(
    "name, query, marked",
    [
        ("oldPDFs.zip", "pdfs", ["PDFs"]),
        ("Q3Report.doc", "q3", ["Q3"]),
        ("RE0048213.pdf", "48213", ["48213"]),
        ("GrößeÜbersicht.ods", "ubersicht", ["Übersicht"]),
        ("taxTax.txt", "tax", ["tax", "Tax"]),
    ],
)
def test_the_part_that_finds_a_name_is_highlighted(indexed, name, query, marked):
    ranking = indexed({name: "other words"}).rank(query, "auto")
    assert ranking.total == 1
    shown = ranking.highlighted(name)
    assert marked_words(shown.text, shown.highlights) == marked


@pytest.mark.parametrize("suffix", ["markdown", "mdx", "qmd", "Rmd"])
def test_what_has_the_title_of_markdown_has_its_snippet_too(indexed, suffix):
    (hit,) = indexed({f"a.{suffix}": "# Song\n\nA **humpback** whale"}).search("whale").hits
    assert hit.title == "Song"
    assert hit.snippet.endswith("A humpback whale")


def test_the_index_stands_in_for_a_file_that_is_gone(indexed, folder):
    index = indexed({"a.txt": "Roses grow. Tulips bloom!"})
    (folder / "a.txt").unlink()
    assert index.search("tulip").hits[0].snippet == "roses grow. tulips bloom"
    preview = index.rank("tulip", "auto").preview(0)
    assert preview.block(0).highlights
    assert preview.is_out_of_reach
