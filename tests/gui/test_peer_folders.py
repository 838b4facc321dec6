import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog

from lmdesk.app.folder_names import folder_names
from lmdesk.gui.frame.welcome import usual_folders
from tests.folders import write_files
from tests.gui.menus import answer, choose

FILES = {
    "Documents/tax/return.txt": "the running costs",
    "Desktop/todo.txt": "running late",
    "Downloads/plan.txt": "a running plan",
    "Downloads/broken.docx": bytes(range(256)),
}


@pytest.fixture(autouse=True)
def places(tmp_path, monkeypatch):
    """Where the system says that the usual folders are."""
    root = tmp_path.resolve() / "me"
    write_files(root, FILES)
    places = {
        QStandardPaths.DocumentsLocation: root / "Documents",
        QStandardPaths.DesktopLocation: root / "Desktop",
        QStandardPaths.DownloadLocation: root / "Downloads",
        QStandardPaths.PicturesLocation: root / "Pictures",
    }
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda place: str(places[place]))
    monkeypatch.setattr(Path, "home", lambda: root)
    return places


@pytest.fixture
def tab(user):
    user.window.welcome.start.click()
    user.type("running")
    user.wait(lambda: len(user.ids) == 3)
    return user.window.tabs.go_to("Folder")


def found(user):
    return sorted(map(user.session.short_path, user.ids))


def test_the_usual_folders_open_together_and_come_back(user, tab):
    assert user.window.windowTitle() == "Documents, Desktop, Downloads – lmdesk"
    assert user.window.folder_button.text().startswith("Documents, Desktop")
    assert found(user) == ["Desktop/todo.txt", "Documents/tax/return.txt", "Downloads/plan.txt"]
    assert user.window.status_bar.skipped.text() == "1 skipped"
    tab.folders.bar.setCurrentIndex(2)
    assert [row[0] for row in tab.skipped.table.rows] == ["broken.docx"]
    user.start()
    user.window.open_folder(user.session.preferences.recent[0])
    assert user.session.folders.names == ["Documents", "Desktop", "Downloads"]


def test_each_folder_says_how_many_of_the_skipped_files_it_has(user, tab):
    bar = tab.folders.bar
    user.wait(lambda: user.window.status_bar.skipped.text() == "1 skipped")
    assert list(map(bar.tabText, range(3))) == ["Documents", "Desktop", "Downloads (1 skipped)"]


@pytest.mark.skipif(sys.platform == "darwin", reason="There it holds the Photos library")
def test_pictures_are_offered_too(places):
    places[QStandardPaths.PicturesLocation].mkdir()
    assert usual_folders() == list(places.values())


def test_only_the_ticked_folders_are_opened(user):
    next(iter(user.window.welcome.usual.values())).click()
    user.window.welcome.start.click()
    assert user.session.folders.names == ["Desktop", "Downloads"]


def test_a_place_that_is_home_or_inside_another_is_not_offered(places):
    documents = places[QStandardPaths.DocumentsLocation]
    places[QStandardPaths.DesktopLocation] = Path.home()
    places[QStandardPaths.DownloadLocation] = documents / "tax"
    assert usual_folders() == [documents]


def test_the_first_folder_can_be_left_and_another_forgotten(user, tab):
    tab.folders.leave.click()
    user.wait(lambda: found(user) == ["Desktop/todo.txt", "Downloads/plan.txt"])
    tab.folders.bar.setCurrentIndex(1)
    tab.commands.forget.trigger()
    assert "Desktop" not in answer(user, "Forget")
    user.wait(lambda: found(user) == ["todo.txt"])


def test_an_option_changes_the_selected_folder_alone(user, tab):
    tab.folders.bar.setCurrentIndex(2)
    tab.options.exclude.setPlainText("*.txt")
    tab.options.apply.click()
    user.wait(lambda: found(user) == ["Desktop/todo.txt", "Documents/tax/return.txt"])


def stems(user):
    return [one.stem for one in user.session.indexing.statuses.values()]


def test_another_stemmer_is_asked_about_and_keeps_the_folders_together(user, tab, monkeypatch):
    tab.options.stem.setCurrentIndex(tab.options.stem.findData("german"))
    tab.options.apply.click()
    answer(user, "Cancel")
    assert stems(user) == ["auto"] * 3
    tab.options.apply.click()
    assert "“Documents”" in answer(user, "Read them again")
    write_files(Path.home(), {"Music/list.txt": "running songs"})
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(Path.home() / "Music"))
    tab.folders.add.click()
    user.wait(lambda: stems(user) == ["german", *["auto"] * 3] and len(user.ids) == 4)
    assert not user.window.language_offer.isVisible()


@pytest.mark.parametrize("is_accepted", [True, False])
def test_an_index_in_one_language_is_offered_the_switch_once(user, indexed, is_accepted):
    indexed({"a.txt": "the running costs"}, stem="english", stopwords="english").close()
    user.open({})
    offer = user.window.language_offer
    user.wait(offer.isVisible)
    (offer.button if is_accepted else offer.dismiss).click()
    user.wait(lambda: stems(user) == ["auto" if is_accepted else "english"])
    user.start()
    user.open({})
    assert stems(user)
    assert not user.window.language_offer.isVisible()


def test_opening_a_folder_from_the_sample_starts_at_home(user, monkeypatch):
    starts = []
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *args: starts.append(args[2]))
    user.window.welcome.sample.click()
    choose(user, user.window.menus.folder, "Open a folder…")
    assert starts == [str(Path.home())]


def test_folders_of_one_name_are_told_apart():
    folders = [Path("/home/a/notes"), Path("/mnt/b/notes"), Path("/mnt/photos")]
    assert folder_names(folders) == ["a/notes", "b/notes", "photos"]


def test_a_path_is_typed_as_the_list_shows_it(user, tab):
    user.window.tabs.go_to("Search")
    tax, plan = "Documents/tax/return.txt", "Downloads/plan.txt"
    for query, expected in {
        "running path:Documents/": [tax],
        "path:Downloads/*.txt": [plan],
        "path:tax/*": [tax],
        f'running path:"{Path.home() / "Downloads"}"': [plan],
        f"running path:{Path.home().name}/": [],
        f"like:{tax} path:plan": [plan],
        f"like:{plan} path:tax": [tax],
    }.items():
        user.session.set_query(query)
        user.settle()
        assert found(user) == expected, query
