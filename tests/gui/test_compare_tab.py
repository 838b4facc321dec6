import csv
import math

import pytest
from pyqtgraph import BarGraphItem
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QFileDialog

from lmdesk.gui.compare.columns import RankLink
from lmdesk.gui.widgets.file_chooser import FileChooser
from lmdesk.ranking.registry import MODELS
from tests.folders import WARS, ids, write_files

QUERY = "deadliest war"


@pytest.fixture
def tab(user):
    user.open(WARS | {"=1+1.txt": "the war ended " + "at last " * 50})
    user.window.tabs.setCurrentIndex(1)
    user.type(QUERY)
    return user.window.tabs.view("Compare")


def export(tab, monkeypatch, label, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    next(
        action for action in tab.export_menu.actions() if action.text().startswith(label)
    ).trigger()


def test_each_column_follows_its_own_controls(user, tab):
    tab.pickers.pickers[1].controls["lambda"].slider.setValue(100)
    user.settle()
    specs = ["dirichlet", "jm:lambda=0.99", "absolute"]
    expected = user.index.compare(QUERY, specs)
    assert [ids(one) for one in tab.compared.comparison.rankings] == [
        ids(one) for one in expected.rankings
    ]
    assert f"{expected.agreement[0].rbo:.2f}" in tab.agreement.text()
    before, after = (ids(one).index("long.txt") + 1 for one in expected.rankings[:2])
    assert before != after
    assert RankLink("long.txt", 0, before, after) in tab.columns.links()


def test_there_are_two_to_four_columns(user, tab):
    for _ in range(3):
        tab.add_button.click()
    user.settle()
    assert tab.columns.model().columnCount() == 4
    for _ in range(3):
        tab.pickers.remove_buttons[0].click()
    user.settle()
    assert [one.model for one in tab.compared.comparison.rankings] == ["absolute", "bm25"]


def test_the_selected_document_is_shown_under_each_method(user, tab, qtbot):
    qtbot.mouseClick(
        tab.columns.viewport(), Qt.MouseButton.LeftButton, pos=tab.columns.card(1, 1).center()
    )
    user.settle()
    chosen = tab.compared.comparison.rankings[1].hits[1].id
    expected = [user.index.explain(QUERY, chosen, spec) for spec in tab.pickers.specs]
    war = tab.document.table.table.rows[1].cells
    assert [float(cell) for cell in war[2:5]] == pytest.approx(
        [one.terms[1].p_document for one in expected], rel=0.01
    )
    heights = [bar.opts["y1"][0] for bar in tab.document.contributions.item.items]
    assert heights == pytest.approx([term.contribution for one in expected for term in one.terms])


def test_added_terms_share_one_bar(user, tab):
    user.window.chooser.choose_sample()
    user.type(QUERY)
    tab.show_models(["dirichlet", "thorough"])
    user.settle()
    user.wait(lambda: len(tab.document.explanations) == 2)
    thorough = tab.document.explanations[1]
    assert len(thorough.terms) > 4
    bars = [one.opts for one in tab.document.contributions.item.items]
    assert min(bar["width"] for bar in bars) > 0.2
    heights = [bar["y1"][0] for bar in bars if bar["x"][0] > 0.5]
    assert sum(heights) == pytest.approx(thorough.score)


def test_rows_name_the_file(user, tab, folder):
    write_files(folder, {"2019 essay.md": "# Zanzibar\n\nThe shortest war."})
    user.type("zanzibar")
    user.wait(lambda: tab.columns.model().index(0, 0).data() == "2019 essay.md")


def test_the_sweep_draws_a_line_for_each_document(user, tab):
    tab.details.setCurrentWidget(tab.sweep)
    tab.sweep.parameter.setCurrentIndex(1)
    user.settle()
    expected = user.index.sweep(QUERY, "jm", "lambda")
    drawn = [line.yData.tolist() for line in tab.sweep.plot.item.listDataItems()]
    assert drawn == [track.ranks for track in expected.tracks]


def test_every_model_draws_in_a_column(user, tab):
    user.index.user.judge({QUERY: {"long.txt": 1, "short.txt": 0}})
    for name in MODELS:
        tab.pickers.pickers[0].select(name)
        user.wait(lambda name=name: [one.model for one in tab.document.explanations][:1] == [name])
        tab.grab()
        bars = [bar.opts["y1"][0] for bar in bars_of(tab.document.contributions)]
        assert sum(bars) == pytest.approx(sum(one.score for one in tab.document.explanations)) or (
            tab.document.explanations[0].score == -math.inf
        )


def bars_of(plot):
    return [item for item in plot.item.items if isinstance(item, BarGraphItem)]


def test_the_sweep_offers_the_keys_of_the_chosen_smoother(user, tab):
    tab.show_models(["rm3:smoothing=jm", "boolean"])
    tab.details.setCurrentWidget(tab.sweep)
    user.settle()
    offered = [tab.sweep.parameter.itemText(at) for at in range(tab.sweep.parameter.count())]
    assert [text.split()[0] for text in offered] == ["docs", "terms", "original", "λ"]
    assert all(value.is_integer() for value in tab.sweep.sweep.values)


def test_a_column_that_is_not_ready_says_why_and_leaves_the_others(user, tab):
    tab.show_models(["dirichlet", "bayes", "jm", "bm25"])
    tab.details.setCurrentWidget(tab.sweep)
    user.settle()
    assert not tab.grab().isNull()
    reason = tab.columns.model().index(0, 1).data(Qt.ItemDataRole.AccessibleTextRole)
    assert "marked relevant" in reason
    assert {link.column for link in tab.columns.links()} == {2}
    assert tab.agreement.text().replace("\u00a0", " ").startswith("A & C: overlap 100%")
    assert [one.model for one in tab.document.explanations] == ["dirichlet", "jm", "bm25"]
    assert tab.sweep.parameter.itemText(1).startswith("λ of C")
    judge = user.index.user.judge
    user.session.change_user_data(lambda: judge({QUERY: {"long.txt": 1, "short.txt": 0}}))
    user.settle()
    assert tab.compared.letters == list("ABCD")


def test_with_no_column_ready_the_tab_says_why(user, tab):
    tab.show_models(["bayes", "bayes"])
    user.settle()
    assert tab.placeholder.isVisible()
    assert "marked relevant" in tab.placeholder.advice.text()


def test_with_no_hits_any_file_can_be_asked_about(user, tab):
    user.type("roses -garden")
    tab.placeholder.suggestions[-1].click()
    user.wait(lambda: tab.findChild(FileChooser))
    chooser = tab.findChild(FileChooser)
    chooser.filter.setText("garden")
    chooser.accept()
    user.settle()
    assert "excluded word" in tab.placeholder.advice.text()


def test_exports(user, tab, monkeypatch, tmp_path):
    export(tab, monkeypatch, "Rankings as CSV", tmp_path / "rankings.csv")
    with open(tmp_path / "rankings.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    hits = [hit for one in tab.compared.comparison.rankings for hit in one.hits]
    assert [float(row["score"]) for row in rows] == [hit.score for hit in hits]
    assert "'=1+1.txt" in [row["path"] for row in rows]
    export(tab, monkeypatch, "Comparison as PNG", tmp_path / "view.png")
    assert QImage(str(tmp_path / "view.png")).size() == tab.size()
    export(tab, monkeypatch, "Terms as CSV", tmp_path / "no such folder" / "terms.csv")
    assert user.window.banner.label.text().startswith("Cannot save")
