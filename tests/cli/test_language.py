import pytest
from pytest import approx

from lmdesk.ngrams import corpus
from tests.folders import write_files
from tests.ngrams.texts import NOTES


@pytest.fixture
def notes(folder):
    write_files(folder, NOTES)
    return folder


def test_suggest(cli, cli_json, notes):
    found = cli_json("suggest", notes, "memory ba", "-k", 2)
    assert found == {
        "completions": ["memory barrier", "memory barrier orders"],
        "correction": None,
        "sampled": False,
    }
    assert cli("suggest", notes, "memory barier") == (0, "Did you mean: memory barrier\n", "")
    assert cli("suggest", notes, "") == (0, "Nothing to suggest.\n", "")


def test_suggestions_follow_an_update(cli_json, notes):
    assert cli_json("suggest", notes, "xylo")["completions"] == []
    write_files(notes, {"new.txt": "xylophone"})
    assert cli_json("suggest", notes, "xylo", "--update")["completions"] == ["xylophone"]


def test_score(cli, cli_json, notes):
    arguments = ["language", notes, "score", "a cat chases mice", "--order", 2]
    found = cli_json(*arguments, "--estimator", "mle", "--document", "pets.txt")
    assert found["probability"] == approx(2 / 4 * 1 / 2 * 1 / 2)
    assert found["tokens"][1]["orders"][0] == {
        "order": 2,
        "contribution": 0.5,
        "count": 1,
        "context_count": 2,
    }
    assert "chases mice: 2 of 2" in cli(*arguments)[1]
    assert cli_json("language", notes, "score", "qwerty", "--closed")["log_probability"] is None
    assert cli("language", notes, "--json", "score", "cat")[1].startswith("{")


def test_the_other_actions(cli, cli_json, notes):
    def ask(*arguments):
        status, text, _ = cli("language", notes, *arguments)
        assert status == 0
        return text, cli_json("language", notes, *arguments)

    text, found = ask("generate", "--unit", "letters", "--order", 0, "--seed", 7, "--length", 30)
    assert text == found["text"] + "\n" and len(found["text"]) == 30
    text, found = ask("perplexity", "--order", 2)
    assert len(found["results"]) == 16 and "Kneser-Ney, d = 0.75" in text
    text, found = ask("counts")
    assert found["unseen_probability"] == found["rows"][1]["n"] / found["total"]
    assert "Good-Turing" in text
    text, found = ask("related", "cat")
    assert text.split()[0] == found["related"][0]["word"] == "dog"
    text, found = ask("distinctive", "music.txt")
    assert found["words"][0]["word"] == "minuets" and f"{found['kl']:.3f}" in text


def test_a_sample_is_declared(cli, cli_json, notes, monkeypatch):
    monkeypatch.setitem(corpus.MOST_WORDS, "words", 50)
    assert "in a sample of" in cli("language", notes, "counts")[2]
    assert cli_json("language", notes, "counts")["sampled"]


@pytest.mark.parametrize(
    ("arguments", "status", "reason"),
    [
        ([], 2, "ACTION"),
        (["score", "..."], 2, "no words"),
        (["score", "a", "--order", 6], 2, "--order"),
        (["score", "a", "--estimator", "katz"], 2, "kneser-ney"),
        (["generate", "--seed", "x"], 2, "whole number"),
        (["counts", "--document", "missing.txt"], 1, "not in the index"),
        (["perplexity", "--document", "zeppelin.txt"], 1, "one sentence"),
    ],
)
def test_a_mistake_gets_one_line(cli, notes, arguments, status, reason):
    found, output, message = cli("language", notes, *arguments)
    assert (found, output, message.count("\n")) == (status, "", 1)
    assert reason in message


def test_an_empty_folder(cli, cli_json, folder):
    assert cli_json("suggest", folder, "a")["completions"] == []
    status, _, message = cli("language", folder, "generate")
    assert status == 1 and "no text to count" in message
