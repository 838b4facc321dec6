"""What classifying a folder by its subfolders costs, with every tenth file left to suggest."""

import sys
import time

import psutil

from lmdesk.classify.classifier import Classifier
from lmdesk.classify.counts import TermCounts
from lmdesk.classify.event_models import Multinomial
from lmdesk.classify.examples import Examples
from lmdesk.classify.labels import subfolder_labels
from lmdesk.classify.validation import cross_validate
from tests.engine import OpenIndex


def timed(step, work):
    start = time.perf_counter()
    outcome = work()
    seconds, megabytes = time.perf_counter() - start, psutil.Process().memory_info().rss / 1e6
    print(f"{step:<36}{seconds:8.3f} s{megabytes:8.0f} MB resident")
    return outcome


def main(folder):
    with OpenIndex(folder) as index:
        index.update()
        snapshot, model = index.searcher().collection.snapshot, Multinomial()
        truth = subfolder_labels(snapshot)
        labels = {id_: label for at, (id_, label) in enumerate(truth.items()) if at % 10}
        examples = Examples(snapshot, labels)
        print(f"{len(examples):,} labelled documents, {len(examples.labels)} labels")
        counts = timed("count terms", lambda: TermCounts(snapshot))
        first = timed("learn and suggest", lambda: Classifier(counts, examples, model))
        largest = max(zip(map(len, examples.members), examples.labels, strict=True))[1]
        labels[counts.id_of(examples.unlabelled[0])] = largest
        timed(
            "again, one more in the largest class",
            lambda: Classifier(counts, Examples(snapshot, labels), model, earlier=first),
        )
        timed("cross-validate", lambda: cross_validate(counts, examples, model))


if __name__ == "__main__":
    main(sys.argv[1])
