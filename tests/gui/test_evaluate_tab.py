import csv
import json
import threading

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QApplication, QFileDialog

from lmdesk.app.models import presets
from lmdesk.evaluation.experiment import Experiment
from lmdesk.evaluation.measures import MEASURES
from lmdesk.ranking.spec import parse_spec
from tests.evaluation.judged import random_collection, trec_eval, write_judged

FILES, TOPICS, JUDGMENTS = random_collection(0, documents=40, queries=8)
TOPICS["q0"] = f'"{TOPICS["q0"]}" -w1 <b>'


@pytest.fixture
def tab(user):
    user.open(FILES)
    tab = user.window.tabs.go_to("Evaluate")
    user.settle()
    return tab


@pytest.fixture
def collection_tab(user, folder):
    """On a BEIR collection, measured."""
    for name, texts in (("corpus", FILES), ("queries", TOPICS)):
        lines = [json.dumps({"_id": id_, "text": text}) for id_, text in texts.items()]
        (folder / f"{name}.jsonl").write_text("\n".join(lines))
    (folder / "qrels").mkdir()
    lines = [f"{q}\t{id_}\t{grade}" for q, one in JUDGMENTS.items() for id_, grade in one.items()]
    (folder / "qrels" / "test.tsv").write_text("\n".join(lines))
    user.window.open_folder(str(folder / "corpus.jsonl"))
    tab = user.window.tabs.go_to("Evaluate")
    user.settle()
    tab.details.invitation.start.click()
    user.settle()
    return tab


def names(tab):
    return [row[0].removesuffix(", the baseline") for row in tab.models.table.texts]


def give_files(user, topics, judgments):
    dialog = QApplication.activeModalWidget()
    dialog.topics.setText(str(topics))
    dialog.judgments.setText(str(judgments))
    dialog.ok.click()
    user.settle()


def export(tab, monkeypatch, label, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    next(one for one in tab.export_menu.actions() if label in one.text()).trigger()


def test_a_collection_is_measured_on_the_files_beside_it(user, collection_tab):
    tab, searcher = collection_tab, user.index.searcher()
    assert tab.origins.currentText() == "queries.jsonl judged by test.tsv"
    run = "".join(
        f"{topic} Q0 {hit.id} 0 {hit.score} x\n"
        for topic, text in TOPICS.items()
        for hit in searcher.rank(searcher.parse(text, plain=True), parse_spec("bm25"))
        .results(1000)
        .hits
    )
    expected = [f"{mean:.3f}" for mean in trec_eval(run, JUDGMENTS).values()]
    assert tab.models.table.texts[0][: 1 + len(MEASURES)] == ["BM25", *expected]
    assert "8 judged queries" in tab.models.verdict.text()
    assert len(tab.details.precision.plot.item.listDataItems()) == 4
    assert [len(row) for row in tab.details.lengths.table.texts] == [3] * 4


def test_a_click_on_a_query_opens_it_in_compare(user, collection_tab, qtbot):
    collection_tab.models.table.go_to(3)
    table = collection_tab.details.queries.table
    leads = [float(row[3].replace("−", "-")) for row in table.texts]
    assert leads == sorted(leads, reverse=True)
    row = [row[0] for row in table.texts].index(TOPICS["q0"])
    table.scrollTo(cell := table.model().index(row, 0))
    qtbot.mouseClick(table.viewport(), Qt.LeftButton, pos=table.visualRect(cell).center())
    user.settle()
    assert user.window.tabs.current_title == "Compare"
    assert user.window.tabs.current.pickers.specs == ["bm25", "jm"]
    assert user.session.query == TOPICS["q0"].replace('"', "").replace("-", "")


def test_a_click_on_a_bar_opens_its_query_too(user, collection_tab, qtbot):
    pane = collection_tab.details.queries
    (view,) = pane.plot.item.scene().views()
    point = view.mapFromScene(pane.plot.item.getViewBox().mapViewToScene(QPointF(5, 0)))
    with qtbot.waitSignal(user.session.comparison_wanted):
        qtbot.mouseClick(view.viewport(), Qt.LeftButton, pos=point)
    assert pane.table.row == 5


def test_only_a_new_model_is_measured_and_the_list_is_kept(user, collection_tab, monkeypatch):
    tab, measured, found = collection_tab, [], Experiment.found
    monkeypatch.setattr(Experiment, "found", lambda *a: measured.append(str(a[1])) or found(*a))
    tab.models.add_button.click()
    dialog = QApplication.activeModalWidget()
    dialog.picker.set_spec("jm:lambda=0.9")
    dialog.ok.click()
    user.settle()
    tab.models.promote_button.click()
    tab.models.remove_button.click()
    user.settle()
    expected = ["Jelinek-Mercer (lambda=0.9)", "Automatic", "Dirichlet", "Jelinek-Mercer"]
    assert (names(tab), measured) == (expected, ["jm:lambda=0.9"])
    assert [bool(one.contests) for one in tab.evaluation.results] == [False, True, True, True]
    source = str(user.index.source)
    user.start()
    user.window.open_folder(source)
    assert names(user.window.tabs.go_to("Evaluate")) == expected


def test_the_figures_are_exported(collection_tab, monkeypatch, tmp_path):
    export(collection_tab, monkeypatch, "Queries as CSV", tmp_path / "q.csv")
    export(collection_tab, monkeypatch, "Measures as CSV", tmp_path / "m.csv")
    queries, means = (
        list(csv.DictReader((tmp_path / name).read_text("utf-8-sig").splitlines()))
        for name in ("q.csv", "m.csv")
    )
    values = [float(row["AP"]) for row in queries if row["model"] == "bm25"]
    assert (means[0]["model"], means[0]["measure"]) == ("bm25", "AP")
    assert float(means[0]["mean"]) == pytest.approx(sum(values) / len(TOPICS))


def test_tuning_plots_the_sweep_and_saves_the_winner(user, collection_tab):
    pane = collection_tab.details.tune
    collection_tab.details.setCurrentWidget(pane)
    collection_tab.models.table.go_to(2)
    pane.start.click()
    user.settle()
    (curve,) = pane.tuning.curves
    assert list(pane.plot.item.listDataItems()[-1].yData) == curve.means
    assert f"{pane.tuning.cross_validated:.3f} (cross-validated" in pane.note.text()
    pane.save.click()
    assert presets() == {"tuned dirichlet": pane.tuning.best}


def test_a_learned_model_is_trained_for_searching(user, collection_tab):
    collection_tab.models.include(parse_spec("ranksvm:of=bm25+jm"))
    collection_tab.details.tune.start.click()
    user.settle()
    assert [row[0] for row in collection_tab.details.tune.weights.texts[:2]] == ["bm25", "jm"]
    assert user.index.search("w3", "ranksvm:of=bm25+jm").hits


def test_a_folder_with_no_marks_is_measured_on_synthetic_queries(user, tab):
    tab.start.click()
    user.settle()
    assert "synthetic known-item queries" in tab.models.verdict.text()
    assert "Synthetic" in tab.remarks.text()


def test_pooled_hits_are_judged_by_key_and_then_measured(user, tab, qtbot):
    index, judge = user.index, tab.details.judge
    tab.details.setCurrentWidget(judge)
    user.type("w3 w7")
    qtbot.keyClick(user.window.search_box, Qt.Key_Down)
    user.settle()
    models = ("bm25", "auto", "dirichlet", "jm")
    pooled = [hit.id for hit in judge.hits]
    assert sorted(pooled) == sorted({h.id for m in models for h in index.search("w3 w7", m).hits})
    user.wait(judge.table.hasFocus)
    qtbot.keyClicks(judge.table, "rnr")
    judge.table.go_to(2)
    qtbot.keyClicks(judge.table, "u")
    user.settle()
    assert index.user.judgments("w3 w7") == {pooled[0]: 1, pooled[1]: 0}
    assert tab.origins.currentText() == "My marks: 1 query"
    tab.start.click()
    user.settle()
    assert tab.evaluation.results[0].mean("RR") == 1
    qtbot.keyClicks(judge.table, "r")
    user.settle()
    assert "have changed since" in tab.remarks.text()


def test_a_first_mark_keeps_the_figures_and_the_tuning(user, tab, qtbot):
    judge, tune = tab.details.judge, tab.details.tune
    tab.start.click()
    tab.details.setCurrentWidget(judge)
    user.type("w3 w7")
    figures = tab.models.table.texts
    # The model that is quickest to tune.
    tab.models.table.go_to(3)
    tune.start.click()
    judge.table.actions()[0].trigger()
    user.settle()
    assert tab.models.table.texts == figures
    assert "My marks" in tab.remarks.text()
    assert (tuning := tune.tuning) is not None
    tab.models.table.go_to(0)
    tab.models.table.go_to(3)
    assert tune.tuning is tuning


def test_judgments_are_imported_and_exported(user, tab, tmp_path, monkeypatch):
    marks, first = user.index.user, next(iter(JUDGMENTS["q1"]))
    marks.judge({TOPICS["q1"]: {first: 0}, '"typed phrase"': {"d1.txt": 1}})
    _, topics, _, judgments = write_judged(tmp_path, TOPICS, JUDGMENTS)
    tab.details.judge.import_button.click()
    give_files(user, topics, judgments)
    assert marks.judgments(TOPICS["q1"]) == JUDGMENTS["q1"] | {first: 0}
    assert marks.judgments(TOPICS["q2"]) == JUDGMENTS["q2"]
    assert "Kept your own mark" in tab.remarks.text()

    before = marks.all_judgments()
    export(tab, monkeypatch, "marks as", tmp_path / "mine.qrels")
    marks.clear_everything()
    tab.exchange.import_action.trigger()
    give_files(user, tmp_path / "mine.topics.jsonl", tmp_path / "mine.qrels")
    assert marks.all_judgments() == before

    (tmp_path / "other.topics.jsonl").write_text("precious")
    export(tab, monkeypatch, "marks as", tmp_path / "other.qrels")
    assert (tmp_path / "other.topics.jsonl").read_text() == "precious"


def test_a_bad_line_is_named_in_the_banner(user, tab, tmp_path):
    _, topics, _, judgments = write_judged(tmp_path, TOPICS, JUDGMENTS)
    judgments.write_text("q1 0 d1.txt 1\nq1 0 <b>\n")
    tab.origins.activated.emit(tab.origins.count() - 1)
    give_files(user, topics, judgments)
    tab.start.click()
    user.settle()
    assert "qrels, line 2" in user.window.banner.label.text()
    assert tab.evaluation is None


def test_measuring_is_in_the_background_and_can_be_cancelled(user, tab, monkeypatch):
    begun, ended = threading.Event(), threading.Event()

    def endless(experiment, spec, advance):
        begun.set()
        try:
            while not ended.wait(0.01):
                advance(0.5)
        finally:
            ended.set()

    monkeypatch.setattr(Experiment, "found", endless)
    tab.start.click()
    user.wait(lambda: begun.is_set() and tab.job_bar.isVisible())
    tab.job_bar.cancel.click()
    user.wait(ended.is_set)
    assert tab.evaluation is None
    assert tab.details.invitation.start.isEnabled()
