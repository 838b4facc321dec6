"""One use of each command. To cover a new one, add a row to ``COMMANDS``."""

from collections.abc import Callable
from typing import Any, NamedTuple

from smoke.folder import BEST_HIT, DOCUMENTS, QUERY


class Command(NamedTuple):
    # As typed in a shell, but without the folder and --json, which are added.
    line: str
    is_right: Callable[[Any], object]


def _finds_only_the_best_hit(answer: Any) -> bool:
    return [hit["id"] for hit in answer["hits"]] == [BEST_HIT]


def _labels_the_other_hit_alike(answer: Any) -> bool:
    return ("another hit.txt", "coast") in [
        (one["id"], one["label"]) for one in answer["predictions"]
    ]


# Name and text. They are written in the directory where the commands run.
INPUT_FILES = {
    "topics.tsv": f"1\t{QUERY}\n",
    "qrels.tsv": f"query-id\tcorpus-id\tscore\n1\t{BEST_HIT}\t1\n",
    "labels.tsv": f"{BEST_HIT}\tcoast\nfiller-1.txt\tfiller\nfiller-2.txt\tfiller\n",
}

# They run in this order, on one index.
COMMANDS = (
    Command("index", lambda answer: answer["added"] == DOCUMENTS),
    Command("status", lambda answer: answer["documents"] == DOCUMENTS),
    Command(f"search '\"{QUERY}\"'", _finds_only_the_best_hit),
    Command("search 'lighthou*'", _finds_only_the_best_hit),
    Command("search 'lighthuose~'", _finds_only_the_best_hit),
    Command("search 'keeper AND lighthouse'", _finds_only_the_best_hit),
    Command("similar filler-1.txt", lambda answer: answer["hits"][0]["id"].startswith("filler")),
    Command(f"explain '{QUERY}' '{BEST_HIT}'", lambda answer: answer["rank"] == 1),
    Command(
        f"compare '{QUERY}' --model dirichlet --model bm25",
        lambda answer: [one["hits"][0]["id"] for one in answer["rankings"]] == [BEST_HIT] * 2,
    ),
    Command(
        "evaluate --topics topics.tsv --qrels qrels.tsv --model dirichlet bm25",
        lambda answer: [one["measures"]["AP"] for one in answer["results"]] == [1, 1],
    ),
    Command("tune --synthetic 10 --model dirichlet", lambda answer: answer["fitted"] > 0),
    Command("suggest 'lighthouse kee'", lambda answer: answer["completions"][0] == QUERY),
    Command("language score 'the keeper slept'", lambda answer: 0 < answer["probability"] < 1),
    Command(
        "language related filler5",
        lambda answer: answer["related"][0]["word"] in ("filler4", "filler6"),
    ),
    Command("classify --labels labels.tsv", _labels_the_other_hit_alike),
    Command(f"mark '{QUERY}' '{BEST_HIT}'", lambda answer: answer["relevant"]),
    Command(f"mark '{QUERY}' '{BEST_HIT}' --clear", lambda answer: answer["id"] == BEST_HIT),
    Command("index --purge", lambda answer: answer["documents"] == DOCUMENTS),
    Command("check", lambda answer: answer["ok"]),
    Command("forget", lambda answer: answer["user_data_kept"]),
    Command("index", lambda answer: answer["added"] == DOCUMENTS),
)
