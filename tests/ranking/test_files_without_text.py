"""A file whose text is not read is a hit by its name, and no part of the statistics."""

import math
import random
import warnings

import pytest

from lmdesk.ranking.explain.narration import LogBase, formula_lines, summary
from lmdesk.ranking.explain.tables import explanation_table
from lmdesk.ranking.registry import MODELS
from tests.engine import OpenIndex
from tests.folders import ids, random_files, scores, write_files
from tests.ranking.test_every_model import ready

PICTURE = b"\x89PNG\r\n\x1a\n" + bytes(range(256))
UNREAD = {"w1 w2.png": PICTURE, "trips/passport scan.png": PICTURE + b"1", "w3 empty.txt": ""}
SPECS = [*MODELS, "jm:name_weight=0.3,prior=length,backoff=true", "passage:name_weight=0.3"]


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    """The same texts, with and without the other files."""
    texts, opened = random_files(random.Random(3), 12), []
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LMDESK_HOME", str(tmp_path_factory.mktemp("home")))
        for files in (texts | UNREAD, texts):
            write_files(folder := tmp_path_factory.mktemp("folder"), files)
            opened.append(OpenIndex(folder))
            opened[-1].update()
    yield opened
    for index in opened:
        index.close()


@pytest.mark.parametrize("spec", SPECS)
def test_every_model_scores_and_explains_them(folders, spec):
    index, _ = folders
    for typed in ("w1 w2 passport", "w1 ext:png", "ext:png", "name:empty OR w2", "w1 w2 -ext:txt"):
        query = ready(index, spec.partition(":")[0], typed)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            found = scores(index, query, spec)
            assert not any(map(math.isnan, found.values()))
            for id_ in UNREAD:
                explanation = index.explain(query, id_, spec)
                parts = [one.contribution for one in (*explanation.terms, *explanation.extras)]
                assert sum(parts) == pytest.approx(found.get(id_, explanation.score))
                shown = [summary(explanation), formula_lines(explanation, LogBase.E)]
                assert "nan" not in str([*shown, explanation_table(explanation, LogBase.E).rows])


@pytest.mark.parametrize("spec", [one for one in SPECS if one in ("bm25f", "lsi") or ":" in one])
def test_they_change_no_other_files_score(folders, spec):
    with_them, without = (scores(index, "w1 w2 w3", spec) for index in folders)
    assert {id_: with_them[id_] for id_ in without} == pytest.approx(without)


@pytest.mark.parametrize("model", ["auto", "thorough", "bm25f", "dirichlet:name_weight=0.2"])
@pytest.mark.parametrize(
    "query", ["passport", '"passport scan"', "+passport w1", "scan AND passport", "*sspor*"]
)
def test_models_that_score_names_find_them(folders, model, query):
    assert ids(folders[0].search(query, model)) == ["trips/passport scan.png"]
    assert ids(folders[0].search(query, "dirichlet")) == []


@pytest.mark.parametrize("query", ["name:passport", "path:trips/", "*.png size:265b", "*scan*.png"])
def test_filters_find_them_under_a_textbook_model(folders, query):
    (hit,) = folders[0].search(query, "dirichlet").hits
    assert hit.id == "trips/passport scan.png"
    assert hit.snippet == hit.unread == "No text was read from this picture."


def test_they_stay_skipped_and_are_no_documents(folders):
    with_them, without = (index.status() for index in folders)
    assert {one.path for one in with_them.skipped} == set(UNREAD)
    assert (with_them.documents, with_them.words) == (without.documents, without.words)
    assert folders[0].ids() == folders[1].ids()


def test_they_come_and_go_without_counting_as_documents(indexed, folder):
    index = indexed({"a.txt": "words"})
    write_files(folder, {"beach.png": PICTURE, "~$beach.docx": b"\5owner"})
    report = index.update()
    assert (report.documents, report.added, ids(index.search("beach"))) == (1, 0, ["beach.png"])
    (folder / "beach.png").unlink()
    assert (index.update().removed, ids(index.search("beach"))) == (0, [])


def test_a_folder_of_nothing_else_can_be_searched(indexed):
    index = indexed(UNREAD)
    for model in ("auto", "thorough", "bm25f"):
        (hit,) = index.search("passport", model).hits
        assert math.isfinite(hit.score)
