import json
from pathlib import Path

import pytest

from tests.classify.folders import CHINA, CHINA_LABELS, PAPERS
from tests.folders import write_files

SMS = Path(__file__).parents[3] / "shared/collections/sms-spam/corpus.jsonl"
BY_SUBFOLDER = "--by-subfolder", "--unsorted", "inbox/"


def label_file(tmp_path, labels):
    path = tmp_path / "labels.tsv"
    path.write_text("".join(f"{id_}\t{label}\n" for id_, label in labels.items()), "utf-8")
    return path


def test_a_label_file_and_subfolders_give_the_worked_value(cli_json, folder, tmp_path):
    write_files(folder, CHINA)
    yes, no = 3 / 4 * (3 / 7) ** 3 * (1 / 14) ** 2, 1 / 4 * (2 / 9) ** 5
    for source in (["--by-subfolder"], ["--labels", label_file(tmp_path, CHINA_LABELS)]):
        answer = cli_json("classify", folder, *source, "--explain")
        (one,) = answer["predictions"]
        assert (one["id"], one["label"], one["runner_up"]) == ("5.txt", "yes", "no")
        assert one["probability"] == pytest.approx(yes / (yes + no))
        parts = [*one["explanation"]["terms"], *one["explanation"]["extras"]]
        assert sum(part["contribution"] for part in parts) == pytest.approx(one["margin"])
        assert answer["cross_validation"] is None
    bernoulli = cli_json("classify", folder, "--by-subfolder", "--model", "bernoulli")
    assert bernoulli["predictions"][0]["label"] == "no"


def test_without_smoothing_the_zeros_are_shown(cli, cli_json, folder):
    write_files(folder, CHINA | {"6.txt": "Beijing Tokyo"})
    arguments = ("classify", folder, "--by-subfolder", "--alpha", 0, "--explain")
    certain, impossible = cli_json(*arguments)["predictions"]
    assert (certain["label"], certain["probability"], certain["margin"]) == ("no", 1, None)
    assert certain["explanation"]["zeros"] == [
        {"label": "yes", "unseen": ["japan", "tokyo"], "missing": []}
    ]
    assert impossible["probability"] is None
    output = cli(*arguments)[1]
    assert "“yes” has probability 0: none of its files holds “japan” or “tokyo”." in output
    assert "+∞" in output and "0/0" in output


def test_the_text_has_suggestions_reasons_and_accuracy(cli, folder):
    write_files(folder, PAPERS)
    status, output, messages = cli(
        "classify", folder, *BY_SUBFOLDER, "--least-certain", "-k", 1, "--explain"
    )
    assert (status, messages) == (0, "")
    assert "inbox/salt.txt" in output
    assert "inbox/pie.txt" not in output
    assert "“food” rather than “bills”, above all for “salt”." in output
    assert "Cross-validated accuracy: 100.0 %" in output
    assert output.split()[-6:] == ["bills", "3", "0", "food", "0", "3"]


def test_many_labels_give_a_list_of_mistakes_in_place_of_the_matrix(cli, folder):
    write_files(folder, {f"{a}/{b}.txt": f"w{a // 2} x{a}y{b}" for a in range(14) for b in (0, 1)})
    assert "The commonest mistakes" in cli("classify", folder, "--by-subfolder")[1]


def test_the_users_own_labels_are_never_overwritten(cli, cli_json, indexed, folder):
    index = indexed(PAPERS)
    own = {"bills/gas.txt": "Urgent", "inbox/pie.txt": "Food"}
    index.user.set_labels(own)
    cli("classify", folder, *BY_SUBFOLDER)
    assert index.user.labels() == own
    _, _, messages = cli("classify", folder, *BY_SUBFOLDER, "--save")
    assert "Saved 5 new labels" in messages
    assert "different label on 1 document" in messages
    assert own.items() <= index.user.labels().items()
    assert cli_json("search", folder, "label:food")["total"] == 4
    predictions = cli_json("classify", folder, "--saved")["predictions"]
    assert [(one["id"], one["label"]) for one in predictions] == [
        ("inbox/phone.txt", "bills"),
        ("inbox/salt.txt", "Food"),
    ]


def test_unknown_ids_are_counted(cli, folder, tmp_path):
    write_files(folder, CHINA | {"blank.txt": "..."})
    labels = label_file(tmp_path, CHINA_LABELS | {"blank.txt": "no", "gone.txt": "no"})
    status, _, messages = cli("classify", folder, "--labels", labels)
    assert status == 0
    assert "2 unknown ids, first “blank.txt” on line 5" in messages


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ([], 2, "--labels --by-subfolder"),
        (["--saved"], 1, "No document has a label"),
        (["--by-subfolder", "--unsorted", "no"], 1, "The only label is “yes”"),
        (["--by-subfolder", "--unsorted", "typo"], 2, "“typo”"),
        (["--saved", "--unsorted", "no"], 2, "with --by-subfolder"),
        (["--saved", "--save"], 2, "saved already"),
        (["--by-subfolder", "--alpha", "-1"], 2, "alpha cannot be -1"),
        (["--by-subfolder", "--alpha", "nan"], 2, "alpha cannot be nan"),
        (["--labels", "missing.tsv"], 1, "Cannot read missing.tsv"),
    ],
)
def test_a_mistake_gets_one_line(cli, folder, arguments, status, message):
    write_files(folder, CHINA)
    actual, output, messages = cli("classify", folder, *arguments)
    assert (actual, output, messages.count("\n")) == (status, "", 1)
    assert message in messages


@pytest.mark.skipif(not SMS.exists(), reason="../shared/collections/sms-spam is absent")
def test_accuracy_on_sms_spam(cli_json, tmp_path):
    records = map(json.loads, SMS.read_bytes().splitlines())
    labels = label_file(tmp_path, {one["_id"]: one["label"] for one in records})
    assert cli_json("classify", SMS, "--labels", labels)["cross_validation"]["accuracy"] >= 0.98
