"""What people know from other search tools does the same here."""

import pytest

from tests.folders import ids

PICTURE = b"\xff\xd8\xff\xe0" + bytes(range(256))
FILES = {
    "Tax return.txt": "a red kite as a jpg",
    "notes.md": "the kite was red",
    "IMG_0001.JPG": PICTURE,
    "beach.jpeg": PICTURE,
    "film.mp4": bytes(range(256)),
}


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("*.jpg", ["IMG_0001.JPG"]),
        ("type:jpg", ["IMG_0001.JPG", "beach.jpeg"]),
        ("type:pictures", ["IMG_0001.JPG", "beach.jpeg"]),
        ("type:video,md", ["film.mp4", "notes.md"]),
        ("IMG_*.jpg", ["IMG_0001.JPG"]),
        ("kite -*.md", ["Tax return.txt"]),
        ("«red kite»", ["Tax return.txt"]),
        ("»red kite«", ["Tax return.txt"]),
        ("「red kite」", ["Tax return.txt"]),
        ("kite -«red kite»", ["notes.md"]),
        ("name:«tax return»", ["Tax return.txt"]),
        ("kite -*eturn", ["notes.md"]),
    ],
)
def test_it_finds(indexed, query, expected):
    results = indexed(FILES).search(query)
    assert (sorted(ids(results)), results.hints) == (expected, ())


@pytest.mark.parametrize(
    ("query", "hint"),
    [
        ("filetype:pdf", "Did you mean type:?"),
        ("modifed:2024", "Did you mean modified:?"),
        ("colour:red", "The filters are name, path"),
        ("type: pdf", "needs its value straight after the colon"),
        *(
            (plain, None)
            for plain in ("note: call", "std::vector", "https://a.example", "C:\\x", "3:16")
        ),
    ],
)
def test_what_looks_like_a_filter_gets_a_hint(indexed, query, hint):
    hints = indexed(FILES).search(query).hints
    assert hint in hints[0] if hint else hints == ()
