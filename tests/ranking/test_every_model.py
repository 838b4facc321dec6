"""What every model in the table must do. A new model is covered by being listed."""

import math
import random
import re

import pytest

import lmdesk
from lmdesk.ranking.models import MODELS
from lmdesk.ranking.narration import LogBase, formula_lines, summary
from lmdesk.ranking.tables import difference_summary, difference_table, explanation_table
from tests.folders import random_files, random_text, scores, write_files
from tests.ranking.reference import Reference


def specs_of(model):
    """The defaults, then each parameter at its ends and at each of its choices."""
    yield model.name
    for parameter in model.parameters:
        ends = (
            (parameter.minimum, parameter.scale.high, min(parameter.maximum, 1e5))
            if parameter.scale
            else ()
        )
        for value in dict.fromkeys((*ends, *parameter.choices)):
            yield f"{model.name}:{parameter.name}={value}"
    if model.family == "smoothing":
        yield f"{model.name}:background=df,name_weight=0.3"


SPECS = [spec for model in MODELS.values() for spec in specs_of(model)]
QUERIES = ["w0", "w1 w5", "w2 w2 w30 nowhere", "w39 w38 w0 w1", "n3 w4", "w44 w43 w42 w41 w40"]


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    """An index that files were added to, changed in and deleted from, and what it should hold."""
    rng = random.Random(7)
    folder = tmp_path_factory.mktemp("changed")
    files = random_files(rng, 30)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LMDESK_HOME", str(tmp_path_factory.mktemp("home")))
        index = lmdesk.Index(folder)
    write_files(folder, files | {"doomed.txt": "w0 w1 w44 solitary"})
    index.update()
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
        files |= news
        index.update()
    assert index.status().segments == 4
    yield index, Reference(files)
    index.close()


@pytest.mark.parametrize("spec", SPECS)
def test_scores_equal_the_dense_reference(changed, spec):
    index, reference = changed
    for query in [*QUERIES, "solitary w3"]:
        assert scores(index, query, spec) == pytest.approx(
            reference.scores(query, spec), abs=1e-9, rel=0
        )


@pytest.mark.parametrize("spec", SPECS)
def test_the_explanation_adds_up_to_the_score(changed, spec):
    index, _ = changed
    for hit in index.search("w2 w2 w30 n3 nowhere", spec, k=100).hits:
        explanation = hit.explanation
        parts = [part.contribution for part in (*explanation.terms, *explanation.extras)]
        assert sum(parts) == pytest.approx(hit.score, abs=1e-9)
        assert (explanation.rank, explanation.score) == (hit.rank, hit.score)
        assert all(term.gain >= 0 for term in explanation.terms)
        assert not explanation.terms[-1].in_folder
        assert explanation.terms[-1].contribution == 0


@pytest.mark.parametrize("spec", SPECS)
def test_hits_are_ordered_by_score_then_id_at_every_depth(changed, spec):
    index, _ = changed
    everything = [(-hit.score, hit.id) for hit in index.search("w1 w5", spec, k=100).hits]
    assert everything == sorted(everything)
    for k in (1, 2, 7):
        assert [(-hit.score, hit.id) for hit in index.search("w1 w5", spec, k).hits] == everything[
            :k
        ]


@pytest.mark.parametrize(
    "spec", [spec for spec in SPECS if MODELS[spec.partition(":")[0]].family == "smoothing"]
)
def test_a_document_model_sums_to_one(changed, spec):
    index, reference = changed
    vocabulary = " ".join(reference.background("cf", with_names=True))
    for id_ in index.ids()[::12]:
        terms = index.explain(vocabulary, id_, spec).terms
        assert sum(term.p_document for term in terms if term.in_folder) == pytest.approx(1)


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("base", LogBase)
def test_the_formula_on_screen_is_true_arithmetic(changed, name, base):
    index, _ = changed
    explanation = index.search("w0 w0 w1", name).hits[0].explanation
    worked = [right for _, right in formula_lines(explanation, base) if " = " in right]
    assert len(worked) == 3
    for line in worked:
        python = line.translate(str.maketrans("·−[]", "*-()"))
        python = re.sub(r"(ln|log₂|log₁₀) (\S+)", r"log(\2)", python)
        radix = math.e if base is LogBase.E else int(base.value)
        expression, result = python.split(" = ")
        value = eval(expression, {"log": lambda number, radix=radix: math.log(number, radix)})
        assert value == pytest.approx(float(result), rel=2e-3)


@pytest.mark.parametrize("name", MODELS)
def test_the_score_does_not_fall_as_a_word_replaces_another(indexed, name):
    index = indexed({f"{tf}.txt": "apple " * tf + "pear " * (9 - tf) for tf in range(1, 9)})
    found = scores(index, "apple", name)
    rising = [found[f"{tf}.txt"] for tf in range(1, 9)]
    assert rising == sorted(set(rising))


@pytest.mark.parametrize("files", [{"a.txt": "word"}, {"___": "word", "b.txt": "other other"}])
def test_tiny_folders_give_no_nan(indexed, files):
    index = indexed(files)
    for spec in SPECS:
        explanations = [index.explain("word other txt", id_, spec) for id_ in index.ids()]
        for one in explanations:
            assert not math.isnan(one.score)
            assert "nan" not in summary(one) + str(explanation_table(one, LogBase.E).rows)
        a, b = explanations[0], explanations[-1]
        assert "nan" not in difference_summary(a, b) + str(difference_table(a, b, LogBase.E).rows)


@pytest.mark.parametrize("spec", SPECS[::5])
def test_an_index_with_no_documents_has_no_hits(indexed, spec):
    assert indexed({}).search("word", spec).total == 0


@pytest.mark.parametrize(("kind", "spec"), [("cf", "two-stage"), ("df", "auto")])
def test_mu_auto_maximises_the_leave_one_out_likelihood(indexed, kind, spec):
    rng = random.Random(3)
    files = {f"{at}.txt": random_text(rng) + f" w{rng.randrange(40)}" * 4 for at in range(40)}
    mu = indexed(files).search("w0", spec).parameters["mu"]
    likelihood = Reference(files).leave_one_out
    assert 10 < mu < 20_000
    assert all(
        likelihood(mu, kind) > likelihood(mu * factor, kind) for factor in (0.1, 0.999, 1.001, 10)
    )
