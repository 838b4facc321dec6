import pytest
from PySide6.QtWidgets import QFileDialog

from tests.folders import WARS
from tests.gui.menus import choose


@pytest.fixture
def export(user, monkeypatch):
    """Exports Compare's rankings, with these answers to the dialog. Gives what it proposed."""
    user.open(WARS)
    tab = user.window.tabs.go_to("Compare")
    user.type("war")

    def run(*answers):
        proposed, answers = [], iter(answers)

        def ask(parent, title, path, kinds):
            proposed.append(path)
            return str(next(answers)), kinds

        monkeypatch.setattr(QFileDialog, "getSaveFileName", ask)
        choose(user, tab.export_menu, "Rankings as CSV…")
        return proposed

    return run


def test_an_export_gets_its_extension_and_is_confirmed(user, export, tmp_path):
    for typed, saved in (("a", "a.csv"), ("b v1.2", "b v1.2.csv"), ("c.CSV",) * 2, ("d.txt",) * 2):
        export(tmp_path / typed)
        assert "short.txt" in (tmp_path / saved).read_text(encoding="utf-8")
        assert user.window.status_bar.currentMessage() == f"Saved {tmp_path / saved}"


def test_the_extension_never_leads_to_replacing_a_file_unasked(export, tmp_path):
    (tmp_path / "old.csv").write_text("precious")
    assert export(tmp_path / "old", "")[1] == str(tmp_path / "old.csv")
    assert (tmp_path / "old.csv").read_text() == "precious"
