"""Builds PDFs glyph by glyph, and scans, for what the plain builder cannot show."""

import io
import zlib

from PIL import Image, ImageDraw, ImageFont


def stream(data, keys=""):
    return f"<<{keys}/Length {len(data)}>>stream\n{data}\nendstream"


def typeset(*contents, objects=(), catalog="", page_keys="", font="", resources="", box="612 792"):
    """Pages with these contents. ``objects`` are numbered from 3; /F is Helvetica, /G ``font``."""
    first = 3 + len(objects)
    kids = " ".join(f"{first + 2 * at} 0 R" for at in range(len(contents)))
    body = [
        f"<</Type/Catalog/Pages 2 0 R{catalog}>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(contents)}>>",
        *objects,
    ]
    fonts = "/F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>" + (font and f"/G{font}")
    for content in contents:
        body += [
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {box}]/Contents {len(body) + 2} 0 R"
            f"/Resources<</Font<<{fonts}>>{resources}>>{page_keys}>>",
            stream(content),
        ]
    numbered = "".join(f"{at} 0 obj\n{one}\nendobj\n" for at, one in enumerate(body, 1))
    return f"%PDF-1.4\n{numbered}trailer<</Root 1 0 R>>\n".encode("latin-1")


def line(text, y=720, size=12, x=72):
    """What is between carets is set small and raised."""
    pieces = [
        f"/F {size * 0.6} Tf {size * 0.35} Ts ({piece}) Tj"
        if at % 2
        else f"/F {size} Tf 0 Ts ({piece}) Tj"
        for at, piece in enumerate(text.split("^"))
        if piece
    ]
    return f"BT {x} {y} Td {' '.join(pieces)} 0 Ts ET\n"


def in_any_script(*pages):
    """A page is a list of lines, and a line has its glyphs from left to right.

    A glyph is a string, which a ligature has several letters in. A space is only a gap.
    """
    glyphs = sorted({glyph for page in pages for row in page for glyph in row} - {" "})
    codes = {glyph: f"<{0x41 + at:02x}>" for at, glyph in enumerate(glyphs)}
    pairs = " ".join(f"{code} <{glyph.encode('utf-16-be').hex()}>" for glyph, code in codes.items())
    names = stream(f"begincmap {len(codes)} beginbfchar {pairs} endbfchar endcmap")
    font = (
        "<</Type/Font/Subtype/Type1/BaseFont/Courier/ToUnicode 3 0 R"
        f"/Encoding<</Differences[65{'/H' * len(codes)}]>>>>"
    )
    contents = [
        "".join(
            f"BT /G 10 Tf {72 + 6 * column} {720 - 14 * number} Td {codes[glyph]} Tj ET\n"
            for number, row in enumerate(page)
            for column, glyph in enumerate(row)
            if glyph != " "
        )
        for page in pages
    ]
    return typeset(*contents, objects=[names], font=font)


def garbled(text):
    """Shows the text, but its font calls each letter by the one that is 29 codes before it."""
    pairs = " ".join(f"<{code:02x}> <{code - 29:04x}>" for code in range(33, 127))
    names = stream(f"begincmap 94 beginbfchar {pairs} endbfchar endcmap")
    font = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/ToUnicode 3 0 R>>"
    content = f"BT /G 12 Tf 10 20 Td ({text}) Tj ET"
    return typeset(content, objects=[names], font=font, box="330 50")


def with_files(files, page="Cover"):
    objects = [stream(content.decode("latin-1")) for content in files.values()]
    names = "".join(
        f"({name})<</Type/Filespec/F({name})/EF<</F {3 + at} 0 R>>>>"
        for at, name in enumerate(files)
    )
    return typeset(
        line(page), objects=objects, catalog=f"/Names<</EmbeddedFiles<</Names[{names}]>>>>"
    )


def picture(text, size=(640, 160), points=30):
    """Black text on white, from (20, 20)."""
    page = Image.new("L", size, 255)
    font = ImageFont.load_default(points)
    ImageDraw.Draw(page).multiline_text((20, 20), text, 0, font, spacing=points // 2)
    return page


def saved(kind, *pages, **options):
    buffer = io.BytesIO()
    if pages[1:]:
        options |= {"save_all": True, "append_images": pages[1:]}
    pages[0].save(buffer, kind, **options)
    return buffer.getvalue()


def scan(*pages, over="", page_keys=""):
    """A page is a grey picture at 200 dpi, all of one size, or else content. ``over`` is added."""
    pictures = [page for page in pages if not isinstance(page, str)]
    width, height = (side * 72 / 200 for side in pictures[0].size)
    keys = "/Subtype/Image/Width {}/Height {}/ColorSpace/DeviceGray/BitsPerComponent 8"
    objects = [
        stream(
            zlib.compress(one.tobytes()).decode("latin-1"),
            keys.format(*one.size) + "/Filter/FlateDecode",
        )
        for one in pictures
    ]
    numbers = iter(range(len(pictures)))
    contents = [
        page
        if isinstance(page, str)
        else f"q {width} 0 0 {height} 0 0 cm /I{next(numbers)} Do Q {over}"
        for page in pages
    ]
    names = "".join(f"/I{at} {3 + at} 0 R" for at in range(len(pictures)))
    return typeset(
        *contents,
        objects=objects,
        resources=f"/XObject<<{names}>>",
        box=f"{width} {height}",
        page_keys=page_keys,
    )
