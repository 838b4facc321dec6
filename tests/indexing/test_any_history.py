"""However a folder came to be as it is, its index equals a fresh one."""

import random
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule, run_state_machine_as_test

from lmdesk.app.indexing import update
from lmdesk.store import merge
from tests.engine import OpenIndex
from tests.folders import assert_same_as_fresh, random_text, write_files

names = st.sampled_from([f"{place}w{at}.txt" for place in ("", "a/", "a/b/") for at in range(4)])
texts = st.integers(0, 50).map(lambda seed: random_text(random.Random(seed)) * bool(seed))


class History(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.root = Path(tempfile.mkdtemp()).resolve()
        self.folder = self.root / "folder"
        write_files(self.folder, {"keep.txt": "w0 w1"})
        self.index = OpenIndex(self.folder)
        self.index.update()
        self.touched = set()

    def files(self):
        return sorted(path for path in self.folder.rglob("w*.txt"))

    def touch(self, *paths):
        self.touched |= {path.relative_to(self.folder).as_posix() for path in paths}

    @rule(files=st.dictionaries(names, texts, min_size=1, max_size=4))
    def add_or_change(self, files):
        write_files(self.folder, files)
        self.touched |= set(files)

    @precondition(lambda self: self.files())
    @rule(data=st.data(), name=st.none() | names)
    def delete_or_rename(self, data, name):
        path = self.files()[data.draw(st.integers(0, len(self.files()) - 1))]
        self.touch(path)
        if name is None:
            path.unlink()
        else:
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            path.replace(self.folder / name)
            self.touched.add(name)

    @precondition(lambda self: (self.folder / "a").exists())
    @rule()
    def rename_a_folder(self):
        shutil.rmtree(self.folder / "a-z", ignore_errors=True)
        (self.folder / "a").rename(self.folder / "a-z")
        self.touched |= {"a", "a-z"}

    @rule(only_what_changed=st.booleans(), merges=st.booleans())
    def update(self, only_what_changed, merges):
        only = self.touched if only_what_changed else None
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(merge, "_FEWEST_TO_MERGE", 2 if merges else 99)
            update(self.index.workspace, None, only=only)
        self.touched = set()
        assert self.index.check() == []
        assert_same_as_fresh(self.index, queries=['w0 w3 "w1 w0" OR w2*', "w1 w7 w20"])

    @rule()
    def reopen(self):
        self.index.close()
        self.index = OpenIndex(self.folder)

    def teardown(self):
        self.index.close()
        shutil.rmtree(self.root)


def test_any_history_ends_as_a_fresh_index():
    run_state_machine_as_test(History, settings=settings(max_examples=12, stateful_step_count=22))
