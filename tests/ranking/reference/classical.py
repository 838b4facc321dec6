"""The models that are not language models."""

import math
from collections import Counter

import numpy as np

from tests.ranking.reference.fitted import idf, unit_vectors
from tests.ranking.reference.folder import Ranked, best_words


def bm25(folder, query, keys):
    n, weights = len(folder.files), Counter()
    for word in query.split():
        df = len(folder.holders([word], keys["name_boost"] > 0))
        weights[word] += math.log(1 + (n - df + 0.5) / (df + 0.5))
    return _saturated(folder, weights, keys)


def _saturated(folder, weights, keys):
    fields = [(folder.bodies, 1, keys["b"]), (folder.names, keys["name_boost"], keys["name_b"])]
    averages = [sum(map(Counter.total, field.values())) / len(field) for field, _, _ in fields]

    def part(name, word):
        tf = sum(
            boost * field[name][word] / (1 - b + b * field[name].total() / average)
            for (field, boost, b), average in zip(fields, averages, strict=True)
        )
        return tf and weights[word] * tf * (keys["k1"] + 1) / (tf + keys["k1"])

    hits = folder.holders(weights, keys["name_boost"] > 0)
    return Ranked(hits, lambda name: sum(part(name, word) for word in weights))


def _held(folder, word, names):
    return sum(word in folder.bodies[name] for name in names)


def _relevance_weight(folder, word, relevant):
    others = [name for name in folder.files if name not in relevant]
    r, s = _held(folder, word, relevant), _held(folder, word, others)
    return math.log((r + 0.5) / (len(relevant) - r + 0.5) / ((s + 0.5) / (len(others) - s + 0.5)))


def bm25_prf(folder, query, keys):
    first, typed = bm25(folder, query, keys), Counter(query.split())
    marked = folder.marked(query, relevant=True)
    sources = marked or folder.best_hits(query, first.of_hits(), keys["docs"])
    if not sources:
        return first
    offers = {}
    for word, df in folder.df.items():
        r = _held(folder, word, sources)
        if word not in typed and 0 < r < df:
            offers[word] = _relevance_weight(folder, word, sources) * (r if marked else math.log(r))
    counts = {**typed, **dict.fromkeys(best_words(offers, keys["terms"]), keys["added_weight"])}
    weights = {w: c * max(0.01, _relevance_weight(folder, w, sources)) for w, c in counts.items()}
    return _saturated(folder, weights, keys)


def binary(folder, query, keys):
    words, relevant = set(query.split()), folder.marked(query, relevant=True)

    def weight(word):
        if relevant:
            return _relevance_weight(folder, word, relevant)
        return math.log(len(folder.files) / folder.df[word])

    return Ranked(folder.holders(words), lambda d: sum(map(weight, words & set(folder.bodies[d]))))


def bayes(folder, query, keys):
    relevant, rejected = (folder.marked(query, relevant=one) for one in (True, False))
    others = rejected or [name for name in folder.files if name not in relevant]

    def chances(names):
        size = len(names) + 2 * keys["alpha"]
        exact = {word: (_held(folder, word, names) + keys["alpha"]) / size for word in folder.df}
        return {word: min(max(chance, 1e-12), 1 - 1e-12) for word, chance in exact.items()}

    p, q, typed = chances(relevant), chances(others), set(query.split()) & set(folder.df)
    merits = {
        w: ((p[w] - q[w]) * math.log(p[w] * (1 - q[w]) / (q[w] * (1 - p[w]))) + 1e-12)
        * math.log((len(folder.files) + 1) / df)
        for w, df in folder.df.items()
        if w not in typed and df > 1 and _held(folder, w, relevant + rejected)
    }
    added = best_words(merits, keys["terms"])

    def score(name):
        body = folder.bodies[name]
        ratios = (p[w] / q[w] if body[w] else (1 - p[w]) / (1 - q[w]) for w in (*typed, *added))
        return sum(map(math.log, ratios))

    return Ranked(folder.holders([*typed, *(w for w in added if p[w] > q[w])]), score)


def boolean(folder, query, keys):
    hits = [name for name, body in folder.bodies.items() if set(query.split()) <= set(body)]
    return Ranked(hits, lambda name: int(name in hits))


def tfidf(folder, query, keys):
    counts = Counter(word for word in query.split() if word in folder.df)
    for_documents, for_query = keys["scheme"].split(".")
    asked = _vector(folder, counts, for_query, len(query), keys)

    def score(name):
        vector = _vector(folder, folder.bodies[name], for_documents, len(folder.files[name]), keys)
        return sum(weight * vector.get(word, 0) for word, weight in asked.items())

    return Ranked(folder.holders(counts), score)


def _vector(folder, counts, letters, size, keys):
    n, vector = len(folder.bodies), {}
    for word, tf in counts.items():
        df, logarithm = folder.df[word], 1 + math.log10(tf)
        tf_parts = {
            "n": tf,
            "l": logarithm,
            "a": 0.5 + 0.5 * tf / max(counts.values()),
            "b": 1,
            "L": logarithm / (1 + math.log10(counts.total() / len(counts))),
        }
        df_parts = {"n": 1, "t": math.log10(n / df), "p": math.log10(max(1, (n - df) / df))}
        vector[word] = tf_parts[letters[0]] * df_parts[letters[1]]
    norms = {
        "n": 1,
        "c": math.hypot(*vector.values()) or 1,
        "u": (1 - keys["slope"]) * folder.df.total() / n + keys["slope"] * len(counts),
        "b": size ** keys["power"],
    }
    return {word: weight / norms[letters[2]] for word, weight in vector.items()}


def lsi(folder, query, keys):
    matrix, typed = unit_vectors(folder), Counter(query.split())
    rank = min(int(keys["rank"]), np.linalg.matrix_rank(matrix))
    topics = np.linalg.svd(matrix)[2][:rank].T
    documents, asked = matrix @ topics, [typed[word] for word in folder.df] * idf(folder) @ topics
    cosines = documents @ asked / np.linalg.norm(documents, axis=1) / np.linalg.norm(asked)
    scores, holders = dict(zip(folder.files, cosines, strict=True)), folder.holders(typed)
    return Ranked([name for name in scores if name in holders or scores[name] > 1e-7], scores.get)


_BM25 = {"k1": 1.2, "b": 0.75, "name_boost": 0, "name_b": 0}
MODELS = {
    "bm25": (bm25, _BM25),
    "two-poisson": (bm25, _BM25 | {"b": 0}),
    "bm25f": (bm25, _BM25 | {"name_boost": 2, "name_b": 0.5}),
    "bm25-prf": (bm25_prf, _BM25 | {"docs": 10, "terms": 20, "added_weight": 0.2}),
    "binary": (binary, {}),
    "bayes": (bayes, {"terms": 30, "alpha": 0.5}),
    "boolean": (boolean, {}),
    "tfidf": (tfidf, {"scheme": "lnc.ltc", "slope": 0.2, "power": 0.5}),
    "lsi": (lsi, {"rank": 200}),
}
