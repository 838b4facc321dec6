"""How cost grows with the input, and how fresh a watched folder is. It makes its own files.

python -m tests.benchmarks.growth FOLDER [PART...]

The parts are large-files, limits, from-disk, many-files, pictures, updates and watching. FOLDER
lends its words, is itself indexed by ``from-disk``, and is copied for the last two. ``limits``
and ``from-disk`` need Linux.
"""

import gzip
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

import psutil

import lmdesk
from tests.benchmarks.common import (
    LMDESK,
    environment,
    files_in,
    keyword_queries,
    show,
    size_of,
    timed,
)
from tests.benchmarks.engines import median_query_times, seconds, walk
from tests.readers import builders

MEMORY_CAP = 1 << 30
SMALL_FILES, PICTURES = 1_000_000, 200_000


def lines_of(folder):
    texts = (Path(path).read_text(errors="ignore") for path in files_in(folder)[:4000])
    return [line for text in texts for line in text.splitlines() if len(line) > 20]


def write_text(path, lines, size):
    rng = random.Random(size)
    with open(path, "w") as file:
        while file.tell() < size:
            file.write("\n".join(rng.choices(lines, k=1000)) + "\n")


def large_files(folder, scratch):
    lines, rows = lines_of(folder), [("", "time", "peak memory")]
    for megabytes in (20, 200):
        (one := scratch / f"{megabytes}").mkdir()
        write_text(one / "large.log", lines, megabytes * 10**6)
        run = timed([*LMDESK, "index", one], scratch / "home")
        rows.append((f"{megabytes} MB", f"{run.seconds:.1f} s", f"{run.peak_bytes / 1e6:.0f} MB"))
    show("One text file, whole process", rows)


def limits(folder, scratch):
    import resource

    line = b"the same line again and again\n"
    samples = {
        "300 MB of text": ("a.log", lambda: line * 10**7),
        "gzip that unpacks to 3 GB": ("a.txt.gz", lambda: gzip.compress(line * 10**6) * 100),
        "DOCX that unpacks to 300 MB": (
            "a.docx",
            lambda: builders.docx(builders.paragraph("word " * 6 * 10**7)),
        ),
    }
    rows = [("", "reason", "time")]
    for label, (name, content) in samples.items():
        (one := scratch / label).mkdir()
        (one / name).write_bytes(content())
        started = time.perf_counter()
        done = subprocess.run(
            [*LMDESK, "index", one, "--json"],
            env=environment(scratch / "home"),
            stdout=subprocess.PIPE,
            check=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP)),
        )
        (skipped,) = json.loads(done.stdout)["skipped"]
        rows.append((label, skipped["reason"], f"{time.perf_counter() - started:.1f} s"))
    show("Past the limit, with 1 GiB of address space for each process", rows)


def from_disk(folder, scratch):
    """Each turn has the system drop the files from memory, and then indexes them twice."""
    times = {"from the disk": [], "from memory": []}
    for turn in range(3):
        for path in files_in(folder):
            with open(path, "rb") as file:
                os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        for name, own in times.items():
            own.append(timed([*LMDESK, "index", folder], scratch / f"{name} {turn}").seconds)
    rows = [(name, f"{median(own):.1f} s") for name, own in times.items()]
    show("Indexing, whole process, median of 3", [("", "time"), *rows])


def write_small_files(root, lines, count):
    rng = random.Random(1)
    for at in range(count):
        if at % 500 == 0:
            (directory := root / str(at // 500)).mkdir(parents=True)
        (directory / f"{at}.txt").write_text("\n".join(rng.choices(lines, k=8)))


def show_small_files(root, home, queries):
    run = timed([*LMDESK, "index", root], home)
    os.environ["LMDESK_HOME"] = str(home)
    with lmdesk.Index(root) as index:
        query = median_query_times({"": index.search}, queries)[""]
        sizes = [f"{size / 1e6:.0f} MB" for size in (run.peak_bytes, size_of(home))]
        rescan, count = f"{seconds(index.update):.1f} s", index.status().documents
    heading = ("indexing", "peak memory", "index", "rescan", "median query")
    row = (f"{run.seconds:.0f} s", *sizes, rescan, f"{1000 * query:.2f} ms")
    show(f"{count:,} files of eight lines", [heading, row])


def many_files(folder, scratch):
    write_small_files(scratch / "many", lines_of(folder), SMALL_FILES)
    show_small_files(scratch / "many", scratch / "home", keyword_queries(folder, 200))


def pictures(folder, scratch):
    """Each has a photo's size, but only its first bytes take room on the disk."""
    for at in range(PICTURES):
        if at % 400 == 0:
            (album := scratch / "pictures" / str(2000 + at // 8000) / f"Trip {at}").mkdir(
                parents=True
            )
        with open(album / f"IMG_{at:06}.jpg", "wb") as file:
            file.write(b"\xff\xd8\xff\xe0\0\x10JFIF\0")
            file.truncate(3_000_000 + at)
    walks, runs = [], []
    for turn in range(3):
        walks.append(seconds(partial(walk, scratch / "pictures")))
        runs.append(timed([*LMDESK, "index", scratch / "pictures"], home := scratch / str(turn)))
    bare, whole = median(walks), median(run.seconds for run in runs)
    sizes = (
        f"{size / 1e6:.0f} MB" for size in (max(run.peak_bytes for run in runs), size_of(home))
    )
    row = (f"{whole:.1f} s", f"{bare:.2f} s", f"{whole / bare:.1f}", *sizes)
    heading = ("indexing", "os.scandir and stat", "ratio", "peak memory", "index")
    show(f"{PICTURES:,} pictures by name, whole process, median of 3", [heading, row])


def updates(folder, scratch):
    copy = shutil.copytree(folder, scratch / "updated")
    os.environ["LMDESK_HOME"] = str(scratch / "home of updates")
    rng, files, queries = random.Random(1), files_in(copy), keyword_queries(copy, 200)
    rows, times = [("after", "median query", "index", "segments")], []
    with lmdesk.Index(copy) as index:
        index.update()
        for count in (0, 500, 1000):
            while len(times) < count:
                with open(rng.choice(files), "a") as file:
                    file.write(f"\nchange {len(times)}")
                times.append(seconds(index.update))
            query, status = median_query_times({"": index.search}, queries)[""], index.status()
            rows.append(
                (
                    f"{count:,}",
                    f"{1000 * query:.2f} ms",
                    f"{status.size / 1e6:.1f} MB",
                    str(status.segments),
                )
            )
    show(f"Single-file updates, of {median(times):.2f} s each with their rescan", rows)


def watching(folder, scratch):
    copy, home = (
        shutil.copytree(folder, scratch / "watched", symlinks=True),
        scratch / "home of watching",
    )
    os.environ["LMDESK_HOME"] = str(home)
    command = [*LMDESK, "index", copy, "--watch"]
    quiet = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with (
        subprocess.Popen(command, env=environment(home), **quiet) as process,
        lmdesk.Index(copy) as index,
    ):
        process.stdout.readline()

        def until_found(word, files):
            for name, content in files.items():
                (copy / name).write_bytes(content)
            started = time.perf_counter()
            while index.search(word, "bm25").total < len(files):
                time.sleep(0.02)
            return time.perf_counter() - started

        texts = [until_found(f"fresh{at}", {"new.txt": b"fresh%d" % at}) for at in range(10)]
        pdfs = [
            until_found(f"paper{at}", {"new.pdf": builders.pdf(f"paper{at}")}) for at in range(10)
        ]
        burst = until_found(
            "burstword", {f"burst {at}.txt": b"burstword %d" % at for at in range(5000)}
        )
        time.sleep(45)
        watcher = psutil.Process(process.pid)
        before = sum(watcher.cpu_times()[:4])
        time.sleep(20)
        idle = sum(watcher.cpu_times()[:4]) - before
        process.terminate()
    rows = [
        (name, f"{median(one):.2f} s", f"{max(one):.2f} s")
        for name, one in (("text", texts), ("PDF", pdfs))
    ]
    show("From saving to found, 10 times", [("", "median", "longest"), *rows])
    print(f"5,000 files at once were found {burst:.1f} s after the last was saved.")
    print(f"Idle for 20 s, it used {idle:.2f} s of processor time.")


PARTS = {
    one.__name__.replace("_", "-"): one
    for one in (large_files, limits, from_disk, many_files, pictures, updates, watching)
}

if __name__ == "__main__":
    for part in sys.argv[2:] or PARTS:
        with tempfile.TemporaryDirectory() as directory:
            PARTS[part](Path(sys.argv[1]).resolve(), Path(directory).resolve())
