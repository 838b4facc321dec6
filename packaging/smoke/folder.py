"""The folder that the smoke test searches."""

from pathlib import Path

from smoke.formats import SAMPLES

QUERY, BEST_HIT = "lighthouse keeper", "best hit.txt"
# Megabytes in all, because a small folder is indexed without worker processes.
_FILLERS, _WORDS_IN_A_FILLER = 60, 10_000
DOCUMENTS = len(SAMPLES) + _FILLERS + 2


def write_folder(folder: Path) -> Path:
    folder.mkdir()
    for sample in SAMPLES:
        (folder / sample.name).write_bytes(sample.content)
    (folder / BEST_HIT).write_text("The lighthouse keeper lit the lighthouse. The keeper slept.")
    (folder / "another hit.txt").write_text("A keeper fed the lions. " + "They ate well. " * 50)
    for number in range(_FILLERS):
        words = (f"filler{(number + at) % 997}" for at in range(_WORDS_IN_A_FILLER))
        (folder / f"filler-{number}.txt").write_text(" ".join(words))
    return folder
