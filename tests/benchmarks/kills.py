"""Kills an indexer, a migration and a writer of labels at random moments, and looks for loss.

python -m tests.benchmarks.kills [KILLS] [SEED]

It needs ``fork``. The seed fixes the work and the delays; where a delay ends is up to the machine.
A round whose victim ends before the signal comes is checked too, but does not count as a kill.
"""

import os
import random
import select
import shutil
import signal
import sys
import tempfile
import time
import traceback
from collections import Counter
from contextlib import closing
from itertools import count
from pathlib import Path

from lmdesk.app import indexing, user_data
from lmdesk.indexing import planning
from lmdesk.store import backups, user_file
from tests.benchmarks.common import show
from tests.engine import OpenIndex
from tests.folders import random_text, scores, write_files
from tests.store.test_formats_on_disk import FIXTURES, restore


class Scenario:
    """``work`` runs in the victim, and calls ``acknowledge`` when it is told of a success."""

    def __init__(self, directory, rng):
        self.rng, self.folder, self.home = rng, directory / "folder", directory / "home"
        self.folder.mkdir(parents=True)
        self.home.mkdir()
        self.use_home(self.home)

    @staticmethod
    def use_home(home):
        os.environ["LMDESK_HOME"] = str(home)

    def prepare(self):
        pass

    def fresh(self, **options):
        with tempfile.TemporaryDirectory() as home:
            self.use_home(home)
            with OpenIndex(self.folder, **options) as index:
                index.update()
                found = answers(index)
        self.use_home(self.home)
        return found


def answers(index):
    ranked = [scores(index, "w0 w3 w9 deadliest war", model) for model in ("auto", "dirichlet")]
    return index.ids(), index.status().skipped, ranked


def check_update(index, fresh):
    assert index.check() == [], "the index is damaged"
    assert not index.update().repaired, "the update had to repair it"
    assert answers(index) == fresh, "the update differs from a fresh index"


class Indexer(Scenario):
    """One folder lives through every round: its files are added, edited, moved and deleted."""

    def __init__(self, directory, rng):
        super().__init__(directory, rng)
        self.serial, self.tokens, self.labels = count(), {}, {}
        for _ in range(30):
            self.write(self.new_name())
        self.labels = {name: self.tokens[name] for name in list(self.tokens)[:8]}
        with OpenIndex(self.folder) as index:
            index.update()
            index.user.set_labels(self.labels)

    def new_name(self):
        return f"{self.rng.choice('abc')}/n{next(self.serial)}.txt"

    def write(self, name):
        self.tokens[name] = f"t{next(self.serial)}"
        write_files(self.folder, {name: f"{self.tokens[name]} {random_text(self.rng)}"})

    def prepare(self):
        rng, before = self.rng, dict(self.tokens)
        for name in rng.sample(sorted(self.tokens.keys() - self.labels.keys()), 3):
            (self.folder / name).unlink()
            del self.tokens[name]
        names = rng.sample(sorted(self.tokens), 5)
        for name in names[:2]:
            os.renames(self.folder / name, self.folder / (new := self.new_name()))
            self.tokens[new] = self.tokens.pop(name)
            if name in self.labels:
                self.labels[new] = self.labels.pop(name)
        for name in [*names[2:], *(self.new_name() for _ in range(3))]:
            self.write(name)
        self.how = {"rebuild": rng.random() < 0.1, "purge": rng.random() < 0.3}
        self.untouched = set() if self.how["rebuild"] else before.items() & self.tokens.items()

    def work(self, acknowledge):
        # A commit for every two or three files, and so merges too.
        planning._LARGEST_BATCH = 5000
        with OpenIndex(self.folder) as index:
            indexing.update(index.workspace, lambda now: acknowledge(now.searchable), **self.how)

    def check(self, acknowledged):
        with OpenIndex(self.folder) as index:
            current = set(scores(index, " ".join(self.tokens.values()), "bm25"))
            untouched = {name for name, _ in self.untouched}
            assert untouched <= current, "a file that did not change is lost"
            assert len(current - untouched) >= acknowledged, "a searchable file is lost"
            assert sorted(index.user.labels().values()) == sorted(self.labels.values())
            check_update(index, self.fresh())
            assert index.user.labels() == self.labels, "a label did not follow its file"


class Migration(Scenario):
    """Each round starts from the store of the first release, and migrates both its databases."""

    def prepare(self):
        shutil.rmtree(self.home)
        self.home.mkdir()
        self.expected = restore(FIXTURES / "1", self.folder, self.home)["readings"]
        # Reading these again would start worker processes, and make each round many times longer.
        for name in ("in.mbox", "a/paper.pdf"):
            (self.folder / name).unlink()

    def work(self, acknowledge):
        with OpenIndex(self.folder) as index:
            index.ids()
            index.user.set_labels({"long.txt": "new"})
            acknowledge(1)

    def check(self, acknowledged):
        expected = self.expected
        with OpenIndex(self.folder) as index:
            user, status = index.user, index.status()
            assert index.ids() == expected["ids"], "a document is lost"
            allowed = [expected["labels"], expected["labels"] | {"long.txt": "new"}]
            assert user.labels() in allowed[acknowledged:], "a label is lost"
            found = user.all_judgments(), user.history(), user.opens(), user.entries("search")
            kinds = ("judgments", "history", "opens", "saved searches")
            assert found == tuple(expected[kind] for kind in kinds), "the user's data has changed"
            options = {key: getattr(status, key) for key in ("stem", "stopwords", "exclude")}
            check_update(index, self.fresh(**options))


class LabelWriter(Scenario):
    """Each write labels several files at once, and is followed by an automatic copy."""

    WRITES = 12

    def __init__(self, directory, rng):
        super().__init__(directory, rng)
        write_files(self.folder, {f"{at}.txt": random_text(rng) for at in range(20)})
        self.answers, self.stored = self.fresh(), {}
        with OpenIndex(self.folder) as index:
            index.update()

    def prepare(self):
        rng = self.rng
        self.writes = [
            # Long labels make a write span several of the database's pages.
            {
                f"{at}.txt": rng.choice([None, rng.randbytes(900).hex()])
                for at in range(first, 20, 4)
            }
            for first in rng.choices(range(4), k=self.WRITES)
        ]

    def work(self, acknowledge):
        user_file._SECONDS_BETWEEN_COPIES = 0
        with OpenIndex(self.folder) as index:
            for done, labels in enumerate(self.writes, start=1):
                index.user.set_labels(labels)
                acknowledge(done)

    def check(self, acknowledged):
        states = [self.stored]
        for labels in self.writes:
            states.append({id_: one for id_, one in (states[-1] | labels).items() if one})
        with OpenIndex(self.folder) as index:
            self.stored = index.user.labels()
            allowed = states[acknowledged : acknowledged + 2]
            assert self.stored in allowed, "a write is lost, or half done"
            check_update(index, self.answers)
        for copy in self.home.glob("backups/user-*"):
            with closing(backups.open_copy(copy)) as db:
                db.verify()


def run_victim(work, delay):
    """Gives whether it was killed, the most that it acknowledged, and for how long it ran."""
    reading, writing = os.pipe()
    if (pid := os.fork()) == 0:
        try:
            os.write(writing, bytes([0]))
            work(lambda done: os.write(writing, bytes([done])))
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    os.close(writing)
    heard = part = os.read(reading, 1)
    started = time.monotonic()
    while part and (left := started + delay - time.monotonic()) > 0:
        if select.select([reading], [], [], left)[0]:
            heard += (part := os.read(reading, 4096))
    if part:
        os.kill(pid, signal.SIGKILL)
    _, status = os.waitpid(pid, 0)
    seconds = time.monotonic() - started
    with open(reading, "rb") as rest:
        heard += rest.read()
    assert os.WIFSIGNALED(status) or status == 0, "the victim failed by itself"
    return os.WIFSIGNALED(status), max(heard), seconds


def torment(scenario, kills, rng):
    """The delays are spread over the time that the work took when it last ran to its end."""
    tally, span = Counter(), None
    while tally["kills"] < kills:
        scenario.prepare()
        # Now and then it is left to finish, which measures the work again.
        delay = 600 if span is None or tally["rounds"] % 25 == 0 else span * rng.random()
        was_killed, acknowledged, seconds = run_victim(scenario.work, delay)
        span = span if was_killed else seconds
        tally.update(rounds=1, kills=was_killed, acknowledged=was_killed and acknowledged > 0)
        tally["in a commit"] += was_killed and (scenario.home / "user.sqlite-journal").exists()
        try:
            scenario.check(acknowledged)
        except Exception:
            traceback.print_exc()
            tally["losses"] += 1
            break
    return tally


def fail(message):
    raise AssertionError(message)


def main(kills=1000, seed=1):
    shares = {Migration: kills * 3 // 10, LabelWriter: kills * 3 // 10}
    shares = {Indexer: kills - sum(shares.values())} | shares
    rows, total = [], Counter()
    keys = ("kills", "acknowledged", "in a commit", "losses")
    # Falling back on a copy would hide damage.
    with tempfile.TemporaryDirectory() as scratch, user_data.policy(warn=fail):
        for kind, share in shares.items():
            scenario = kind(Path(scratch, kind.__name__).resolve(), random.Random(seed))
            total += (tally := torment(scenario, share, random.Random(seed)))
            rows.append((kind.__name__, *(str(tally[key]) for key in keys)))
    heads = ("", "kills", "after an acknowledgement", "in a commit of the user's data", "losses")
    show(f"Seed {seed}", [heads, *rows, ("In all", *(str(total[key]) for key in keys))])
    return 1 if total["losses"] else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
