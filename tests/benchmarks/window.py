"""The window: its start, its stalls while indexing, and the time from a query to painted hits.

python -m tests.benchmarks.window FOLDER [--home DIRECTORY] [--only MEASURE...]

It needs a display, which xvfb-run gives. It saves one file in the folder, and deletes it again.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import lmdesk
from tests.benchmarks.common import (
    LMDESK,
    content_words,
    environment,
    keyword_queries,
    percentile,
    show,
    timed,
    word_runs,
)
from tests.benchmarks.window_probes import SAVED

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
        start = rng.randint(0, 2) if len(second) > 4 else 0
        found.append(("parts", f"{first} *{second[start : start + rng.randint(3, 5)]}*"))
    found = list(dict.fromkeys(found))
    rng.shuffle(found)
    return found


def stalls(folder, home):
    _, (seen,) = probe(home, "indexing", folder, given=keyword_queries(folder, QUERIES_OF_A_KIND))
    longest = ", ".join(f"{1000 * gap:.0f}" for gap in reversed(seen["gaps"]))
    print(f"Indexing took {seen['seconds']:.0f} s, and {seen['used']:.0f} s of processor time.")
    print(f"The event loop's longest stalls: {longest} ms; {seen['over_16_ms']} were over 16 ms.")


def answers(folder, home):
    _, timings = probe(home, "typing", folder, given=queries(folder))
    rows = [("", "queries", "median", "95th percentile", "longest")]
    for kind in ("words", "phrases", "prefixes", "parts", "all"):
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


def first_use(folder, home):
    command = [sys.executable, "-m", "tests.benchmarks.window_probes", "first_use", folder]
    run = timed(command, home, given=json.dumps(keyword_queries(folder, 3)))
    print(f"\nThe first use takes {run.seconds:.0f} s and {run.peak_bytes / 1e6:.0f} MB in all.")


def saves(folder, home):
    try:
        _, (*saved, last) = probe(home, "saving", folder, given=keyword_queries(folder, 8))
    finally:
        Path(folder, SAVED).unlink(missing_ok=True)
    used = [1000 * one["save"] for one in saved]
    print(
        f"\nA save and a query: {median(used):.0f} ms of processor time, at most {max(used):.0f}."
    )
    print(f"Idle, the window uses {last['idle']:.2%} of a core.")


def saves_while_indexing(folder, _):
    """Under ``index --watch``, as seen from another process, until the first update has ended."""
    waits = []
    with tempfile.TemporaryDirectory() as home:
        os.environ["LMDESK_HOME"] = home
        command = [*LMDESK, "index", folder, "--watch"]
        watching = subprocess.Popen(command, env=environment(home), stdout=subprocess.DEVNULL)
        try:
            with lmdesk.Index(folder) as index:
                time.sleep(1)
                while index.status().updated_at is None or not waits:
                    word, started = f"saved{len(waits)}benchmark", time.perf_counter()
                    Path(folder, SAVED).write_text(word)
                    while not index.search(word, "bm25").total:
                        time.sleep(0.05)
                    waits.append(time.perf_counter() - started)
                    time.sleep(1.5)
        finally:
            watching.terminate()
            watching.wait()
            Path(folder, SAVED).unlink(missing_ok=True)
    print(f"\n{len(waits)} saves, found in {median(waits):.2f} s, at most {max(waits):.2f}.")


MEASURES = (stalls, first_use, answers, starts, saves, saves_while_indexing)

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=lambda text: str(Path(text).resolve()))
    parser.add_argument("--home", help="where to keep the index, for runs of a few measures")
    parser.add_argument("--only", nargs="+", choices=[one.__name__ for one in MEASURES])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as directory:
        for measure in MEASURES:
            if not options.only or measure.__name__ in options.only:
                measure(options.folder, options.home or directory)
