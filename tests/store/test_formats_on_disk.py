"""What a release stored opens, whole, in every later one.

Each folder under ``formats/`` was written by ``save_fixture`` of the release whose format it is.
Never write one again. For a new format: python -m tests.store.test_formats_on_disk NAME
"""

import json
import os
import shutil
import sqlite3
import sys
import tempfile
from contextlib import closing
from itertools import chain
from pathlib import Path

import pytest

from lmdesk import StoreError
from lmdesk.app.models import save_preset
from lmdesk.gui.state.preferences import Preferences
from lmdesk.indexing.scan import scan_source
from lmdesk.locations import store_directory
from lmdesk.store import catalog
from lmdesk.store.merge import merge_segments, renumbering
from lmdesk.store.migrations import CATALOG_STEPS, USER_DATA_STEPS
from lmdesk.store.settings import Settings
from tests.engine import OpenIndex
from tests.folders import WARS, ids, scores, write_files
from tests.readers import builders

FIXTURES = Path(__file__).with_name("formats")
QUERIES = ("deadliest war", '"trade routes"', "zurich 東京 harbour", "mail*")
MODELS = ("dirichlet", "bm25", "two-stage:name_weight=0.2", "my preset")
# What the first format could not hold, each with a query that finds it and nothing else.
LATER_FILES = {
    "Briefe/Amt.txt": "Die Häuser sind nicht alt, und wir haben die Stromrechnung für das Jahr.",
    "Briefe/sunset.jpg": b"\xff\xd8\xff\xe0" + bytes(200),
    "bundle.zip": builders.zipped({"inner/recipe.txt": "quince jelly"}),
    "letter.eml": b"From: Robin <robin@example.org>\nTo: lee@example.org\n\nThe ferry is late.\n",
    "snippet.txt": "getUserName(Müller)  # co-pilot #orchard " + "again " * 300,
}
LATER_QUERIES = {
    "Haus": "Briefe/Amt.txt",
    "rechnung": "Briefe/Amt.txt",
    "sunset": "Briefe/sunset.jpg",
    "quince": "bundle.zip#inner/recipe.txt",
    "from:robin to:lee": "letter.eml",
    **dict.fromkeys(["user", "mueller", "copilot", "#orchard"], "snippet.txt"),
}


def readings(index):
    """All that a fixture must give back. An older one was asked for fewer of these."""
    status, preferences = index.status(), Preferences.load()
    return {
        "ids": index.ids(),
        "skipped": [[one.path, one.reason] for one in status.skipped],
        "settings": [status.stem, status.stopwords, list(status.exclude), status.limits["file_mb"]],
        "page": [index.search("harbour").hits[0].place, index.search("harbour").hits[0].title],
        "labels": index.user.labels(),
        "judgments": index.user.all_judgments(),
        "opens": index.user.opens(),
        "history": index.user.history(),
        "saved searches": index.user.entries("search"),
        "window": [preferences.model, preferences.log_base],
        "found": {query: ids(index.search(query)) for query in LATER_QUERIES},
        "by folder": sorted(ids(index.search("briefe"))),
    }


def all_scores(index):
    return {
        f"{query} {model}": scores(index, query, model) for query in QUERIES for model in MODELS
    }


def save_fixture(target, scratch):
    folder, home = scratch / "folder", scratch / "home"
    os.environ["LMDESK_HOME"] = str(home)
    write_files(folder, WARS | {"gone.txt": "war", "empty.txt": "", "left out.log": "war"})
    with OpenIndex(folder, exclude=["*.log"], limits={"file_mb": 9}) as index:
        index.update()
        (folder / "gone.txt").unlink()
        mails = builders.mbox(
            builders.eml("first mailing", "One"), builders.eml("war mails", "Two")
        )
        paper = builders.pdf("Cover", "A harbour at war", title="Ports")
        write_files(folder, {"in.mbox": mails, "a/paper.pdf": paper, "a/b.txt": "Zürich 東京都"})
        write_files(folder, LATER_FILES)
        index.update()
        index.user.set_labels({"garden.txt": "plants"})
        index.user.judge({"deadliest war": {"long.txt": 1, "short.txt": 0}})
        index.user.count_open("long.txt")
        index.user.remember_query("deadliest war")
        index.user.set_entry("search", "Wars", {"query": "war", "model": "jm", "all_words": False})
        index.update()
        save_preset("my preset", "jm:lambda=0.7")
        Preferences(model="jm:lambda=0.5", log_base="2").save()
        expected = {"readings": readings(index), "scores": all_scores(index)}
        assert expected["readings"]["found"] == {key: [id_] for key, id_ in LATER_QUERIES.items()}
        store = index.status().store
    shutil.copytree(store, target / "index", ignore=shutil.ignore_patterns("*.lock"))
    shutil.copytree(folder, target / "folder")
    for name in ("user.sqlite", "window.json"):
        shutil.copy(home / name, target)
    (target / "expected.json").write_text(json.dumps(expected, indent=1))


def restore(fixture, folder, home):
    """As it was stored, but for the path of its folder."""
    shutil.copytree(fixture / "folder", folder, dirs_exist_ok=True)
    shutil.copytree(fixture / "index", store_directory(folder))
    for name in ("user.sqlite", "window.json"):
        shutil.copy(fixture / name, home)
    with closing(sqlite3.connect(home / "user.sqlite")) as db, db:
        for (table,) in db.execute(
            "SELECT name FROM sqlite_master WHERE type = 'table'"
        ).fetchall():
            db.execute(
                f"UPDATE {table} SET source = ? WHERE length(source)", [str(folder).encode()]
            )
    return json.loads((fixture / "expected.json").read_text())


@pytest.mark.parametrize("fixture", sorted(FIXTURES.iterdir()), ids=lambda path: path.name)
def test_a_stored_format_opens_whole_and_updates(fixture, folder, home):
    expected = restore(fixture, folder, home)
    with OpenIndex(folder) as index:
        assert index.check() == []
        read = readings(index)
        assert {key: read[key] for key in expected["readings"]} == expected["readings"]
        for key, found in all_scores(index).items():
            assert found == pytest.approx(expected["scores"][key], abs=1e-9)
        write_files(folder, {"new.txt": "armistice"})
        assert not index.update().repaired
        assert ids(index.search("armistice")) == ["new.txt"]
        assert index.user.labels() == expected["readings"]["labels"]


def test_the_first_format_answers_at_once_and_learns_at_its_next_update(folder, home):
    expected = restore(FIXTURES / "1", folder, home)
    away = folder.rename(folder.with_name("away"))
    with closing(sqlite3.connect(store_directory(folder) / "catalog.sqlite")) as db, db:
        # As if no file had changed since, so that only the migration can have them read again.
        for file in chain.from_iterable(scan_source(away, Settings())):
            db.execute(
                "UPDATE files SET stamp = ? WHERE path = ?", [file.stamp, file.path.encode()]
            )
    news = {"empty": ["empty.txt"], "zuerich": ["a/b.txt"], "type:mail subject:two": ["in.mbox#2"]}
    with OpenIndex(folder) as index:
        for key, found in all_scores(index).items():
            assert found == pytest.approx(expected["scores"][key], abs=1e-9)
        assert ids(index.search("zurich")) == ["a/b.txt"]
        assert not any(ids(index.search(query)) for query in news)
        away.rename(folder)
        index.update()
        assert {query: ids(index.search(query)) for query in news} == news


@pytest.mark.parametrize("fixture", sorted(FIXTURES.iterdir()), ids=lambda path: path.name)
def test_a_stored_format_merges(fixture, folder, home):
    expected = restore(fixture, folder, home)
    store = store_directory(folder)
    with closing(catalog.Catalog(store)) as stored:
        group = [
            one
            for one in stored.last_commit().segments
            if one.info.words and one.info.language == "english"
        ]
        numbers = dict(zip((one.info.name for one in group), renumbering(group), strict=True))
        with stored.transaction():
            stored.replace_segments(numbers, merge_segments(store, group))
    assert len(group) > 1
    with OpenIndex(folder) as index:
        for key, found in all_scores(index).items():
            assert found == pytest.approx(expected["scores"][key], abs=1e-9)


def test_the_present_format_has_its_fixture():
    versions = set()
    for fixture in FIXTURES.iterdir():
        headers = (fixture / name for name in ("index/catalog.sqlite", "user.sqlite"))
        versions.add(tuple(int.from_bytes(path.read_bytes()[60:64]) for path in headers))
    assert (len(CATALOG_STEPS), len(USER_DATA_STEPS)) in versions


def test_a_migration_is_taken_whole_or_not_at_all(folder, home, monkeypatch):
    expected = restore(FIXTURES / "1", folder, home)

    def step(db):
        db.run("ALTER TABLE files ADD COLUMN later TEXT")
        db.run("CREATE TABLE later (a)")

    def failing_step(db):
        step(db)
        db.run("INSERT INTO meta VALUES ('id', '')")

    monkeypatch.setattr(catalog, "CATALOG_STEPS", (*CATALOG_STEPS, failing_step))
    with OpenIndex(folder) as index:
        with pytest.raises(StoreError):
            index.ids()
        monkeypatch.setattr(catalog, "CATALOG_STEPS", (*CATALOG_STEPS, step))
        assert index.ids() == expected["readings"]["ids"]
    with closing(sqlite3.connect(store_directory(folder) / "catalog.sqlite")) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (len(CATALOG_STEPS) + 1,)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        save_fixture(FIXTURES / sys.argv[1], Path(directory).resolve())
