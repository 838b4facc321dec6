"""Floors under how well the recommended models rank the public judged collections."""

import json
import subprocess
import sys

import pytest

from tests.evaluation.judged import shared

# Each is 0.003 under what was measured. Raise it when the model gets better.
FLOORS = [
    ("cranfield", "nDCG@10", {"auto": 0.389, "thorough": 0.430}),
    ("cacm", "AP", {"auto": 0.323, "thorough": 0.367}),
    ("xquad-de", "nDCG@10", {"auto": 0.940}),
    ("xquad-ar", "nDCG@10", {"auto": 0.940}),
]


@pytest.mark.parametrize(("name", "measure", "floors"), FLOORS, ids=[row[0] for row in FLOORS])
def test_a_collection_is_ranked_no_worse_than_its_floor(name, measure, floors):
    source = shared(name)
    command = [sys.executable, "-m", "lmdesk", "evaluate", source / "corpus.jsonl", "--json"]
    command += ["--topics", source / "queries.jsonl", "--qrels", source / "qrels" / "test.tsv"]
    done = subprocess.run([*command, "--model", *floors], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    results = json.loads(done.stdout)["results"]
    for (model, floor), result in zip(floors.items(), results, strict=True):
        assert result["measures"][measure] >= floor, model
