"""What the models learn from a whole folder: neighbours, discounts, translations and topics."""

import math
from collections import Counter
from functools import cache
from itertools import combinations

import numpy as np

from tests.ranking.reference.folder import in_order


@cache
def unit_vectors(folder):
    """A row of (1 + ln tf)·idf for each file, with a column for each word of ``folder.df``."""
    tf = np.array([[body[word] for word in folder.df] for body in folder.bodies.values()])
    vectors = (tf > 0) * (1 + np.log(tf.clip(1))) * idf(folder)
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def idf(folder):
    return np.log((len(folder.files) + 1) / np.array(list(folder.df.values())))


@cache
def loans(folder, k, own):
    """For each document, the share that it takes of each one's counts, its own included."""
    vectors, shares = unit_vectors(folder), {}
    for name, row in zip(folder.files, vectors @ vectors.T, strict=True):
        cosines = dict(zip(folder.files, row.tolist(), strict=True))
        nearest = [other for other in in_order(cosines) if other != name][: int(k)]
        total = sum(cosines[other] ** 3 for other in nearest) + 0.1**3
        weights = {other: (1 - own) * cosines[other] ** 3 / total for other in nearest}
        shares[name] = {name: 1 - sum(weights.values())}
        for other, weight in weights.items():
            shrunk = min(1, 4 * len(folder.texts[name]) / len(folder.texts[other]))
            shares[name][other] = weight * shrunk
    return shares


@cache
def discounts(folder, smoothing, folds):
    """The function from a count r to r − r*."""
    if smoothing == "good-turing":
        kept, masses = _good_turing(folder)
    else:
        kept, masses = _held_out(folder, folds, [1] if smoothing == "held-out" else range(folds))
    counts, lost = sorted(kept), []

    def pooled(run):
        return sum(kept[r] * masses[r] for r in run) / sum(masses[r] for r in run)

    for at, r in enumerate(counts):
        # Isotonic regression, by its max-min formula.
        ends = range(at + 1, len(counts) + 1)
        rising = max(min(pooled(counts[start:end]) for end in ends) for start in range(at + 1))
        lost.append(r - min(max(r * rising, r / 10), r - 0.1))
    return cache(lambda r: float(np.interp(r, [0, *counts], [0, *lost])))


def _good_turing(folder):
    """r*/r by Gale and Sampson, and the number of words that each r accounts for."""
    n = Counter(tf for body in folder.bodies.values() for tf in body.values())
    counts = sorted(n)
    below, above = [0, *counts[:-1]], [*counts[1:], 2 * counts[-1] - counts[-2]]
    densities = [n[r] / ((t - q) / 2) for q, r, t in zip(below, counts, above, strict=True)]
    slope = min(np.polyfit(np.log(counts), np.log(densities), 1)[0], -1.5)
    kept, trusts_turing = {}, True
    for r in counts:
        rate = n[r + 1] / n[r]
        turing, smooth = (r + 1) * rate, (r + 1) * ((r + 1) / r) ** slope
        variance = (r + 1) ** 2 * n[r + 1] / n[r] ** 2 * (1 + rate)
        trusts_turing &= rate > 0 and abs(turing - smooth) > 1.96 * math.sqrt(variance)
        kept[r] = (turing if trusts_turing else smooth) / r
    return kept, {r: r * n[r] for r in counts}


def _held_out(folder, folds, turns):
    """The share of the held-out words that had the count r, over its share of the other words."""
    masses, again = Counter(), Counter()
    for text in folder.texts.values():
        for turn in turns:
            held = Counter(word for at, word in enumerate(text) if at * folds // len(text) == turn)
            rest = Counter(text) - held
            for word in set(text):
                masses[rest[word]] += rest[word]
                again[rest[word]] += held[word]
    shares = {r: mass / masses.total() for r, mass in masses.items() if r}
    return {r: again[r] / again.total() / share for r, share in shares.items()}, masses


@cache
def translations(folder):
    """For each word, the share of itself that each of ten others passes to it."""
    n, df, links = len(folder.files), folder.df, {word: {} for word in folder.df}
    for v, w in combinations(df, 2):
        cells = Counter((v in body, w in body) for body in folder.bodies.values())
        if cells[True, True] >= 2 and cells[True, True] * n > df[v] * df[w]:
            rows, columns = (n - df[v], df[v]), (n - df[w], df[w])
            links[v][w] = links[w][v] = math.fsum(
                count / n * math.log(count * n / (rows[has_v] * columns[has_w]))
                for (has_v, has_w), count in cells.items()
            )
    sources = {word: {} for word in df}
    for v, information in links.items():
        strongest = in_order(information)[:10]
        for w in strongest:
            sources[w][v] = information[w] / sum(map(information.get, strongest))
    return {w: {v: shares[v] for v in in_order(shares)[:10]} for w, shares in sources.items()}


@cache
def topic_probabilities(folder, topics):
    """Σ P(w|z)·P(z|d) after 100 steps of EM as Hofmann writes it, with the table of P(z|d,w).

    EM finds only a local maximum, so it starts from the same random numbers as lmdesk.
    """
    names, words, rng = sorted(folder.files), sorted(folder.df), np.random.default_rng(0)
    tf = np.array([[folder.bodies[name][word] for word in words] for name in names])
    starts = min(max(10_000 // (np.count_nonzero(tf) * topics), 1), 8)
    fits = [_em(tf, rng.random((len(words), topics))) for _ in range(starts)]
    best = max(fits, key=lambda p: round((tf * np.log(p)).sum(), 6))
    rows = zip(names, best.tolist(), strict=True)
    return {name: dict(zip(words, row, strict=True)) for name, row in rows}


def _em(tf, word_given_topic):
    topic_given_name = np.ones((len(tf), word_given_topic.shape[1]))
    for _ in range(101):
        word_given_topic /= word_given_topic.sum(axis=0)
        topic_given_name /= topic_given_name.sum(axis=1, keepdims=True)
        joint = topic_given_name[:, None, :] * word_given_topic[None, :, :]
        expected = tf[:, :, None] * joint / joint.sum(axis=2, keepdims=True)
        word_given_topic = expected.sum(axis=0).clip(1e-60)
        topic_given_name = expected.sum(axis=1).clip(1e-60)
    return joint.sum(axis=2)
