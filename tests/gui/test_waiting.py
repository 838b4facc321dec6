"""What the window says, and does not say, while work goes on in the background."""

import threading
import time
from types import SimpleNamespace

import pytest

from lmdesk.app import indexing
from lmdesk.gui.session import cache_builder, indexer
from lmdesk.gui.session.indexer import Freshness
from lmdesk.indexing import batch
from lmdesk.indexing.progress import Progress
from tests.evaluation.judged import random_collection
from tests.folders import WARS, write_files


@pytest.fixture
def gate():
    gate = threading.Event()
    yield gate
    gate.set()


def test_evaluate_waits_for_the_first_indexing(user, folder, gate, monkeypatch):
    update = indexing._run
    monkeypatch.setattr(indexing, "_run", lambda *args: gate.wait(30) and update(*args))
    write_files(folder, random_collection(0, documents=20, queries=1)[0])
    user.window.open_folder(str(folder))
    tab = user.window.tabs.go_to("Evaluate")
    tab.start.click()
    user.wait(lambda: not user.session.is_busy)
    said = tab.remarks.text(), user.window.banner.isVisible()
    gate.set()
    assert said == ("The folder is still being read. This starts when that is done.", False)
    user.wait(lambda: tab.evaluation)


def test_a_cancelled_model_does_not_claim_to_be_getting_ready(user, gate, monkeypatch):
    build = cache_builder.build_cache

    def slow_build(workspace, recipe, report):
        while not gate.wait(0.01):
            report(recipe.kind.activity, 0.5)
        build(workspace, recipe, report)

    monkeypatch.setattr(cache_builder, "build_cache", slow_build)
    user.open(WARS)
    user.search.picker.select("lsi")
    user.window.search_box.setText("war")
    bar, placeholder = user.window.status_bar, user.search.placeholder
    user.wait(lambda: placeholder.title.text() == "Getting this model ready")
    user.wait(bar.building.isVisible)
    bar.building.cancel.click()
    assert placeholder.title.text() == "This model is not ready"
    assert bar.resume.text() in placeholder.advice.text()
    compare = user.window.tabs.go_to("Compare")
    compare.show_models(["jm", "lsi"])
    user.wait(lambda: compare.compared and compare.compared.waiting)
    assert "stopped" in compare.compared.waiting[1]
    gate.set()
    bar.resume.click()
    user.wait(lambda: compare.compared and not compare.compared.waiting)


def test_upkeep_after_a_save_shows_no_progress(user, folder, qtbot, gate, monkeypatch):
    user.open(WARS)
    user.type("fresh")
    update, states = indexing._run, []

    def with_slow_upkeep(workspace, request):
        report = update(workspace, request)
        while not gate.wait(0.01):
            request.progress(Progress("finishing"))
        return report

    monkeypatch.setattr(indexing, "_run", with_slow_upkeep)
    watched = user.session.indexing
    watched.status_changed.connect(lambda: states.append(watched.freshness))
    write_files(folder, {"fresh.txt": "a fresh war"})
    user.wait(lambda: user.ids == ["fresh.txt"])
    qtbot.wait(indexer._NOTICEABLE_MS + 200)
    is_shown = user.window.status_bar.indexing.isVisible()
    gate.set()
    assert not is_shown
    assert Freshness.INDEXING not in states


def test_a_folder_of_films_is_not_called_empty(user):
    user.open({"holiday.mp4": bytes(range(256))})
    user.type("zebra")
    assert user.search.placeholder.title.text().startswith("No hits")


def test_rebuilding_outdated_tables_shows_no_progress(user, folder, qtbot):
    user.open(WARS)
    job, bar, shown = user.session.indexing.caches.job, user.window.status_bar.building, []
    job.progressed.connect(lambda: shown.append(bar.isVisible()))
    user.type("war")
    user.wait(lambda: any(shown))
    # Each pause in the typing may ask for one more table.
    for _ in range(3):
        qtbot.wait(300)
        user.settle()
    shown.clear()
    with qtbot.waitSignal(user.session.indexing.caches.built, timeout=30_000):
        write_files(folder, {"fresh.txt": "a fresh war"})
    assert not any(shown)


def test_a_first_indexing_is_searchable_early_and_cancel_keeps_that(user, folder, monkeypatch):
    """All the files are in one batch, and reading the fourth takes until Cancel is pressed."""
    read, clock, cancelled = batch._read, [0], threading.Event()

    def slow_read(folder, file, *more):
        clock[0] += 10
        if file.path == "3.txt":
            cancelled.wait(5)
        return read(folder, file, *more)

    monkeypatch.setattr(batch, "_read", slow_read)
    monkeypatch.setattr(batch, "time", SimpleNamespace(time=lambda: time.time() + clock[0]), False)
    write_files(folder, {f"{at}.txt": f"word {at}" for at in range(20)})
    user.window.open_folder(str(folder))
    user.window.search_box.setText("word")
    user.wait(lambda: user.ids)
    threading.Timer(0.1, cancelled.set).start()
    user.window.status_bar.indexing.cancel.click()
    user.settle()
    assert user.session.indexing.freshness is Freshness.PAUSED
    assert 0 < user.session.indexing.total.documents < 20


def test_on_battery_large_tables_wait_until_they_are_resumed(user, qtbot, monkeypatch, plugged_in):
    user.open(WARS)
    monkeypatch.setattr("lmdesk.indexing.maintenance.IN_PROCESS_WORDS", 0)
    plugged_in[0] = False
    bar, caches = user.window.status_bar, user.session.indexing.caches
    user.type("war")
    user.wait(lambda: "waits for mains power" in bar.summary.text())
    assert not caches.job.is_busy
    with qtbot.waitSignal(caches.built, timeout=30_000):
        bar.resume.click()
    assert "mains" not in bar.summary.text()
