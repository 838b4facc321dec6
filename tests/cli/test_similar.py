from pytest import approx

import lmdesk
from tests.folders import write_files
from tests.ranking.test_whole_vectors import NOVELS


def test_whole_gives_the_same_cosine_either_way(cli_json, folder):
    write_files(folder, NOVELS)
    for model in ([], ["--model", "tfidf:scheme=lnc.lnc"]):
        there, back = (cli_json("similar", folder, id_, "--whole", *model) for id_ in "12")
        assert there["hits"][0]["score"] == approx(back["hits"][0]["score"])
        assert [hit["score"] for hit in there["hits"]] == approx([0.942, 0.789], abs=1e-3)
    with lmdesk.Index(folder) as index:
        assert index.similar("3", whole=True).hits[1].score == approx(0.694, abs=1e-3)


def test_whole_needs_a_vector_model(cli, folder):
    status, _, message = cli("similar", folder, "1", "--whole", "--model", "bm25")
    assert status == 2 and "give a spec of tfidf" in message
