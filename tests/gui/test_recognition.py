import shutil

from lmdesk.readers.ocr.languages import installed_data, language_folder
from tests.folders import write_files
from tests.gui.menus import answer
from tests.indexing.test_recognition import page, pages  # noqa: F401
from tests.readers.pdf_builders import scan


def test_recognition_has_its_own_progress_and_pause(user, folder, pages):  # noqa: F811
    pages.hold.touch()
    user.open({"scan.pdf": scan(page("boiler")), "a.txt": "boiler"})
    strip = user.window.statusBar().recognition
    user.wait(strip.isVisible)
    assert strip.activity.text() == "Recognising text: 1 file left"
    strip.pause.click()
    assert (strip.activity.text(), strip.pause.text()) == ("Text recognition paused", "Resume")
    write_files(folder, {"b.txt": "a new boiler"})
    user.type("boiler")
    user.wait(lambda: "b.txt" in user.ids)
    pages.hold.unlink()
    assert "scan.pdf" not in user.ids
    strip.pause.click()
    user.wait(lambda: "scan.pdf" in user.ids and not strip.isVisible())


def test_the_mode_and_the_languages_are_options_of_a_folder(user):
    language_folder().mkdir()
    shutil.copy(installed_data()["eng"], language_folder() / "deu.traineddata")
    user.open({"a.txt": "boiler"})
    options = user.window.tabs.go_to("Folder").options
    user.wait(lambda: options.ocr.currentData() == "scans")
    options.ocr.setCurrentIndex(options.ocr.findData("all"))
    menu = options.ocr_languages.menu()
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if action.text() == "German").trigger()
    assert options.ocr_languages.text() == "German, English"
    options.apply.click()
    assert "scan or a picture" in answer(user, "Read them again")
    user.wait(lambda: (status := user.session.indexing.status) and status.ocr == "all")
    assert user.session.indexing.status.ocr_languages == ("deu",)


def test_on_battery_recognition_waits_until_it_is_resumed(user, pages, plugged_in):  # noqa: F811
    plugged_in[0] = False
    user.open({"scan.pdf": scan(page("boiler")), "a.txt": "boiler"})
    strip = user.window.statusBar().recognition
    user.wait(strip.isVisible)
    assert "mains power" in strip.activity.text()
    user.type("boiler")
    assert (user.ids, strip.pause.text()) == (["a.txt"], "Resume")
    strip.pause.click()
    user.wait(lambda: "scan.pdf" in user.ids and not strip.isVisible())
