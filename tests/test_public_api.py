"""The manual's page is the promise: what it lists must exist, and nothing else is exported."""

import inspect
import re
from pathlib import Path

import lmdesk
from tests.folders import WARS

DOCS = Path(__file__).parents[1] / "docs"
PAGE = (DOCS / "python.md").read_text(encoding="utf-8")


def test_the_exports_are_those_of_the_page():
    classes = set(re.findall(r"`([A-Z]\w+)[`(]", PAGE)) - {"ValueError", "LookupError"}
    assert set(lmdesk.__all__) == classes | {"__version__"}
    assert all(getattr(lmdesk, name) for name in lmdesk.__all__)


def test_each_method_takes_what_the_page_says():
    members = {name: one for name, one in vars(lmdesk.Index).items() if not name.startswith("_")}
    assert isinstance(members.pop("source"), property)
    for name, method in {"Index": lmdesk.Index.__init__, **members}.items():
        parameters = list(inspect.signature(method).parameters.values())[1:]
        bare = inspect.Signature([one.replace(annotation=one.empty) for one in parameters])
        assert f"`{name}{bare}`".replace("'", '"') in PAGE


def test_each_result_has_the_fields_that_the_page_lists(indexed):
    index, progress = indexed(WARS), []
    report, results = index.update(progress=progress.append), index.search("war")
    hit, comparison = results.hits[0], index.compare("war", ["jm", "bm25"])
    for value in (results, hit, hit.explanation, comparison, report, progress[0], index.status()):
        (row,) = re.findall(rf"^\| `{type(value).__name__}` \|(.*)", PAGE, re.MULTILINE)
        fields = re.findall(r"`(\w+)`", re.sub(r"\(.*?\)", "", row))
        assert fields
        assert [name for name in fields if not hasattr(value, name)] == []


def test_the_example_runs(indexed, folder, capsys):
    indexed(WARS)
    (example,) = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
    exec(example.replace('"notes"', repr(str(folder))))
    assert "deadliest" in capsys.readouterr().out
