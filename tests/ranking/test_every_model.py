"""What every model in the table must do. A new model is covered by being listed."""

import math
import os
import random
import re
from typing import NamedTuple

import numpy as np
import pytest

from lmdesk import LmdeskError
from lmdesk.excerpts.snippet import Snippet
from lmdesk.indexing import maintenance
from lmdesk.ranking.explain.narration import LogBase, formula_lines, summary
from lmdesk.ranking.explain.tables import (
    difference_summary,
    difference_table,
    explanation_table,
    methods_table,
)
from lmdesk.ranking.registry import MODELS
from lmdesk.ranking.smoothing.kinds import SMOOTHINGS
from lmdesk.ranking.spec import parse_spec
from tests.engine import OpenIndex
from tests.folders import random_files, random_text, scores, write_files
from tests.ranking.reference import REFERENCES, Reference

QUERIES = ["w1 w0", "w2 w2 w30 n3 nowhere", "w39 w0 w1 w0", "solitary w3"]
SYNTAX = ['"w0 w1" w2^3', "(w3 OR w4^0) AND NOT w5 w1*", "w11~ -w2 ext:txt", "ext:txt", "?"]
SHARED_KEYS = {key.name for name in SMOOTHINGS for key in MODELS[name].parameters}
every_model = pytest.mark.parametrize("name", MODELS)


def specs_of(name):
    """The defaults, each parameter at its ends and choices, and the common keys together."""
    keys = {key.name: key for key in MODELS[name].parameters}
    yield name
    for key in keys.values():
        # What many models share is tried in full on the smoothers.
        is_shared = key.name in SHARED_KEYS and ("smoothing" in keys or name == "thorough")
        if is_shared or (key.name == "prior" and name != "dirichlet"):
            continue
        ends = (key.minimum, key.scale.high, min(key.maximum, 1e5)) if key.scale else ()
        for value in dict.fromkeys((*ends, *key.choices)):
            if value != key.default:
                yield f"{name}:{key.name}={value}"
    if "prior" in keys:
        together = {"background": "df", "prior": "length", "name_weight": 0.3, "backoff": "true"}
        yield f"{name}:" + ",".join(f"{k}={value}" for k, value in together.items() if k in keys)
    if "smoothing" in keys:
        yield f"{name}:smoothing=two-stage,noise=auto"


def ready(index, name, query):
    """A model that needs marks gets them, for a query that differs from the others' in case."""
    if MODELS[name].needs is None:
        return query
    query = query.replace("w", "W")
    first, *_, last = ["", *index.ids()][-3:]
    index.user.judge({query: {first: 0, last: 1}})
    return query


def explanations(index, query, spec, step=1):
    ranking = index.rank(query, spec)
    documents = ranking.collection.snapshot.in_id_order[::step]
    return ranking, documents, [ranking.explain(one, Snippet("", ())) for one in documents.tolist()]


class Changed(NamedTuple):
    """An index that files were added to, changed in and deleted from, and what it should hold."""

    index: OpenIndex
    fresh: OpenIndex
    reference: Reference


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    rng, folder = random.Random(7), tmp_path_factory.mktemp("changed")
    files = random_files(rng, 24)
    opened = []
    for _ in range(2):
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("LMDESK_HOME", str(tmp_path_factory.mktemp("home")))
            opened.append(OpenIndex(folder))
    index, fresh = opened
    write_files(folder, files | {"doomed.txt": "w0 w1 w44 solitary"})
    index.update()
    # So that the updates have every cache to build again.
    for name in (*(name for name, model in MODELS.items() if not model.needs), "jm:backoff=true"):
        index.search("w0", name)
    (folder / "doomed.txt").unlink()
    for step in range(3):
        gone, rewritten = rng.sample(sorted(files), 2)
        (folder / gone).unlink()
        del files[gone]
        news = {
            rewritten: random_text(rng),
            f"new/w{step} x.txt": random_text(rng),
            f"new/w{step} y.txt": "w1",
        }
        write_files(folder, news)
        os.utime(folder / rewritten, (0, 1e9 + 1e7 * step))
        files |= news
        index.update()
    fresh.update()
    assert (index.status().segments, fresh.status().segments) == (4, 1)
    yield Changed(index, fresh, Reference(files))
    for one in opened:
        one.close()


def test_every_model_has_a_reference():
    assert sorted(REFERENCES) == sorted(MODELS)


def assert_as_the_reference(index, reference, query, spec):
    values = parse_spec(spec).values
    tolerance = 1e-9
    if "own" in values:  # Similarities are stored in single precision.
        tolerance = 1e-5
    if "penalty" in values:  # Weights are found by iteration.
        tolerance = 1e-3
    expected = pytest.approx(reference.scores(query, spec), abs=tolerance, rel=0)
    assert scores(index, query, spec) == expected, (spec, query)


@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if not model.needs])
def test_scores_equal_the_dense_reference(changed, name):
    for spec in specs_of(name):
        # These need more than texts. test_smoothing.py holds each to its arithmetic.
        if not re.search("prior=(recency|opens|links)", spec):
            for query in QUERIES:
                assert_as_the_reference(changed.index, changed.reference, query, spec)


@pytest.mark.parametrize("name", [n for n, one in MODELS.items() if one.uses_marks or one.needs])
def test_scores_after_marks_equal_the_dense_reference(indexed, name):
    files = random_files(random.Random(9), 20)
    index, (a, b, c, d, e, *_) = indexed(files), files
    marks = {QUERIES[0]: {a: 1, b: 2, c: 1}, QUERIES[2]: {a: 0, b: 1, d: 1, e: 0}}
    if not MODELS[name].needs:
        marks["w3 w4"] = {hit.id: 0 for hit in index.search("w3 w4", name, k=2).hits}
    index.user.judge(marks)
    reference = Reference(files, marks)
    for spec in specs_of(name):
        for query in marks:
            assert_as_the_reference(index, reference, query, spec)


@every_model
def test_an_updated_index_scores_as_a_fresh_one(changed, name):
    for spec in specs_of(name):
        queries = [ready(index, name, QUERIES[2]) for index in changed[:2]]
        ours, theirs = map(scores, changed[:2], queries, [spec] * 2)
        assert ours == pytest.approx(theirs, abs=1e-9, rel=0), spec
        assert list(ours) == list(theirs), spec


@every_model
def test_the_rows_add_up_to_the_score_of_any_document(changed, name):
    """The rows are worked out a document at a time, so this holds the sparse sums to them too."""
    cases = [(spec, QUERIES[1]) for spec in specs_of(name)] + [(name, query) for query in SYNTAX]
    for spec, query in cases:
        query = ready(changed.index, name, query)
        ranking, documents, found = explanations(changed.index, query, spec, step=5)
        scorer = ranking.spec.bind(ranking.collection)
        expected = scorer.score(ranking.query).of(documents)
        sums = [sum(part.contribution for part in (*one.terms, *one.extras)) for one in found]
        assert sums == pytest.approx(expected.tolist(), abs=1e-9, rel=0), (spec, query)
        assert [one.score for one in found] == pytest.approx(sums, abs=1e-9, rel=0)


@every_model
def test_a_word_that_no_file_holds_is_listed_and_adds_nothing(changed, name):
    query = ready(changed.index, name, "w2 nowhere")
    terms = changed.index.explain(query, changed.index.ids()[0], name).terms
    assert [(t.term, t.contribution) for t in terms if not t.in_folder] == [("nowher", 0)]


@every_model
def test_hits_are_ordered_by_score_then_id_and_obey_the_syntax(changed, name):
    index, query = changed.index, ready(changed.index, name, "w1 w0 -w7")
    everything = [(-hit.score, hit.id) for hit in index.search(query, name, k=100).hits]
    assert len(everything) > 2
    assert everything == sorted(everything)
    assert not any(changed.reference.bodies[id_]["w7"] for _, id_ in everything)
    for k in (1, 2, 7):
        assert [(-hit.score, hit.id) for hit in index.search(query, name, k).hits] == everything[:k]


@pytest.mark.parametrize("name", [*SMOOTHINGS, "auto"])
def test_a_document_model_sums_to_one(changed, name):
    # The name of a folder is a word too, and word order is read for only so many at once.
    words = [*changed.reference.background("cf", with_names=True), "new"]
    step = 30 if name == "auto" else len(words)
    # A noise that is fitted differs from one query to the next.
    for spec in set(specs_of(name)) - {"auto:noise=auto"}:
        sums = 0
        for at in range(0, len(words), step):
            found = explanations(changed.index, ", ".join(words[at : at + step]), spec, step=20)[2]
            sums += np.array([sum(t.p_document for t in one.terms if t.in_folder) for one in found])
        assert sums == pytest.approx(1), spec


@every_model
def test_the_formula_on_screen_is_true_arithmetic(changed, name):
    query = ready(changed.index, name, "w0 w0 w1")
    for spec in (name, [*specs_of(name)][-1]):
        explanation = changed.index.search(query, spec).hits[0].explanation
        for base in LogBase:
            worked = [right for _, right in formula_lines(explanation, base) if " = " in right]
            assert worked
            radix = math.e if base is LogBase.E else int(base.value)
            for line in worked:
                python = line.translate(str.maketrans("·−[]", "*-()"))
                python = re.sub(r"(ln|log₂|log₁₀)(?: (\S+))?", _as_call, python)
                expression, result = python.split(" = ")
                value = eval(expression, {"log": lambda number, b=radix: math.log(number, b)})
                rounding = 0.01 if "log" in expression else 0.0005 * (line == worked[-1])
                assert value == pytest.approx(float(result), rel=2e-3, abs=rounding), line


def _as_call(found):
    return f"log({found[2]})" if found[2] else "log"


@every_model
def test_the_score_does_not_fall_as_a_word_replaces_another(indexed, name):
    files = {f"{tf}.txt": "wasp " * tf + "pear " * (9 - tf) for tf in range(1, 9)}
    index = indexed(files | {f"0{at}.txt": f"plum fig{at}" for at in range(9)})
    # Feedback would bring in the other word, which the replacing takes away.
    spec = f"{name}:without=pear" if "without" in parse_spec(name).values else name
    found = scores(index, ready(index, name, "wasp"), spec)
    rising = [found[f"{tf}.txt"] for tf in range(1, 9)]
    assert rising == sorted(rising)
    counts_presence = name in ("boolean", "binary", "bayes")
    assert counts_presence or len(set(rising)) == 8


TINY = [{"a.txt": "word"}, {"___": "word", "b.txt": "other other"}]


@pytest.mark.parametrize("files", TINY)
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_tiny_folders_give_no_nan(indexed, files):
    index = indexed(files)
    for name, model in MODELS.items():
        if model.family == "learned" and len(files) == 1:
            continue  # One document cannot be both a good and a bad example.
        query = ready(index, name, "word other txt")
        for spec in specs_of(name):
            found = explanations(index, query, spec)[2]
            a, b = found[0], found[-1]
            texts = [summary(a), summary(b), difference_summary(a, b)]
            texts += [explanation_table(b, LogBase.E).rows, difference_table(a, b, LogBase.E).rows]
            assert not any(math.isnan(one.score) or one.score == math.inf for one in found), spec
            assert not any(math.isnan(term.gain) for one in found for term in one.terms), spec
            assert "nan" not in str(texts), spec


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_an_index_with_no_documents_has_no_hits(indexed):
    index = indexed({})
    for name in (name for name, model in MODELS.items() if not model.needs):
        assert [spec for spec in specs_of(name) if index.search("word", spec).total] == []


@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if model.needs])
def test_a_model_that_needs_something_says_so_in_one_line(indexed, name):
    with pytest.raises(LmdeskError, match=r"^[^\n]*mark[^\n]*$"):
        indexed(TINY[1]).search("word", name)


def test_all_models_line_up_in_one_table(changed):
    index = changed.index
    id_ = index.search("w1 w0", "boolean").hits[0].id
    found = [index.explain(ready(index, name, "w1 w0"), id_, name) for name in MODELS]
    *rows, total, _ = methods_table(found, list(MODELS), LogBase.E).rows
    for column in range(-len(found), 0):
        cells = [row.cells[column].replace("−", "-").replace("∞", "inf") for row in (total, *rows)]
        score, *parts = (float(cell) for cell in cells if cell)
        assert sum(parts) == pytest.approx(score, abs=0.02)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_caches_that_are_out_of_date_still_serve(indexed, folder, monkeypatch):
    rng = random.Random(2)
    files = random_files(rng, 12)
    index = indexed(files)
    specs = [name for name, model in MODELS.items() if not model.needs]
    specs += ["jm:backoff=true", "jm:prior=links", "tfidf:scheme=atc.atc"]
    for spec in specs:
        index.search("w0", spec)
    caches = index.searcher().collection.snapshot.directory / "caches"
    built = {path.name for path in caches.iterdir() if "estimates" not in path.name}
    gone, rewritten, *_ = files
    (folder / gone).unlink()
    write_files(folder, {rewritten: "w0 novel w1", "new.txt": "w0 w0 novel"})
    # Only a folder that counts as large leaves its caches as they are.
    monkeypatch.setattr(maintenance, "IN_PROCESS_WORDS", 0)
    index.catch_up(None)
    for spec in specs:
        hits = index.search("novel w0", spec, k=100).hits
        assert gone not in [hit.id for hit in hits]
        (new,) = (hit for hit in hits if hit.id == "new.txt")
        parts = [part.contribution for part in (*new.explanation.terms, *new.explanation.extras)]
        assert math.isfinite(new.score), spec
        assert sum(parts) == pytest.approx(new.score, abs=1e-9), spec
    assert built <= {path.name for path in caches.iterdir()}


@pytest.mark.parametrize(("kind", "spec"), [("cf", "two-stage"), ("df", "two-stage:background=df")])
def test_mu_auto_maximises_the_leave_one_out_likelihood(indexed, kind, spec):
    rng = random.Random(3)
    files = {f"{at}.txt": random_text(rng) + f" w{rng.randrange(40)}" * 4 for at in range(40)}
    mu = indexed(files).search("w0", spec).parameters["mu"]
    likelihood = Reference(files).leave_one_out
    assert 10 < mu < 20_000
    assert all(
        likelihood(mu, kind) > likelihood(mu * factor, kind) for factor in (0.1, 0.999, 1.001, 10)
    )
