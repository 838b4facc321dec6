"""Two processes that save their preferences do not undo each other's."""

from lmdesk.app import preferences_file
from lmdesk.gui.state.preferences import Preferences


def started():
    preferences = Preferences.load()
    preferences.check_ranking()
    return preferences


def test_each_saves_only_what_it_changed():
    Preferences(recent=["/a", "/b"], paused=["/a"], layout={"tab": "Search"}).save()
    first, second = started(), started()
    first.keeps_history, first.log_base, first.layout["tab"] = False, "2", "Folder"
    first.remember_folder("/c")
    first.set_paused("/a", False)
    first.join("/c", ["/a"])
    second.set_paused("/b", True)
    second.join("/b", ["/a"])
    second.model, second.layout["window"] = "jm", "large"
    for preferences in (first, second, first, second):
        preferences.save()
    assert not second.keeps_history
    assert Preferences.load() == Preferences(
        recent=["/c", "/a", "/b"],
        model="jm",
        log_base="2",
        keeps_history=False,
        paused=["/b"],
        joined={"/b": ["/a"], "/c": ["/a"]},
        layout={"tab": "Folder", "window": "large"},
    )


def test_a_forgotten_folder_comes_back_only_if_it_is_opened():
    Preferences(recent=["/a", "/b"]).save()
    idle, opening = started(), started()
    preferences_file.replace_folder("/a", None)
    idle.all_words = True
    idle.save()
    assert Preferences.load().recent == ["/b"]
    opening.remember_folder("/a")
    opening.save()
    assert Preferences.load().recent == ["/a", "/b"]


def test_a_folder_that_is_forgotten_or_moved_leaves_its_name_nowhere():
    Preferences(recent=["/a", "/b"], language_settled=["/a", "/b"]).save()
    window = started()
    preferences_file.replace_folder("/a", None)
    preferences_file.replace_folder("/b", "/moved")
    window.language_settled.append("/c")
    window.save()
    assert sorted(started().language_settled) == ["/c", "/moved"]
