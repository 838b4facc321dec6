"""lmdesk beside Tantivy, SQLite FTS5, Whoosh and Recoll, on the same files and the same queries.

python -m tests.benchmarks.engines FOLDER [--rounds N]
"""

import argparse
import os
import shutil
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

import lmdesk
from tests.benchmarks.common import LMDESK, files_in, keyword_queries, show, size_of, timed
from tests.benchmarks.peers import PEERS

QUERIES, QUERIES_A_TURN = 400, 50
# Whoosh and Recoll would take the better part of an hour over more than this.
SLOW_PEERS, MOST_BYTES_FOR_THEM = ("Whoosh", "Whoosh, tuned", "Recoll"), 200_000_000


def index_all(folder, stores, rounds):
    """The engines take turns, so that a slow spell of the machine hits all of them."""
    runs = {name: [] for name in stores}
    for _ in range(rounds):
        for name, store in stores.items():
            shutil.rmtree(store, ignore_errors=True)
            store.mkdir()
            peer = [sys.executable, "-m", "tests.benchmarks.peers", name, folder, store]
            runs[name].append(
                timed([*LMDESK, "index", folder] if name == "lmdesk" else peer, store)
            )
    return runs


def median_query_times(searches, queries):
    """Each query is run once by each engine, and they take turns at a few queries each."""
    times = {name: [] for name in searches}
    for first in range(0, len(queries), QUERIES_A_TURN):
        for name, search in searches.items():
            turn = queries[first : first + QUERIES_A_TURN]
            times[name] += [seconds(partial(search, query)) for query in turn]
    return {name: median(own) for name, own in times.items()}


def show_queries(folder, stores):
    """Each model has the index open by itself, so that it gains nothing from the other's run."""
    os.environ["LMDESK_HOME"] = str(stores["lmdesk"])
    with lmdesk.Index(folder) as one, lmdesk.Index(folder) as other:
        searches = {"auto": one.search, "dirichlet": partial(other.search, model="dirichlet")}
        opening = {name: peer.open for name, peer in PEERS.items() if name in stores and peer.open}
        searches |= {name: open_(stores[name]) for name, open_ in opening.items()}
        times = median_query_times(searches, keyword_queries(folder, QUERIES))
    rows = [("", "time", "auto / it", "dirichlet / it")]
    for name in searches:
        ratios = (f"{times[model] / times[name]:.3f}" for model in ("auto", "dirichlet"))
        rows.append((name, f"{1000 * times[name]:.3f} ms", *ratios))
    show(f"Top 10, median first run of {QUERIES} queries of one to four words", rows)


def walk(folder):
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_dir(follow_symlinks=False):
                walk(entry.path)
            else:
                entry.stat(follow_symlinks=False)


def seconds(work):
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def a_tenth_of(folder, files, target):
    for path in files[::10]:
        copy = target / os.path.relpath(path, folder)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)
    return target


def main(folder, rounds, scratch):
    files = files_in(folder)
    text_bytes = sum(map(os.path.getsize, files))
    print(f"{len(files):,} files, {text_bytes / 1e6:,.0f} MB")
    names = [name for name in PEERS if name not in SLOW_PEERS or text_bytes < MOST_BYTES_FOR_THEM]
    if "Recoll" in names and not shutil.which("recollindex"):
        names.remove("Recoll")
        print("Recoll is left out, because recollindex is not installed.")
    stores = {name: scratch / name for name in ("lmdesk", *names)}
    runs = index_all(folder, stores, rounds)
    times = {name: median(run.seconds for run in runs[name]) for name in stores}
    rows = [("", "time", "lmdesk / it", "peak memory", "size", "of the text")]
    for name, store in stores.items():
        peak, size = max(run.peak_bytes for run in runs[name]), size_of(store)
        figures = (
            f"{times[name]:.2f} s",
            f"{times['lmdesk'] / times[name]:.3f}",
            f"{peak / 1e6:.0f} MB",
        )
        rows.append((name, *figures, f"{size / 1e6:.0f} MB", f"{size / text_bytes:.0%}"))
    show(f"Indexing, whole process, median of {rounds}", rows)

    show_queries(folder, stores)
    with lmdesk.Index(folder) as index:
        command = partial(timed, [*LMDESK, "index", folder], stores["lmdesk"])
        works = {"os.scandir and stat": partial(walk, folder), "Index.update": index.update}
        works["lmdesk index, whole process"] = command
        turns = [[seconds(work) for work in works.values()] for _ in range(7)]
    rescans = list(map(median, zip(*turns, strict=True)))
    rows = [
        (name, f"{one:.3f} s", f"{one / rescans[0]:.2f}")
        for name, one in zip(works, rescans, strict=True)
    ]
    show("Rescan with nothing changed, median of 7", [("", "time", "ratio"), *rows])

    tenth = a_tenth_of(folder, files, scratch / "tenth")
    runs = index_all(tenth, {"lmdesk": scratch / "store of the tenth"}, rounds)["lmdesk"]
    small = median(run.seconds for run in runs)
    print(f"\nEvery tenth file takes {small:.2f} s; all, {times['lmdesk'] / small:.1f} times that.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=lambda text: Path(text).resolve())
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as directory:
        main(options.folder, options.rounds, Path(directory))
