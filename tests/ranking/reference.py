"""The models straight from their formulas, a document and a word at a time.

It shares no code with lmdesk, and reads only texts that ``str.split`` can split.
"""

import math
from collections import Counter
from functools import cache, partial
from itertools import pairwise

_TWO_STAGES = {"mu": "auto", "noise": 0.5}
SMOOTHINGS = {
    "mle": {},
    "laplace": {},
    "lidstone": {"alpha": 0.1},
    "jm": {"lambda": 0.3},
    "dirichlet": {"mu": 1000},
    "witten-bell": {},
    "absolute": {"delta": 0.7},
    "two-stage": _TWO_STAGES,
}
LANGUAGE_MODELS = {
    "kl": {},
    "bernoulli": {},
    "doc-likelihood": {},
    "likelihood-ratio": {},
    "inference": {},
    "rm3": {"docs": 10, "terms": 10, "original": 0.5},
    "ngram": {"n": 2, "context": 0.003},
    "skipgram": {"window": 8, "adjacent": 0.1, "nearby": 0.05},
    "passage": {"size": 100, "focus": 0.2},
}
_BM25 = {"k1": 1.2, "b": 0.75, "name_boost": 0, "name_b": 0}
OTHERS = {
    "bm25": _BM25,
    "two-poisson": _BM25 | {"b": 0},
    "bm25f": _BM25 | {"name_boost": 2, "name_b": 0.5},
    "binary": {},
    "boolean": {},
    "tfidf": {"scheme": "lnc.ltc", "slope": 0.2, "power": 0.5},
    "rrf": {"k": 60, "of": "bm25+dirichlet"},
}
AUTO = {"smoothing": "two-stage", "background": "df", "name_weight": 0.2}


def keys_of(spec):
    """``None`` for a spec that has no reference here."""
    model, _, text = spec.partition(":")
    given = {}
    for key, value in (pair.split("=") for pair in text.split(",") if pair):
        given[key] = value if value[0].isalpha() else float(value)
    if model in OTHERS:
        return OTHERS[model] | given
    own = AUTO if model == "auto" else LANGUAGE_MODELS.get(model, {"smoothing": model})
    common = {"smoothing": "dirichlet", "background": "cf", "name_weight": 0, "prior": "uniform"}
    keys = common | own | given
    if keys["smoothing"] not in SMOOTHINGS or keys["prior"] not in ("uniform", "length"):
        return None
    return {"backoff": "false", "query_mu": 0} | SMOOTHINGS[keys["smoothing"]] | keys


def ln(probability, times=1):
    return times and times * (math.log(probability) if probability > 0 else -math.inf)


class Reference:
    def __init__(self, files):
        self.files = files
        self.texts = {name: text.split() for name, text in files.items()}
        self.bodies = {name: Counter(words) for name, words in self.texts.items()}
        self.names = {}
        for name in files:
            proper, _, extension = name.rpartition("/")[2].rpartition(".")
            self.names[name] = Counter([*proper.split(), *proper.split(), extension])
        self.df = Counter(word for body in self.bodies.values() for word in body)
        self.background, self.best_mu = cache(self._background), cache(self._best_mu)

    def scores(self, query, spec):
        """The score of each retrieved document."""
        model, keys = spec.partition(":")[0], keys_of(spec)
        if model in OTHERS:
            method = "bm25" if "k1" in keys else model
            return getattr(self, f"_{method}")(query, keys)
        return LanguageModel(self, keys, query).scores(model)

    def _background(self, kind, with_names=False):
        counts = self.folder_counts(kind, with_names)
        total = counts.total()
        return {word: count / total for word, count in counts.items()}

    def folder_counts(self, kind, with_names):
        counts = Counter()
        for field in [*self.bodies.values(), *(self.names.values() if with_names else ())]:
            counts.update(field if kind == "cf" else field.keys())
        return counts

    def leave_one_out(self, mu, kind):
        p = self.background(kind)
        return sum(
            tf * math.log((tf - 1 + mu * p[word]) / (body.total() - 1 + mu))
            for body in self.bodies.values()
            for word, tf in body.items()
        )

    def _best_mu(self, kind):
        p = self.background(kind)
        postings = [
            (tf, p[w], body.total()) for body in self.bodies.values() for w, tf in body.items()
        ]
        low, high = 10, 20_000
        for _ in range(60):
            mu = (low + high) / 2
            slope = sum(
                tf * (q / (tf - 1 + mu * q) - 1 / (size - 1 + mu)) for tf, q, size in postings
            )
            low, high = (mu, high) if slope > 1e-15 else (low, mu)
        return low

    def holders(self, words, with_names=False):
        return [
            name
            for name, body in self.bodies.items()
            if any(body[word] or (with_names and self.names[name][word]) for word in words)
        ]

    def _bm25(self, query, keys):
        n, k1, found = len(self.bodies), keys["k1"], Counter()
        fields = [(self.bodies, 1, keys["b"]), (self.names, keys["name_boost"], keys["name_b"])]
        averages = [sum(one.total() for one in field.values()) / n for field, _, _ in fields]
        for word in query.split():
            holders = self.holders([word], keys["name_boost"] > 0)
            idf = math.log(1 + (n - len(holders) + 0.5) / (len(holders) + 0.5))
            for name in holders:
                tf = sum(
                    boost * field[name][word] / (1 - b + b * field[name].total() / average)
                    for (field, boost, b), average in zip(fields, averages, strict=True)
                )
                found[name] += idf * tf * (k1 + 1) / (tf + k1)
        return dict(found)

    def _binary(self, query, keys):
        words, n = set(query.split()), len(self.bodies)
        return {
            name: sum(math.log(n / self.df[word]) for word in words & set(self.bodies[name]))
            for name in self.holders(words)
        }

    def _boolean(self, query, keys):
        return {name: 1 for name, body in self.bodies.items() if set(query.split()) <= set(body)}

    def _rrf(self, query, keys):
        fused = Counter()
        for member in keys["of"].split("+"):
            for rank, name in enumerate(in_order(self.scores(query, member)), start=1):
                fused[name] += 1 / (keys["k"] + rank)
        return dict(fused)

    def _tfidf(self, query, keys):
        counts = Counter(word for word in query.split() if word in self.df)
        for_documents, for_query = keys["scheme"].split(".")
        asked = self._vector(counts, for_query, len(query), keys)
        found = {}
        for name in self.holders(counts):
            vector = self._vector(self.bodies[name], for_documents, len(self.files[name]), keys)
            found[name] = sum(weight * vector.get(word, 0) for word, weight in asked.items())
        return found

    def _vector(self, counts, letters, size, keys):
        n, vector = len(self.bodies), {}
        for word, tf in counts.items():
            df, logarithm = self.df[word], 1 + math.log10(tf)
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
            "u": (1 - keys["slope"]) * self.df.total() / n + keys["slope"] * len(counts),
            "b": size ** keys["power"],
        }
        return {word: weight / norms[letters[2]] for word, weight in vector.items()}


class LanguageModel:
    def __init__(self, folder, keys, query):
        self.folder, self.keys, self.typed = folder, keys, query.split()
        self.with_names = keys["name_weight"] > 0
        self.p = folder.background(keys["background"], self.with_names)
        self.is_uniform = keys["smoothing"] in ("laplace", "lidstone")
        if self.is_uniform:
            self.p = dict.fromkeys(self.p, 1 / len(self.p))
        self.words = [word for word in self.typed if word in self.p]
        if keys.get("mu") == "auto":
            keys["mu"] = folder.best_mu(keys["background"])
        if keys.get("noise") == "auto":
            keys["noise"] = self._fitted_noise() if self.words else 0

    def scores(self, model):
        if model == "rm3":
            return self._rm3()
        method = getattr(self, "_" + model.replace("-", "_"), self._likelihood)
        prior_weight = 1 / max(1, len(self.words)) if model in ("kl", "inference") else 1
        holders = self.folder.holders(self.words, self.with_names)
        return {name: method(name) + prior_weight * self._prior(name) for name in holders}

    def probability(self, name, word):
        names = self.folder.names[name]
        in_body = self._in_text(
            self.folder.bodies[name], self.folder.bodies[name][word], self.p[word]
        )
        weight = self.keys["name_weight"]
        return (1 - weight) * in_body + weight * names[word] / names.total()

    def _in_text(self, counts, tf, p):
        formula = partial(
            smoothed,
            self.keys["smoothing"],
            self.keys,
            length=counts.total(),
            distinct=len(counts),
            vocabulary=len(self.p),
        )
        if self.keys["backoff"] == "false" or len(counts) == len(self.p):
            return formula(tf=tf, p=p)
        if tf:
            return formula(tf=tf, p=0)
        return formula(tf=0, p=p) / (1 - sum(self.p[word] for word in counts))

    def _prior(self, name):
        if self.keys["prior"] == "uniform":
            return 0
        texts = self.folder.texts
        return math.log(len(texts[name]) / sum(map(len, texts.values())))

    def _fitted_noise(self):
        self.keys["noise"] = 0
        rows = [
            [(self.probability(d, w), self.p[w]) for w in self.words] for d in self.folder.files
        ]
        noise, shares = 0.5, [1] * len(rows)
        for _ in range(10):
            mixed = [[((1 - noise) * own + noise * p, noise * p) for own, p in row] for row in rows]
            shares = [
                s * math.prod(m for m, _ in row) for s, row in zip(shares, mixed, strict=True)
            ]
            shares = [share / sum(shares) for share in shares]
            expected = sum(s * f / m for s, row in zip(shares, mixed, strict=True) for m, f in row)
            noise = min(max(expected / len(self.words), 0.01), 0.99)
        return noise

    def _likelihood(self, name):
        return sum(ln(self.probability(name, word)) for word in self.words)

    def _kl(self, name):
        return self._likelihood(name) / (len(self.words) + self.keys["query_mu"])

    _inference = _kl

    def _bernoulli(self, name):
        chances = {word: self.probability(name, word) for word in self.p}
        return sum(ln(p if w in self.words else max(1 - p, 1e-6)) for w, p in chances.items())

    def _doc_likelihood(self, name):
        query = Counter(self.words)
        return sum(ln(self._in_text(query, query[w], self.p[w])) for w in self.folder.texts[name])

    def _likelihood_ratio(self, name):
        return self._doc_likelihood(name) - sum(ln(self.p[w]) for w in self.folder.texts[name])

    def _ngram(self, name):
        text, score = self.folder.texts[name], 0
        for at, word in enumerate(self.typed):
            if word in self.p:
                probability = self.probability(name, word)
                for size in range(1, min(at + 1, int(self.keys["n"]))):
                    before = self.typed[at - size : at]
                    places = [i + size for i in range(len(text)) if text[i : i + size] == before]
                    if places:
                        share = sum(text[i : i + 1] == [word] for i in places) / len(places)
                        weight = self.keys["context"]
                        probability = weight * share + (1 - weight) * probability
                score += ln(probability)
        return score

    def _skipgram(self, name):
        keys, reach = self.keys, int(self.keys["window"]) - 1
        word_weight = 1 - keys["adjacent"] - keys["nearby"]
        score = word_weight and word_weight * self._likelihood(name)
        for first, second in pairwise(self.typed):
            for weight, start, end in ((keys["adjacent"], 1, 1), (keys["nearby"], -reach, reach)):
                counts, p = self._pair(first, second, start, end)
                if first != second and p:
                    in_body = self._in_text(self.folder.bodies[name], counts[name], p)
                    score += ln((1 - keys["name_weight"]) * in_body, weight)
        return score

    @cache  # noqa: B019 (it lives as long as the tests do)
    def _pair(self, first, second, start, end):
        counts = Counter(
            name
            for name, text in self.folder.texts.items()
            for at, word in enumerate(text)
            if word == first and second in text[max(0, at + start) : at + end + 1]
        )
        if counts and self.is_uniform:
            return counts, 1 / len(self.p)
        kind = self.keys["background"]
        size = self.folder.folder_counts(kind, self.with_names).total()
        return counts, (counts.total() if kind == "cf" else len(counts)) / size

    def _passage(self, name):
        text, focus = self.folder.texts[name], self.keys["focus"]
        size = min(len(text), int(self.keys["size"]))
        wholes = [(word, self.probability(name, word)) for word in self.words]
        return max(
            sum(
                ln(focus * text[at : at + size].count(w) / size + (1 - focus) * p)
                for w, p in wholes
            )
            for at in range(len(text) - size + 1)
        )

    def _rm3(self):
        keys, length, first = self.keys, len(self.words), self.scores("kl")
        relevance = Counter()
        for name in in_order(first)[: int(keys["docs"])]:
            text = self.folder.texts[name]
            for word in text:
                relevance[word] += math.exp(length * first[name]) / len(text)
        largest = max(relevance.values(), default=0)
        best = in_order({w: p / largest for w, p in relevance.items() if p})[: int(keys["terms"])]
        if not best or keys["original"] == 1:
            return first
        model = Counter()
        for word in self.words:
            model[word] += keys["original"] / (length + keys["query_mu"])
        for word in best:
            model[word] += (1 - keys["original"]) * relevance[word] / sum(map(relevance.get, best))
        return {
            name: sum(ln(self.probability(name, word), weight) for word, weight in model.items())
            + self._prior(name) / length
            for name in self.folder.holders(model, self.with_names)
        }


def in_order(scores):
    return sorted(scores, key=lambda name: (-float(f"{scores[name]:.12g}"), name))


def smoothed(model, keys, tf, length, distinct, p, vocabulary):
    match model:
        case "mle":
            return tf / length
        case "laplace":
            return (tf + 1) / (length + vocabulary)
        case "lidstone":
            return (tf + keys["alpha"]) / (length + keys["alpha"] * vocabulary)
        case "jm" | "witten-bell":
            weight = keys["lambda"] if model == "jm" else length / (length + distinct)
            return weight * tf / length + (1 - weight) * p
        case "absolute":
            return max(tf - keys["delta"], 0) / length + keys["delta"] * distinct / length * p
    dirichlet = (tf + keys["mu"] * p) / (length + keys["mu"])
    return (
        dirichlet if model == "dirichlet" else (1 - keys["noise"]) * dirichlet + keys["noise"] * p
    )
