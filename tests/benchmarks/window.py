"""The window: its start, its stalls while indexing, and the time from a query to painted hits.

python -m tests.benchmarks.window FOLDER      (needs a display; xvfb-run gives one)
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks.common import (
    content_words,
    environment,
    keyword_queries,
    percentile,
    show,
    word_runs,
)

QUERIES_OF_A_KIND = 100


def probe(home, *arguments, given=None):
    command = [sys.executable, "-m", "tests.benchmarks.window_probes", *arguments]
    started = time.time()
    done = subprocess.run(
        command,
        env=environment(home),
        input=json.dumps(given),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return started, [json.loads(line) for line in done.stdout.splitlines()]


def queries(folder):
    """Phrases are words that follow one another somewhere, so each is found and counted in full."""
    rng, runs = random.Random(3), word_runs(folder, QUERIES_OF_A_KIND, seed=4)
    found = [("words", query) for query in keyword_queries(folder, QUERIES_OF_A_KIND)]
    for run in runs:
        first, second = rng.sample(content_words(run), 2)
        found.append(("phrases", '"{}"'.format(" ".join(run[: rng.randint(2, 4)]))))
        found.append(("prefixes", f"{first} {second[: rng.randint(2, 5)]}*"))
    found = list(dict.fromkeys(found))
    rng.shuffle(found)
    return found


def stalls(folder, home, typed=()):
    _, (seen,) = probe(home, "indexing", folder, given=typed)
    longest = ", ".join(f"{1000 * gap:.0f}" for gap in reversed(seen["gaps"]))
    print(f"Indexing took {seen['seconds']:.0f} s{' with typing' * bool(typed)}.")
    print(f"The event loop's longest stalls: {longest} ms; {seen['over_16_ms']} were over 16 ms.")


def stalls_while_typing(folder, _):
    with tempfile.TemporaryDirectory() as new_home:
        stalls(folder, new_home, keyword_queries(folder, QUERIES_OF_A_KIND))


def answers(folder, home):
    _, timings = probe(home, "typing", folder, given=queries(folder))
    rows = [("", "queries", "median", "95th percentile", "longest")]
    for kind in ("words", "phrases", "prefixes", "all"):
        times = [one["seconds"] for one in timings if kind in (one["kind"], "all")]
        figures = (median(times), percentile(times, 0.95), max(times))
        rows.append((kind, str(len(times)), *(f"{1000 * one:.0f} ms" for one in figures)))
    show("From the end of the typing delay to painted hits with their snippets", rows)
    return timings


def starts(folder, home):
    moments = {"shown": "painted and taking input", "able": "able to search", "hits": "first hits"}
    times = {name: [] for name in ("an empty PySide6 window", *moments.values())}
    for _ in range(9):
        (before, (empty,)), (started, (ours,)) = probe(home, "empty"), probe(home, "start", folder)
        times["an empty PySide6 window"].append(empty["shown"] - before)
        for key, name in moments.items():
            times[name].append(ours[key] - started)
    baseline = median(times["an empty PySide6 window"])
    rows = [
        (name, f"{median(one):.3f} s", f"{median(one) / baseline:.2f}")
        for name, one in times.items()
    ]
    show("From launch, median of 9", [("", "time", "ratio"), *rows])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        for measure in (stalls, stalls_while_typing, answers, starts):
            measure(str(Path(sys.argv[1]).resolve()), directory)
