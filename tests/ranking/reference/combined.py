"""The models that combine the rankings of others. scikit-learn fits the learned ones."""

import math
from collections import Counter
from functools import cache, partial

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.svm import LinearSVC

from tests.ranking.reference.folder import Ranked, in_order


def rrf(folder, query, keys):
    fused = Counter()
    for member in keys["of"].split("+"):
        for rank, name in enumerate(in_order(folder.scores(query, member)), start=1):
            fused[name] += 1 / (keys["k"] + rank)
    return Ranked(list(fused), fused.__getitem__)


@cache
def _features(folder, query, members):
    """The standardised row of each hit. The members do not see the marks."""
    blind = type(folder)(folder.files)
    rankings, words = [blind.rank(query, one) for one in members.split("+")], set(query.split())
    hits = sorted({name for one in rankings for name in one.hits})
    rows = np.array(
        [
            [
                *(one.score(name) for one in rankings),
                len(words & set(folder.bodies[name])) / len(words),
                math.log(1 + len(folder.texts[name])),
            ]
            for name in hits
        ]
    )
    spreads = np.where(rows.std(axis=0) > 1e-9, rows.std(axis=0), np.inf)
    return dict(zip(hits, (rows - rows.mean(axis=0)) / spreads, strict=True))


def _learned(fit, folder, query, keys):
    examples = [
        [(row, grades.get(name, 0)) for name, row in _features(folder, text, keys["of"]).items()]
        for text, grades in folder.marks.items()
    ]
    score, rows = fit(examples, keys["penalty"]), _features(folder, query, keys["of"])
    return Ranked(list(rows), lambda name: score([rows[name]])[0])


def _logistic(examples, penalty):
    rows, grades = zip(*(pair for one in examples for pair in one), strict=True)
    model = LogisticRegression(C=1 / penalty, solver="newton-cholesky", tol=1e-12)
    return model.fit(rows, np.array(grades) > 0).decision_function


def _ranksvm(examples, penalty):
    rows, shares = [], []
    for one in examples:
        pairs = [a - b for a, high in one for b, low in one if high > low]
        rows += pairs
        shares += [1 / len(pairs)] * len(pairs)
    signs = np.resize([1, -1], len(rows))
    model = LinearSVC(C=1 / penalty, fit_intercept=False, dual=False, tol=1e-12)
    return model.fit(np.array(rows) * signs[:, None], signs, shares).decision_function


_LEARNED = {"of": "auto+bm25+skipgram+rm3+neighbours", "penalty": 1}
MODELS = {
    "rrf": (rrf, {"k": 60, "of": "bm25+dirichlet"}),
    "logistic": (partial(_learned, _logistic), _LEARNED),
    "ranksvm": (partial(_learned, _ranksvm), _LEARNED),
}
