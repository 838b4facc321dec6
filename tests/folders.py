"""Folders for tests to index."""

import shutil

import lmdesk
from lmdesk.store.writer import FORGOTTEN_FILE

WARS = {
    "short.txt": "war war war",
    "long.txt": "the deadliest war of the century " + "peace treaty harvest " * 40,
    "plague.txt": "the deadliest plague spread along trade routes",
    "garden.txt": "roses and tulips grow in the garden",
}
_JPEG = b"\xff\xd8\xff\xe0" + bytes(range(256))
MEDIA = {"beach.jpg": _JPEG, "old/PIER.JPG": _JPEG, "waves.mp4": bytes(range(256))}


def write_files(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())


def random_text(rng, vocabulary=40, longest=60):
    """Words w0, w1, ... with a long tail, so that some are common and some rare."""
    weights = [1 / (rank + 1) for rank in range(vocabulary)]
    ranks = rng.choices(range(vocabulary), weights, k=rng.randint(1, longest))
    return " ".join(f"w{rank}" for rank in ranks)


def random_files(rng, count):
    return {f"w{rng.randrange(45)} n{at}.txt": random_text(rng) for at in range(count)}


def ids(results):
    return [hit.id for hit in results.hits]


def scores(index, query, model):
    return {hit.id: hit.score for hit in index.search(query, model, k=10**6).hits}


def assert_same_as_fresh(index, queries=("w0 w3", "w1 w7 w20 n1")):
    """The index holds and scores exactly what one built from nothing does."""
    copy = index.source.with_name("copy of " + index.source.name)
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(index.source, copy)
    with lmdesk.Index(copy) as fresh:
        fresh.update(rebuild=True)
        assert index.ids() == fresh.ids()
        assert index.status().skipped == fresh.status().skipped
        for query in queries:
            for model in ("auto", "laplace", "bm25", "absolute"):
                assert scores(index, query, model) == scores(fresh, query, model)
            for ours, theirs in zip(
                index.search(query).hits, fresh.search(query).hits, strict=True
            ):
                assert (ours.id, ours.title, ours.snippet) == (
                    theirs.id,
                    theirs.title,
                    theirs.snippet,
                )


def indexes_in(home):
    """Less the blanked one that Windows leaves if it is forgotten while it is open elsewhere."""
    return [path for path in home.glob("indexes/*") if not (path / FORGOTTEN_FILE).exists()]


def files_holding(directory, data):
    return [path for path in directory.rglob("*") if path.is_file() and data in path.read_bytes()]
