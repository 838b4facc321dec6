"""The benchmarks that reach into the engine still run. Nothing is timed here."""

import importlib
import pkgutil
import sys

import pytest

from lmdesk.locations import resource
from tests import benchmarks
from tests.benchmarks import classify, language, models

SAMPLE = str(resource("sample"))


@pytest.mark.skipif(sys.platform == "win32", reason="One of them needs POSIX signals.")
@pytest.mark.parametrize("name", [one.name for one in pkgutil.iter_modules(benchmarks.__path__)])
def test_each_can_be_loaded_and_says_what_it_does(name):
    assert importlib.import_module(f"tests.benchmarks.{name}").__doc__


def test_suggestions(monkeypatch, capsys):
    monkeypatch.setattr(language, "QUERIES", 5)
    monkeypatch.setattr(sys, "argv", ["language", SAMPLE])
    language.main()
    assert "restored" in capsys.readouterr().out


def test_models(capsys):
    models.main(SAMPLE, "bayes")
    assert capsys.readouterr().out.splitlines()[-1].startswith("bayes")


def test_classify(capsys):
    classify.main(SAMPLE)
    assert "cross-validate" in capsys.readouterr().out
