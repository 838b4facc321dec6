"""The cost of n-grams: ``python -m tests.benchmarks.language FOLDER``.

Counting is compared with nltk's on the same sentences, unless the folder is too large to be
counted whole. The tables are built in a process of their own, so that its peak memory is theirs.
Queries are runs of 1 to 4 words from documents drawn at random; keywords are 2 or 3 words from
anywhere in one document.
"""

import argparse
import multiprocessing
import random
import string
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise

import numpy as np
import psutil
from nltk.lm import NgramCounter
from nltk.util import ngrams

from lmdesk.cli.terminal import columns
from lmdesk.ngrams.counts import count_ngrams
from lmdesk.ngrams.reading import folder_words, read_folder
from lmdesk.ngrams.token_text import BOUNDARY
from lmdesk.store.caches import build_cache
from lmdesk.store.stored_document import StoredDocument
from lmdesk.suggest import phrasebook
from lmdesk.suggest.cache_kinds import CACHE_KINDS
from lmdesk.suggest.suggester import Suggester
from tests.engine import OpenIndex

QUERIES = 1000


def timed(clock, work, *arguments):
    start = clock()
    result = work(*arguments)
    return clock() - start, result


def counting_rows(snapshot, clock):
    def read():
        words = folder_words(snapshot)
        return read_folder(snapshot, words, phrasebook.MOST_WORDS, lambda fraction: None)

    reading, text = timed(clock, read)
    ours, tables = timed(clock, count_ngrams, text.tokens, len(text.symbols), 3)
    names = ["<s>", "<unk>", *text.symbols.strings.to_list()]
    ends = np.flatnonzero(text.tokens == BOUNDARY).tolist()
    words = [names[token] for token in text.tokens.tolist()]
    sentences = [words[start : end + 1] for start, end in pairwise(ends)]
    # nltk is given words that are already split, and counts trigrams alone; we count orders 1 to 3.
    theirs, counter = timed(clock, NgramCounter, (ngrams(one, 3) for one in sentences))
    assert counter[3].N() == tables[2].counts.sum()
    assert sum(map(len, counter[3].values())) == len(tables[2].keys)
    return [
        ("Counting trigrams", f"{ours:.2f} s for {text.length:,} words"),
        ("  nltk", f"{theirs:.1f} s, {theirs / ours:.0f} times as long"),
        ("  reading the word stream first", f"{reading:.2f} s"),
    ]


def build_alone(folder, name, clock):
    (kind,) = (kind for kind in CACHE_KINDS if kind.name == name)
    with OpenIndex(folder) as index:
        snapshot = index.searcher().collection.snapshot
        seconds, cached = timed(clock, build_cache, snapshot, kind.of(), lambda fraction: None)
    size = sum(array.nbytes for array in cached.arrays.values())
    return (
        f"{seconds:.1f} s, peak {peak_bytes() / 1e6:.0f} MB, {size / 1e6:.0f} MB stored, "
        f"from {cached.arrays['share'][0]:.1%} of the text"
    )


def peak_bytes():
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1024, 1)[sys.platform == "darwin"]


def document_words(snapshot, rng):
    stored = StoredDocument(snapshot, int(rng.choice(snapshot.in_id_order)))
    ids = stored.word_ids()
    start = rng.randrange(max(1, len(ids) - 300))
    return stored.words(ids[start : start + 300]).to_list()


def queries(snapshot, rng, choose):
    found = []
    while len(found) < QUERIES:
        words = choose(document_words(snapshot, rng))
        if all(word.isascii() for word in words) and any(map(can_slip, words)):
            found.append(words)
    return found


def can_slip(word):
    return word.isalpha() and len(word) > 3


def with_slip(words, rng):
    """One letter of one word is left out, put in, changed, or swapped with the next."""
    place = rng.choice([at for at, word in enumerate(words) if can_slip(word)])
    word, letter = words[place], rng.choice(string.ascii_lowercase)
    at = rng.randrange(len(word) - 1)
    this, following = word[at : at + 2]
    slips = [following, letter + this + following, letter + following, following + this]
    slip = rng.choice([one for one in slips if one != this + following])
    return " ".join([*words[:place], word[:at] + slip + word[at + 2 :], *words[place + 1 :]])


def latency(seconds):
    median, slow, slowest = 1000 * np.percentile(seconds, [50, 95, 100])
    return f"median {median:.1f} ms, 95th percentile {slow:.1f} ms, slowest {slowest:.0f} ms"


def suggestion_rows(collection, clock):
    rng, suggester, snapshot = random.Random(0), Suggester(collection), collection.snapshot
    stop_list = snapshot.analyzer.stop_words

    def run(words):
        start = rng.randrange(len(words))
        return words[start : start + rng.randint(1, 4)]

    def keywords(words):
        telling = [word for word in words if word.isalpha() and word not in stop_list]
        return rng.sample(telling, min(len(telling), rng.randint(2, 3)))

    def measure(ask, texts):
        return zip(*(timed(clock, ask, text) for text in texts), strict=True)

    runs = queries(snapshot, rng, run)
    meant = [" ".join(words) for words in runs]
    typed = [(text + " ")[: rng.randint(1, len(text) + 1)] for text in meant]
    completing, _ = measure(lambda text: suggester.completions(text, 10), typed)
    relating, _ = measure(lambda text: suggester.related(text, 10), meant)
    mending, mended = measure(suggester.correction, [with_slip(words, rng) for words in runs])
    right = np.mean([ours == text for ours, text in zip(mended, meant, strict=True)])
    wrong = np.mean([ours not in (None, text) for ours, text in zip(mended, meant, strict=True)])
    rows = [
        ("Completion", latency(completing)),
        ("Related words", latency(relating)),
        ("Correction of one slip", latency(mending)),
        ("", f"{right:.1%} restored, {wrong:.1%} changed to something else"),
    ]
    sound = {"runs": meant, "keywords": map(" ".join, queries(snapshot, rng, keywords))}
    for name, texts in sound.items():
        checking, changed = measure(suggester.correction, texts)
        rows.append((f"Correction of sound {name}", latency(checking)))
        rows.append(("", f"{np.mean([one is not None for one in changed]):.1%} changed"))
    return rows


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--cpu", action="store_true", help="measure CPU time, on a busy machine")
    options = parser.parse_args()
    clock = time.process_time if options.cpu else time.perf_counter
    with OpenIndex(options.folder) as index:
        if not index.is_complete:
            index.update()
        rows = []
        for kind in CACHE_KINDS:
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                built = pool.submit(build_alone, options.folder, kind.name, clock).result()
            rows.append((kind.activity, built))
        collection = index.searcher().collection
        rows += suggestion_rows(collection, clock)
        if collection.snapshot.commit.words <= phrasebook.MOST_WORDS:
            rows += counting_rows(collection.snapshot, clock)
    print("\n".join(columns(rows)))


if __name__ == "__main__":
    main()
