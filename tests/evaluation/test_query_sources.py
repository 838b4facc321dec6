import pytest

from lmdesk.errors import UsageError
from lmdesk.evaluation.known_items import known_items
from lmdesk.evaluation.pooling import pool
from lmdesk.evaluation.sibling_files import judgments_beside, topics_beside
from lmdesk.ranking.spec import parse_spec
from tests.evaluation.judged import quiet, random_collection
from tests.folders import WARS, ids, write_files


def test_a_synthetic_query_is_made_of_its_documents_words(indexed):
    files = WARS | {"copy.txt": WARS["garden.txt"], "numbers.txt": "1 2 3 the of"}
    queries = known_items(indexed(files).searcher().collection, 99, quiet)
    answers = [sorted(queries.judgments[topic.id]) for topic in queries.topics]
    assert sorted(answers) == [*[["copy.txt", "garden.txt"]] * 2, ["long.txt"], ["plague.txt"]]
    for topic, (answer, *_) in zip(queries.topics, answers, strict=True):
        words = topic.text.split()
        assert 2 <= len(set(words)) == len(words) <= 5
        assert set(words) <= set(files[answer].split()) - {"the", "and", "of", "in"}


def test_synthetic_queries_depend_on_the_documents_alone(indexed):
    files = random_collection(0, documents=30)[0]
    indexed(dict(list(files.items())[15:]))
    index = indexed(files)
    grown = known_items(index.searcher().collection, 10, quiet)
    index.update(rebuild=True)
    assert len(grown.topics) == 10
    assert known_items(index.searcher().collection, 10, quiet) == grown


def test_rare_words_are_preferred(indexed):
    common = "alpha beta gamma delta epsilon zeta eta theta"
    index = indexed({f"{at}.txt": f"{common} only{at}" for at in range(30)})
    topics = known_items(index.searcher().collection, 30, quiet).topics
    assert sum("only" in topic.text for topic in topics) >= 28


def test_an_empty_folder_gives_no_queries(indexed):
    with pytest.raises(UsageError, match="enough words"):
        known_items(indexed({}).searcher().collection, 5, quiet)


def test_the_pool_takes_the_models_hits_in_turn(indexed):
    index, models = indexed(WARS), ["mle", "dirichlet"]
    firsts = [ids(index.search("deadliest war", model))[0] for model in models]
    pooled = pool(index.searcher(), "deadliest war", list(map(parse_spec, models)))
    assert firsts[0] != firsts[1]
    assert [hit.id for hit in pooled] == [*firsts, "plague.txt"]


@pytest.mark.parametrize("untaught", ["bayes", "logistic"])
def test_a_model_that_needs_marks_adds_nothing_to_the_pool(indexed, untaught):
    index = indexed(WARS)
    pooled = pool(index.searcher(), "war", [parse_spec(untaught), parse_spec("bm25")])
    assert [hit.id for hit in pooled] == ids(index.search("war", "bm25"))


@pytest.mark.parametrize(
    ("source", "topics", "judgments", "others"),
    [
        ("corpus.jsonl", "queries.jsonl", "qrels/test.tsv", ["qrels/dev.tsv", "._queries.jsonl"]),
        ("doc-text.trec", "query-text.trec", "qrels", ["README"]),
        ("MED.ALL", "MED.QRY", "MED.REL", ["CISI.QRY", "CISI.REL"]),
        ("docs", "judgments.topics.jsonl", "judgments.txt", []),
    ],
)
def test_topics_and_judgments_are_found_beside(folder, source, topics, judgments, others):
    write_files(folder, dict.fromkeys([source, topics, judgments, *others], ""))
    assert topics_beside(folder / source) == topics_beside(folder / judgments) == folder / topics
    assert judgments_beside(folder / source) == folder / judgments
    assert topics_beside(folder / "gone" / source) is None
