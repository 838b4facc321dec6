import gc
import os
import random
import time
from collections import Counter
from itertools import product
from pathlib import PurePosixPath

from lmdesk.ranking.browse.listing import OLDER, Listing, Refinement
from tests.folders import random_text, write_files

# The ages, in days, that each period takes in.
AGES = {
    "Today": {0},
    "Past week": {0, 3},
    "Past month": {0, 3, 20},
    "Past year": {0, 3, 20, 200},
    OLDER: {500},
}


def test_a_listing_equals_a_naive_filter_sort_and_fold(indexed, folder):
    rng, now = random.Random(5), int(time.time())
    texts = ["w0 " + random_text(rng) for _ in range(100)]
    files = {
        f"{rng.choice(['', 'a/', 'a/b/', 'ab/'])}{rng.choice('xYz')}{at:03}"
        f"{rng.choice(['.txt', '.md', ''])}": rng.choice(texts)
        for at in range(160)
    }
    write_files(folder, files)
    ages = {name: rng.choice([0, 3, 20, 200, 500]) for name in files}
    for name, days in ages.items():
        os.utime(folder / name, (now - days * 86_400,) * 2)
    index = indexed({})
    hits, ranking = index.search("w0 w4", k=1000).hits, index.rank("w0 w4", "auto")
    keys = {
        "score": lambda hit: (-hit.score, hit.id),
        "date": lambda hit: (ages[hit.id], hit.id),
        "name": lambda hit: PurePosixPath(hit.id).name.casefold(),
        "size": lambda hit: (-hit.size, hit.id),
        "folder": lambda hit: (hit.id.rpartition("/")[0], hit.id),
    }

    def kind(hit):
        return PurePosixPath(hit.id).suffix[1:]

    def passing(extension, period, inside):
        return [
            hit
            for hit in hits
            if extension in (None, kind(hit))
            and (period is None or ages[hit.id] in AGES[period])
            and hit.id.startswith(inside)
        ]

    for extension, period, inside, order, folds in product(
        (None, "md", ""), (None, "Past month", OLDER), ("", "a/", "a/b/"), keys, (False, True)
    ):
        passed, groups = passing(extension, period, inside), {}
        for hit in sorted(passed, key=keys[order]):
            groups.setdefault(files[hit.id] if folds else hit.id, []).append(hit)
        expected = [
            (first.id, first.rank, tuple(sorted(one.id for one in rest)))
            for first, *rest in groups.values()
        ]
        listing = Listing(ranking, Refinement(extension, period, inside, order, folds))
        assert (listing.total, listing.rows) == (len(passed), len(expected))
        for k in (7, 1000):
            found = [(hit.id, hit.rank, copies) for hit, _, copies in listing.first(k)]
            assert found == expected[:k]
        below = (hit.id.removeprefix(inside).partition("/") for hit in passed)
        assert listing.facets() == (
            Counter(map(kind, passing(None, period, inside))),
            {one: len(passing(extension, one, inside)) for one in AGES},
            Counter(f"{inside}{name}/" for name, slash, _ in below if slash),
        )


def test_hits_and_their_snippets_leave_nothing_for_the_garbage_collector(indexed):
    """The window stands still while that runs."""
    index = indexed({"a.txt": "an e-mail on wire guard", "b.txt": "an email on 4,725 wires"})

    def highlighted(query):
        listed = Listing(index.rank(query, "auto"), Refinement(folds_copies=True)).first(5)
        return sum(len(one.hit.marks) for one in listed)

    highlighted("email 4725")
    gc.collect()
    gc.disable()
    try:
        assert highlighted("email wireguard 4725") == 7
        assert gc.collect() == 0
    finally:
        gc.enable()
