"""Checks text recognition, and the files that a PDF holds."""

import io
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from smoke.program import Program, expect

# The name, Pillow's name for the format, and the word that it shows.
_PICTURES = (
    ("scan.pdf", "PDF", "kingfisher"),
    ("fax.tif", "TIFF", "nightingale"),
    ("screenshot.png", "PNG", "woodpecker"),
    ("photo.jpg", "JPEG", "sandpiper"),
    ("page.webp", "WEBP", "partridge"),
)


def recognises_scans(program: Program, folder: Path) -> None:
    scans = program.home / "scans"
    scans.mkdir()
    words = {name: word for name, _, word in _PICTURES} | {"portfolio.pdf": "pheasant"}
    for name, kind, word in _PICTURES:
        (scans / name).write_bytes(_picture(kind, word))
    (scans / "portfolio.pdf").write_bytes(_portfolio(_picture("TIFF", "pheasant")))
    report = program.json("index", scans, "--ocr", "all")
    expect(not report["skipped"], f"It skipped {report['skipped']}.")
    for name, word in words.items():
        hits = program.json("search", scans, word)["hits"]
        expect([hit["path"] for hit in hits] == [name], f"For {name} it found {hits}.")


def _portfolio(file: bytes) -> bytes:
    return (
        b"%%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R"
        b"/Names<</EmbeddedFiles<</Names[(a)<</F(in.tif)/EF<</F 4 0 R>>>>]>>>>>>endobj\n"
        b"2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]>>endobj\n"
        b"4 0 obj<</Length %d>>stream\n%s\nendstream endobj\ntrailer<</Root 1 0 R>>\n"
    ) % (len(file), file)


def _picture(kind: str, word: str) -> bytes:
    """On its side, and with so few words that the orientation data is asked too."""
    page = Image.new("L", (600, 120), 255)
    ImageDraw.Draw(page).text((30, 30), f"The {word} sings", 0, ImageFont.load_default(40))
    buffer = io.BytesIO()
    page.rotate(90, expand=True).save(buffer, kind, resolution=200, compression="tiff_lzw")
    return buffer.getvalue()
