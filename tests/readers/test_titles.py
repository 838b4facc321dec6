import pytest

from tests.readers import builders as build


@pytest.mark.parametrize(
    ("name", "text", "title"),
    [
        ("a.md", "# Bees #\n\nText", "Bees"),
        ("a.md", "<!-- a\nb -->\n[![ci](x)](y)\n\n# [Learn C#](z) **now**\n", "Learn C# now"),
        ("a.md", "---\ntags: [a]\n---\n\n# Bees\n", "Bees"),
        ("a.rst", ".. a licence\n   goes on\n\n.. _label:\n\n====\nBees\n====\n", "Bees"),
        ("README", "\nBees\n----\nText", "Bees"),
        ("a.adoc", "// note\n= Bees\n", "Bees"),
        ("a.md", "Some prose.\n\n## Installing\n", ""),
        ("a.md", "```sh\n# fetch it\n```\n", ""),
        ("a.txt", "Some prose.\n\nWarranty\n========\n", ""),
        ("a.txt", "DISCLAIMER\n==========\nNone is given.", ""),
        ("a.yaml", "%YAML 1.2\n---\nkey: value\n", ""),
        ("config", "%YAML 1.2\n---\nkey: value\n", ""),
        ("a.yml", "---\ntitle: A field\n---\n", ""),
        ("a.py", "import this\n###########\n", ""),
    ],
)
def test_a_heading_is_a_title_only_at_the_top_of_prose(name, text, title, read):
    assert read(name, text).title == title


@pytest.mark.parametrize(
    ("matter", "title", "aliases"),
    [
        ("aliases: [bike toolkit, 'Pat''s, too']", "", ("bike toolkit", "Pat's, too")),
        ('Title: "A \\"b\\": c" # why\nalias: shed', 'A "b": c', ("shed",)),
        ('aliases:\n  - one, two\n  - "3"\ntags:\n  - no', "", ("one, two", "3")),
        ("aliases:\n- one\n- /old/address/\ntitle: >-\n  Two\n  lines", "Two lines", ("one",)),
        ('title = "Hugo"\naliases = [\n  "a",\n  "b",\n]', "Hugo", ("a", "b")),
        ("title: {{title}}\naliases: []\nseo:\n  title: no", "", ()),
    ],
)
@pytest.mark.parametrize("fence", ["---", "+++"])
def test_front_matter(matter, title, aliases, fence, read):
    document = read("a.md", f"{fence}\r\n{matter}\r\n{fence}\r\nSpanners.")
    assert (document.title, document.aliases) == (title, aliases)


@pytest.mark.parametrize(
    ("title", "is_kept"),
    [("The Lease of Flat 2", True), ("契約", True), ("Minutes of the Board", False)],
)
def test_a_title_among_the_properties_needs_the_support_of_the_text(title, is_kept, read):
    text = "Lease of the flat at number 2 賃貸契約書"
    for name, content in {
        "a.docx": build.docx(build.paragraph(text), title=title),
        "a.odt": build.opendocument("text", f"<text:p>{text}</text:p>", title=title),
    }.items():
        assert read(name, content).title == (title if is_kept else "")
