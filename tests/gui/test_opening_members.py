"""A member or a message opens alone, from a private copy that does not stay."""

import io
import stat
import threading
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest
from PIL import Image
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QDrag
from PySide6.QtWidgets import QApplication

from lmdesk.app import folders, opening
from lmdesk.app.private_copies import safe_name
from lmdesk.errors import CancelledError, LmdeskError
from tests.readers import builders as build
from tests.readers.archive_builders import raw_zip


def copy_of(index, id_, report=lambda *_: None):
    return opening.private_copy(index.workspace, opening.locate(index.workspace, id_), report)


def test_the_window_opens_copies_and_removes_them_when_it_closes(user, opened, folder):
    letter = build.eml("a ferry", "Re: 3/4")
    user.open(
        {
            "a.zip": build.zipped({"d/plan.txt": "a pier", "other.txt": "no"}),
            "Inbox": build.mbox(build.eml("no"), letter),
            "old.log.gz": build.gzipped(b"a buoy"),
            "plain.txt": "a quay",
        }
    )
    for word in ("pier", "ferry", "buoy", "quay"):
        user.type(word)
        user.search.hit_list.open_current()
        user.settle()
    *copies, plain = opened
    assert plain == folder / "plain.txt"
    assert [(path.name, path.read_bytes().strip()) for path in copies] == [
        ("plan.txt", b"a pier"),
        ("Re_ 3_4.eml", letter.strip()),
        ("old.log", b"a buoy"),
    ]
    assert not any(path.stat().st_mode & (stat.S_IWUSR | stat.S_IXUSR) for path in copies)
    user.window.close()
    assert not any(path.exists() for path in copies)


def test_copying_a_member_gives_it_alone(user):
    user.open({"a.zip": build.zipped({"d/plan.txt": "a pier", "other.txt": "no"})})
    user.type("pier")
    user.search.hit_actions.copy.trigger()
    user.settle()
    (path,) = [Path(url.toLocalFile()) for url in QApplication.clipboard().mimeData().urls()]
    assert (path.name, path.read_text()) == ("plan.txt", "a pier")
    QApplication.clipboard().clear()


@pytest.fixture
def dropped(monkeypatch):
    """The name and text of each file that was dragged out."""
    files = []

    def drop(drag, action):
        paths = (Path(url.toLocalFile()) for url in drag.mimeData().urls())
        files.extend((path.name, path.read_bytes().strip()) for path in paths)

    monkeypatch.setattr(QDrag, "exec", drop)
    return files


def pull_first_hit(user, qtbot):
    """Down into the next hit, with the button still held."""
    view = user.search.hit_list.viewport()
    qtbot.mousePress(view, Qt.MouseButton.LeftButton, pos=QPoint(50, 10))
    for y in (12, 40, 130):
        qtbot.mouseMove(view, QPoint(50, y))


def let_go(user, qtbot):
    qtbot.mouseRelease(user.search.hit_list.viewport(), Qt.MouseButton.LeftButton)


def test_dragging_a_member_or_a_message_gives_it_alone(user, qtbot, dropped):
    letter = build.eml("a ferry", "Tickets")
    members = {"d/plan.txt": "a pier", "other.txt": "no"}
    user.open({"a.zip": build.zipped(members), "Inbox": build.mbox(build.eml("no"), letter)})
    for word in ("pier", "ferry"):
        user.type(word)
        pull_first_hit(user, qtbot)
        user.settle()
        let_go(user, qtbot)
    assert dropped == [("plan.txt", b"a pier"), ("Tickets.eml", letter.strip())]


def test_a_member_that_is_unpacked_too_late_is_ready_for_the_next_drag(
    user, qtbot, dropped, monkeypatch
):
    user.open({"a.zip": build.zipped({"a.txt": "pier pier", "b.txt": "one more pier here"})})
    user.type("pier")
    gate, unpack = threading.Event(), opening.private_copy
    monkeypatch.setattr(opening, "private_copy", lambda *how: gate.wait(10) and unpack(*how))
    pull_first_hit(user, qtbot)
    assert [one.hit.id for one in user.search.hit_list.selected] == ["a.zip#a.txt"]
    let_go(user, qtbot)
    gate.set()
    user.settle()
    assert dropped == []
    assert "Drag it again" in user.window.status_bar.currentMessage()
    user.search.hit_list.selectRow(0)
    pull_first_hit(user, qtbot)
    let_go(user, qtbot)
    assert dropped == [("a.txt", b"pier pier")]


def test_a_pdf_and_a_picture_in_an_archive_are_drawn(user):
    Image.new("RGB", (60, 40), "red").save(picture := io.BytesIO(), "PNG")
    members = {"pass.pdf": build.pdf("a ferry"), "sunset.png": picture.getvalue()}
    user.open({"a.zip": build.zipped({"inner.zip": build.zipped(members)})})
    for word in ("ferry", "sunset"):
        user.type(word)
        view = user.search.details.preview.page_view
        user.wait(lambda view=view: view.isVisible() and view.pages)


def test_no_name_leads_out_of_the_copy_and_forgetting_removes_it(indexed, tmp_path, home):
    names = ["../../../a.txt", f"{tmp_path}/b.txt", "..\\..\\c.txt", "C:d.txt", "..", "é" * 300]
    index = indexed({"a.zip": raw_zip(dict.fromkeys(names, b"ferry"))})

    def files():
        return {path for top in (tmp_path, home) for path in top.rglob("*") if path.is_file()}

    ids = [id_ for id_ in folders.ids(index.workspace) if "#" in id_]
    before = files()
    copies = {copy_of(index, id_) for id_ in ids}
    assert len(copies) == len(names)
    assert files() - before == copies
    assert {path.parent.parent for path in copies} == {index.workspace.store / "copies"}
    index.forget()
    assert not any(path.exists() for path in copies)


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("..\\a:stream.txt", "_a_stream.txt"),
        ("NUL.tar.gz", "_NUL.tar.gz"),
        ("a.exe. ", "a.exe"),
        ("a\u202egpj.exe", "a_gpj.exe"),
        ("..", "unnamed"),
        ("x" * 300 + ".pdf", "x" * 50 + ".pdf"),
    ],
)
def test_a_copy_has_one_ordinary_name_on_every_system(name, safe):
    assert safe_name(name) == safe == PureWindowsPath(safe).name == PurePosixPath(safe).name


def test_a_copy_that_fails_or_is_cancelled_leaves_nothing(indexed, folder):
    content = raw_zip({"a.txt": b"ferry " * 9000 + b"end"})
    index, reports = indexed({"a.zip": content}), []

    def cancel_while_writing(*report):
        reports.append(report)
        if len(reports) > 1:
            raise CancelledError

    with pytest.raises(CancelledError):
        copy_of(index, "a.zip#a.txt", cancel_while_writing)
    (folder / "a.zip").write_bytes(content.replace(b"end", b"END"))
    with pytest.raises(LmdeskError, match=r"Cannot open “.*a\.txt” from .*a\.zip.*broken"):
        copy_of(index, "a.zip#a.txt")
    assert list((index.workspace.store / "copies").iterdir()) == []
