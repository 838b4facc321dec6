import random
from contextlib import ExitStack

import pytest
from PySide6.QtWidgets import QFileDialog

from lmdesk.ranking.registry import MODELS
from tests.engine import OpenIndex
from tests.folders import WARS, random_files, scores, write_files
from tests.gui.menus import choose


def test_joined_folders_score_as_one_folder_with_the_same_files(tmp_path):
    files, root = list(random_files(random.Random(3), 45).items()), tmp_path.resolve()
    for at, name in enumerate("abc"):
        part = {f"{name}/{path}": text for path, text in files[at::3]}
        write_files(root / name, part)
        write_files(root / "whole", part)
    marked, unmarked = "w0 w3 w20", 'w1* "w0 w1" -w9'
    with ExitStack() as stack:
        joint, *others, whole = (
            stack.enter_context(OpenIndex(root / one)) for one in [*"abc", "whole"]
        )
        for one in (joint, *others, whole):
            one.update()
        joint.join(others)
        marks = {id_: at % 2 for at, id_ in enumerate(joint.ids()) if id_.startswith("a/")}
        for one in (joint, whole):
            one.user.judge({marked: marks})
        for model in MODELS:
            for query in [marked] if model == "bayes" else [marked, unmarked]:
                found = {
                    "/".join(id_.split("/")[-2:]): score
                    for id_, score in scores(joint, query, model).items()
                }
                assert found == pytest.approx(scores(whole, query, model), abs=1e-9), model


def test_a_folder_is_joined_remembered_and_left(user, tmp_path, monkeypatch, opened):
    other = tmp_path.resolve() / "other"
    write_files(other, {"sub/far.txt": "a distant war"})
    far = (other / "sub/far.txt").as_posix()
    user.open(WARS)
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(other))
    choose(user, user.window.menus.folder, "Search another folder too…")
    user.start()
    user.open({})
    user.type("distant")
    user.wait(lambda: user.ids == [far])
    user.settle()
    assert user.search.details.preview.text_view.text.toPlainText() == "a distant war"
    user.search.hit_list.open_current()
    assert opened == [other / "sub/far.txt"]
    user.type("war")
    assert user.search.page.facets().folders == {"./": 2, other.as_posix() + "/": 1}
    user.window.menus.folder.aboutToShow.emit()
    user.window.menus.joined.actions()[1].trigger()
    user.wait(lambda: sorted(user.ids) == ["long.txt", "short.txt"])


def test_an_overlapping_folder_is_refused(user, folder):
    user.open({"sub/a.txt": "war"})
    user.session.folders.join(str(folder / "sub"))
    assert "overlaps" in user.window.banner.label.text()
    assert user.index.joined == ()
