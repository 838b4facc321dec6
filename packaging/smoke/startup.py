"""Times the frozen window against a frozen empty one, from launch to the first painted pixel."""

import mmap
import statistics
import sys
import tempfile
import time
from pathlib import Path

from bootstrap.shell import require
from installers import product
from smoke.displays import x11_display
from smoke.program import Program, expect, wait_for

_ROUNDS = 15
_MOST_TIMES_SLOWER = 3
# One row in the middle of the screen, which is black until a window covers it.
_ROW_BYTES = 1280 * 4
_EMPTY_WINDOW = """
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([])
window = QMainWindow()
window.resize(1024, 640)
window.show()
application.exec()
"""


def main(arguments: list[str]) -> int:
    folder = Path(arguments[0]) if arguments else product.RESOURCES / "sample"
    with tempfile.TemporaryDirectory(prefix="lmdesk-") as name:
        scratch = Path(name)
        reopening = Program(product.FROZEN / "lmdesk", scratch)
        reopening.output("index", folder)
        cases: dict[str, tuple[Program, list[Path]]] = {
            "empty window": (Program(_freeze_empty_window(), scratch), []),
            "lmdesk, no folder": (Program(reopening.path, scratch), []),
            "lmdesk, indexed folder": (reopening, [folder]),
        }
        timings = _interleaved_timings(cases, scratch)
    baseline = statistics.median(timings["empty window"])
    for label, seconds in timings.items():
        median = statistics.median(seconds)
        spread = f"{min(seconds):.3f} to {max(seconds):.3f}"
        print(f"{label:24}{median:.3f} s ({spread})  {median / baseline:.2f} times")
    return int(max(map(statistics.median, timings.values())) > _MOST_TIMES_SLOWER * baseline)


def _freeze_empty_window() -> Path:
    work = product.BUILD / "empty"
    program = work / "dist/empty/empty"
    if not program.exists():
        work.mkdir(exist_ok=True)
        (work / "empty.py").write_text(_EMPTY_WINDOW)
        freeze = [sys.executable, "-m", "PyInstaller", "--log-level=ERROR", "-y", "empty.py"]
        require(freeze, cwd=work)
    return program


def _interleaved_timings(
    cases: dict[str, tuple[Program, list[Path]]], scratch: Path
) -> dict[str, list[float]]:
    timings: dict[str, list[float]] = {label: [] for label in cases}
    with x11_display("-br", "-nocursor", "-fbdir", str(scratch)) as display:
        pixels = scratch / "Xvfb_screen0"
        wait_for("the screen", lambda: pixels.exists() and pixels.stat().st_size)
        with pixels.open("rb") as file:
            screen = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        for _ in range(1 + _ROUNDS):
            for label, (program, arguments) in cases.items():
                timings[label].append(_seconds_to_paint(program, arguments, display, screen))
    # The first round only fills the caches.
    return {label: seconds[1:] for label, seconds in timings.items()}


def _seconds_to_paint(
    program: Program, arguments: list[Path], display: str, screen: mmap.mmap
) -> float:
    def is_black() -> bool:
        middle = len(screen) // 2
        return screen[middle : middle + _ROW_BYTES] == bytes(_ROW_BYTES)

    wait_for("an empty screen", is_black)
    start = time.perf_counter()
    with program.started(*arguments, DISPLAY=display) as running:
        while is_black():
            expect(running.process.poll() is None, "The program ended without a window.")
            time.sleep(0.002)
        return time.perf_counter() - start


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
