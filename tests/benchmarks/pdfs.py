"""A folder of PDFs: indexing beside bare PDFium and Recoll, and a search as a whole command.

python -m tests.benchmarks.pdfs FOLDER [--rounds N]
"""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from tests.benchmarks.common import LMDESK, files_in, show, timed

QUERIES = (
    *("font encoding", "table of contents", "hyphenation patterns", "bibliography", "page layout"),
    *("math alphabet", "floating figure caption", "unicode input", "footnote", "colour model"),
)
BARE_EXTRACTION = """
import sys, pypdfium2
for path in sys.argv[1:]:
    for page in pypdfium2.PdfDocument(path):
        page.get_textpage().get_text_range()
"""


def processor_seconds(command, home):
    """Of the command and its children, with its time on the clock."""
    before = os.times()
    seconds = timed(command, home, weighs=False).seconds
    after = os.times()
    used = after.children_user + after.children_system
    return used - before.children_user - before.children_system, seconds


def show_indexing(folder, scratch, rounds, has_recoll):
    pdfs = [path for path in files_in(folder) if path.lower().endswith(".pdf")]
    commands = {
        "PDFium alone": [sys.executable, "-c", BARE_EXTRACTION, *pdfs],
        "lmdesk": [*LMDESK, "index", folder],
        "lmdesk, no OCR": [*LMDESK, "index", folder, "--ocr", "none"],
    }
    if has_recoll:
        peers = [sys.executable, "-m", "tests.benchmarks.peers"]
        commands["Recoll"] = [*peers, "Recoll", folder, scratch / "Recoll"]
    runs = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            shutil.rmtree(scratch / name, ignore_errors=True)
            (scratch / name).mkdir()
            runs[name].append(processor_seconds(command, scratch / name))
    medians = {name: list(map(median, zip(*own, strict=True))) for name, own in runs.items()}
    rows = [
        (name, f"{used:.1f} s", f"{used / medians['PDFium alone'][0]:.2f}", f"{seconds:.1f} s")
        for name, (used, seconds) in medians.items()
    ]
    title = f"Indexing {len(pdfs)} PDFs, median of {rounds}"
    show(title, [("", "processor time", "ratio", "time"), *rows])


def show_searching(folder, scratch, has_recoll):
    commands = {"lmdesk search": [*LMDESK, "search", folder]}
    if has_recoll:
        recollq = ["recollq", "-c", scratch / "Recoll", "-A"]
        commands |= {"recollq -A": recollq, "recollq -A -n 10": [*recollq, "-n", "10"]}
    commands["Python with numpy"] = [sys.executable, "-c", "import numpy"]
    times = {name: [] for name in commands}
    for query in QUERIES * 2:
        for name, command in commands.items():
            times[name].append(timed([*command, query], scratch / "lmdesk", weighs=False).seconds)
    ours = median(times["lmdesk search"])
    rows = [
        (name, f"{median(own):.3f} s", f"{ours / median(own):.2f}") for name, own in times.items()
    ]
    show(f"A whole command, median of {2 * len(QUERIES)}", [("", "time", "lmdesk / it"), *rows])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=lambda text: Path(text).resolve())
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if not (has_recoll := bool(shutil.which("recollq"))):
        print("Recoll is left out, because it is not installed.")
    with tempfile.TemporaryDirectory() as directory:
        show_indexing(options.folder, Path(directory), options.rounds, has_recoll)
        show_searching(options.folder, Path(directory), has_recoll)
