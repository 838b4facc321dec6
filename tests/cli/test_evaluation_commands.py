import csv
import os
import sys

import pytest

from lmdesk.evaluation.ids import escaped
from tests.engine import OpenIndex
from tests.evaluation.judged import random_collection, shared, trec_eval, write_judged
from tests.folders import WARS, write_files


@pytest.fixture
def judged(folder, tmp_path):
    files, topics, judgments = random_collection(0)
    write_files(folder, files)
    return (folder, *write_judged(tmp_path, topics, judgments)), judgments


def test_evaluate_gives_what_trec_eval_gives_on_the_run(cli, cli_json, judged):
    arguments, judgments = judged
    found = cli_json("evaluate", *arguments, "--model", "bm25", "--model", "mle", "--per-query")
    assert (found["queries"], found["baseline"]) == (20, "bm25")
    for result in found["results"]:
        _, run, _ = cli("run", *arguments[:3], "--model", result["model"])
        assert result["measures"] == pytest.approx(trec_eval(run, judgments))
    baseline, other = found["results"]
    assert baseline["against_baseline"] is None
    pairs = zip(baseline["per_query"], other["per_query"], strict=True)
    losses = sum(a["measures"]["AP"] > b["measures"]["AP"] for a, b in pairs)
    assert other["against_baseline"]["AP"]["losses"] == losses > 0
    halves = [other["by_length"][k]["AP"] * one["queries"] for k, one in found["lengths"].items()]
    assert sum(halves) / 20 == pytest.approx(other["measures"]["AP"])


def test_a_run_has_the_hits_of_a_search(cli, cli_json, folder, tmp_path):
    write_files(folder, WARS)
    arguments = write_judged(tmp_path, {"1": '"deadliest" -war and (name:x', "2": "zebra"}, {})
    status, run, _ = cli("run", folder, *arguments[:2], "-k", 2)
    hits = cli_json("search", folder, "deadliest war and name x", "-k", 2)["hits"]
    assert status == 0
    assert [line.split() for line in run.splitlines()] == [
        ["1", "Q0", hit["id"], str(hit["rank"]), repr(hit["score"]), "auto"] for hit in hits
    ]


def test_odd_file_names_survive(cli, cli_json, folder, tmp_path):
    names = ["a b.txt", "a%20b.txt", "100%.txt", "日本語.txt", "a!.txt"]
    if sys.platform == "linux":
        names += [os.fsdecode(b"caf\xe9.txt"), "line\nbreak.txt"]
    write_files(folder, dict.fromkeys(names, "war"))
    judgments = {f"{at}": {escaped(name): 1} for at, name in enumerate(names)}
    judgments["0"][escaped(names[3])] = 2
    arguments = write_judged(tmp_path, dict.fromkeys(judgments, "war"), judgments)
    _, run, _ = cli("run", folder, *arguments[:2], "--model", "bm25")
    assert {len(line.split()) for line in run.splitlines()} == {6}
    (result,) = cli_json("evaluate", folder, *arguments, "--model", "bm25")["results"]
    assert result["measures"] == pytest.approx(trec_eval(run, judgments))
    assert result["measures"]["R@1000"] == 1


def test_the_text_says_which_model_leads(cli, judged):
    _, output, _ = cli("evaluate", *judged[0], "--model", "mle", "bm25", "--measure", "ndcg@10")
    assert "nDCG@10 against mle" in output
    assert "bm25 has the highest nDCG@10. Its lead over mle is unlikely to be luck." in output


def test_csv_has_the_figures_and_no_formulas(cli, folder, tmp_path):
    write_files(folder, WARS)
    arguments = write_judged(tmp_path, {"1": "=war"}, {"1": {"long.txt": 1}})
    _, output, _ = cli("evaluate", folder, *arguments, "--model", "bm25", "--csv", "--per-query")
    (row,) = csv.DictReader(output.lstrip("\ufeff").splitlines())
    assert (row["query"], row["model"], row["RR"]) == ("'=war", "bm25", "0.5")


def test_marks_keep_their_syntax(cli, cli_json, folder):
    write_files(folder, WARS)
    assert cli("evaluate", folder, "--marks", "--model", "bm25")[0] == 2
    with OpenIndex(folder) as index:
        index.user.judge({"war -deadliest": {"long.txt": 1, "short.txt": 1}})
    (result,) = cli_json("evaluate", folder, "--marks", "--model", "bm25")["results"]
    assert result["measures"]["R@1000"] == 1 / 2


def test_a_feedback_model_does_not_see_the_marks_it_is_measured_on(cli_json, judged):
    arguments, judgments = judged
    folder, models = arguments[0], ("--model", "rm3", "binary", "bm25-prf")
    before = cli_json("evaluate", *arguments, *models)["results"]
    topics = dict(line.split("\t") for line in arguments[2].read_text().splitlines())
    unmarked = cli_json("search", folder, topics["q0"], "--model", "rm3")
    with OpenIndex(folder) as index:
        index.user.judge({topics[id_]: marks for id_, marks in judgments.items()})
    assert cli_json("search", folder, topics["q0"], "--model", "rm3") != unmarked
    assert cli_json("evaluate", *arguments, *models)["results"] == before


def test_a_learned_model_needs_no_training_to_be_measured(cli, cli_json, judged):
    (result,) = cli_json("evaluate", *judged[0], "--model", "logistic")["results"]
    status, _, message = cli("search", judged[0][0], "w3", "--model", "logistic")
    assert (status, message.count("\n")) == (2, 1)
    tuning = cli_json("tune", *judged[0], "--model", "logistic")
    assert tuning["cross_validated"] == pytest.approx(result["measures"]["AP"])
    assert cli_json("search", judged[0][0], "w3", "--model", "logistic")["hits"]


def test_synthetic_queries_are_labelled(cli, cli_json, judged):
    arguments = "evaluate", judged[0][0], "--synthetic", 15, "--model", "bm25"
    found = cli_json(*arguments)
    assert (found["origin"], found["queries"]) == ("synthetic", 15)
    assert "15 synthetic known-item queries" in cli(*arguments)[1]


def test_unknown_ids_and_overlong_topics_are_warned_of(cli, folder, tmp_path):
    write_files(folder, WARS)
    judgments = {"1": {"short.txt": 1, "x": 1, "y": 1}, "2": {"short.txt": 1}}
    arguments = write_judged(tmp_path, {"1": "war", "2": "war " * 3000}, judgments)
    status, output, messages = cli("evaluate", folder, *arguments, "--model", "bm25")
    assert status == 0
    assert "2 judgments for unknown ids" in messages
    assert "Query 2 retrieves nothing" in messages
    assert f"{(1 / 3 + 0) / 2:.4f}" in output


def test_tune_reports_the_sweep_and_its_winner(cli, cli_json, judged):
    found = cli_json("tune", *judged[0], "--model", "bm25:k1=2", "--measure", "P@10")
    (sweep,) = found["sweeps"]
    assert sweep["parameter"] == "b"
    assert found["fitted"] == max(point["mean"] for point in sweep["points"])
    results = cli_json("evaluate", *judged[0], "--model", "bm25:k1=2", found["best"])["results"]
    means = [result["measures"]["P@10"] for result in results]
    assert means == pytest.approx([found["untuned"], found["fitted"]])


def test_the_winner_is_saved_as_a_preset(cli, cli_json, judged):
    _, output, _ = cli("tune", *judged[0], "--model", "dirichlet", "--save", "mine")
    winner = cli_json("search", judged[0][0], "w3", "--model", "mine")["model"]
    assert winner.startswith("dirichlet:mu=")
    assert f"{winner} does best" in output
    assert "cross-validated in 5 folds" in output


@pytest.mark.parametrize(
    ("extra", "cause"),
    [
        (("evaluate", "--model", "bm25", "--measure", "F1"), "no measure"),
        (("evaluate", "--model", "bm25", "--marks"), "not allowed with"),
        (("evaluate", "--model", "bayes"), "measured without seeing"),
        (("tune", "--model", "laplace"), "nothing to sweep"),
        (("tune", "--model", "jm", "--save", "bm25"), "name of a model"),
        (("tune", "--model", "jm", "--parameter", "mu"), "no parameter"),
    ],
)
def test_wrong_usage_is_one_line(cli, judged, extra, cause):
    status, output, messages = cli(extra[0], *judged[0], *extra[1:])
    assert (status, output, messages.count("\n")) == (2, "", 1)
    assert cause in messages


def test_a_missing_file_fails_before_indexing(cli, folder, home):
    status, _, messages = cli("run", folder, "--topics", folder / "none.tsv")
    assert (status, list(home.iterdir())) == (1, [])
    assert "none.tsv" in messages


def test_cranfield_in_smart_form_is_measured_as_by_trec_eval(cli, cli_json):
    qrels, smart = shared("cranfield/qrels/test.tsv"), shared("cranfield/smart")
    judgments = {}
    for query, id_, grade in (line.split() for line in qrels.read_text().splitlines()[1:]):
        judgments.setdefault(query, {})[id_] = int(grade)
    arguments = smart / "cran.all.1400", "--topics", smart / "cran.qry", "--renumber"
    (result,) = cli_json("evaluate", *arguments, "--qrels", qrels, "--model", "bm25")["results"]
    run = cli("run", *arguments, "--model", "bm25")[1]
    assert result["measures"] == pytest.approx(trec_eval(run, judgments), abs=1e-12)
    assert result["measures"]["AP"] > 0.3
