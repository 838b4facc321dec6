import pytest

from bootstrap import tasks
from bootstrap.shell import CHECKOUT


@pytest.fixture(autouse=True)
def at_the_top_with_two_cores(monkeypatch):
    monkeypatch.chdir(CHECKOUT)
    monkeypatch.delenv("PYTEST_ADDOPTS", raising=False)
    monkeypatch.setattr(tasks, "_usable_cores", lambda: 2)


@pytest.mark.parametrize(("cores", "processes"), [(2, 2), (64, 4)])
def test_the_whole_suite_takes_every_core_up_to_a_few(monkeypatch, cores, processes):
    monkeypatch.setattr(tasks, "_usable_cores", lambda: cores)
    spread = [f"--numprocesses={processes}", "--dist=loadfile"]
    assert tasks.pytest_arguments(["-x", "--tb=short"]) == [*spread, "-x", "--tb=short"]


def test_one_core_needs_no_second_process(monkeypatch):
    monkeypatch.setattr(tasks, "_usable_cores", lambda: 1)
    assert tasks.pytest_arguments([]) == []


@pytest.mark.parametrize(
    "line",
    [
        *("tests/text", "tests/test_structure.py::test_one", "-k stem"),
        *("-n 8", "-n0", "--numprocesses=3", "-p no:xdist", "--pdb", "-xs", "--lf"),
    ],
)
def test_chosen_tests_and_chosen_ways_are_left_alone(line):
    assert tasks.pytest_arguments(line.split()) == line.split()


def test_the_environment_can_choose_too(monkeypatch):
    monkeypatch.setenv("PYTEST_ADDOPTS", "-q -n 0")
    assert tasks.pytest_arguments([]) == []


def test_the_suite_is_found_from_any_directory(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    assert tasks.pytest_arguments(["-n0"]) == ["-n0", str(CHECKOUT / "tests")]
