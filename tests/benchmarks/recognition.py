"""The share of a page's words that recognition finds, and the processor time that it takes.

    python -m tests.benchmarks.recognition [PDF...]

Each page is drawn at 200 dpi and compared with its own text layer. Without arguments, the pages are
the sample texts, set in three faces.
"""

import sys
import textwrap
import time
from collections import Counter
from pathlib import Path

import pypdfium2
from PIL import Image

from lmdesk.locations import resource
from lmdesk.readers.ocr.engine import engine_for
from lmdesk.readers.pdf.typesetting import BREAK, tidied
from tests.readers.inspection import words
from tests.readers.pdf_builders import typeset

DPI = 200
FACES = (("Times-Roman", 11), ("Helvetica", 10), ("Courier", 10))
LINES_ON_A_PAGE, PAGES_OF_A_FILE = 46, 2
ANGLES = (0, 90, 183, 14)


def sample_pages():
    texts = [path.read_text("utf-8") for path in sorted(resource("sample").rglob("*.md"))]
    lines = textwrap.wrap(" ".join(texts).replace("#", ""), 78)
    for at, (face, size) in enumerate(FACES):
        shown = lines[at * LINES_ON_A_PAGE :][:LINES_ON_A_PAGE]
        rows = "".join(f"<{one.encode('cp1252', 'ignore').hex()}> Tj T* " for one in shown)
        font = f"<</Type/Font/Subtype/Type1/BaseFont/{face}/Encoding/WinAnsiEncoding>>"
        content = typeset(f"BT /G {size} Tf 14 TL 72 720 Td {rows}ET", font=font)
        yield f"{face} {size}", pypdfium2.PdfDocument(content)[0]


def pages_of(paths):
    for path in paths:
        document = pypdfium2.PdfDocument(path)
        for number in range(len(document))[len(document) // 3 :][:PAGES_OF_A_FILE]:
            yield f"{Path(path).name} {number + 1}", document[number]


def counted_words(text):
    return Counter(words(tidied(text).replace(BREAK, "")))


def main(paths):
    engine = engine_for(())
    for label, page in pages_of(paths) if paths else sample_pages():
        wanted = counted_words(page.get_textpage().get_text_range())
        picture = page.render(DPI / 72, grayscale=True).to_pil()
        results = []
        for degrees in ANGLES[:1] if paths else ANGLES:
            turned = picture.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
            started = time.process_time()
            found = counted_words(engine.recognise(turned).text)
            share = (wanted & found).total() / max(1, wanted.total())
            results.append(f"{degrees}°: {share:.1%} in {time.process_time() - started:.1f} s")
        print(f"{label}, {wanted.total()} words:", "; ".join(results), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
