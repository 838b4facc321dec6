"""What the benchmarks share: files, seeded queries, timed processes and tables."""

import os
import random
import re
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from lmdesk.cli.terminal import columns
from lmdesk.text.languages import stop_words

CHECKOUT = Path(__file__).resolve().parents[2]
LMDESK = [sys.executable, "-m", "lmdesk"]


def files_in(folder):
    """Regular files that are not hidden, in order."""
    found = []
    for directory, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        paths = (os.path.join(directory, name) for name in names if not name.startswith("."))
        found += [path for path in paths if not os.path.islink(path)]
    return sorted(found)


def word_runs(folder, count, seed=1):
    """Runs of 30 words from random files, so that a word is drawn as often as it is used."""
    rng, files, runs = random.Random(seed), files_in(folder), []
    while len(runs) < count:
        with open(rng.choice(files), errors="ignore") as file:
            words = re.findall(r"[a-z0-9]+", file.read(200_000).lower())
        if len(words) >= 30:
            start = rng.randrange(len(words) - 29)
            run = words[start : start + 30]
            if len(content_words(run)) >= 4:
                runs.append(run)
    return runs


def content_words(run):
    stops = stop_words("english")
    return sorted({word for word in run if len(word) > 2 and word.isalpha() and word not in stops})


def keyword_queries(folder, count):
    """One to four words each, in equal shares."""
    rng = random.Random(2)
    runs = enumerate(word_runs(folder, count))
    return [" ".join(rng.sample(content_words(run), 1 + at % 4)) for at, run in runs]


class Run(NamedTuple):
    seconds: float
    peak_bytes: int


def environment(home):
    """An installed lmdesk has its byte code, so none may be compiled at each start."""
    own = {"LMDESK_HOME": str(home), "PYTHONPATH": str(CHECKOUT), "PYTHONDONTWRITEBYTECODE": ""}
    return os.environ | own


def timed(command, home, *, weighs=True, given=""):
    """A whole process. If it ``weighs``, it sums its and its children's memory every 50 ms."""
    started, sums, ended = time.perf_counter(), [0], threading.Event()
    quiet = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(list(map(str, command)), env=environment(home), **quiet) as process:
        parent = psutil.Process(process.pid)

        def look():
            with suppress(psutil.Error):
                while weighs and not ended.wait(0.05):
                    if len(sums) % 5 == 1:
                        family = [parent, *parent.children(recursive=True)]
                    sums.append(sum(map(_resident, family)))

        threading.Thread(target=look).start()
        process.communicate(given.encode())
        ended.set()
    if process.returncode:
        sys.exit(f"{command} failed")
    return Run(time.perf_counter() - started, max(sums))


def _resident(process):
    try:
        return process.memory_info().rss
    except psutil.Error:
        return 0


def size_of(directory):
    return sum(path.stat().st_size for path in Path(directory).rglob("*") if path.is_file())


def percentile(values, share):
    return sorted(values)[min(len(values) - 1, int(share * len(values)))]


def show(title, rows):
    print(f"\n{title}", *columns(rows, right=range(1, len(rows[0]))), sep="\n", flush=True)
