"""The models that rank by some use of P(w|d)."""

import math
from collections import Counter

from tests.ranking.reference.document_model import SMOOTHINGS, LanguageModel, ln
from tests.ranking.reference.fitted import topic_probabilities, translations
from tests.ranking.reference.folder import best_words


def likelihood(model):
    return model.weighted(Counter(model.words))


def _query_model(model):
    size = len(model.words) + model.keys.get("query_mu", 0)
    return {word: count / size for word, count in Counter(model.words).items()}


def kl(model):
    if model.keys.get("reverse") == "true":
        return reverse_kl(model)
    return model.weighted(_query_model(model), 1 / max(1, len(model.words)))


def reverse_kl(model):
    query = Counter({w: p * len(model.words) for w, p in _query_model(model).items()})

    def score(name):
        body = model.folder.bodies[name]
        shares = {word: tf / body.total() for word, tf in body.items()}
        return sum(
            ln(model.in_text(query, query[word], model.p[word], query.total()) / share, share)
            for word, share in shares.items()
        )

    return model.ranked(query, score, 1 / max(1, len(model.words)))


def aspect(model):
    folder, weight = model.folder, model.keys["topic_weight"]
    by_topics, p = topic_probabilities(folder, int(model.keys["topics"])), folder.background("cf")

    def score(name):
        return sum(
            ln((1 - weight) * model.probability(name, word) + weight * by_topics[name][word])
            for word in model.words
        )

    plain = model.ranked(model.words, score)
    lent = [d for d in folder.files for w in model.words if by_topics[d][w] > 1.000001 * p[w]]
    return plain._replace(hits=plain.hits + lent) if weight else plain


def rm3(model):
    return with_feedback(model, _query_model(model), model.keys["original"])


def with_feedback(model, weights, original, least_holders=1):
    """``least_holders`` of the best hits must hold a word. Marked hits count alike."""
    folder, length = model.folder, max(1, len(model.words))
    first = model.weighted(weights, 1 / length)
    sources = dict.fromkeys(folder.marked(model.query, relevant=True), 1)
    if sources:
        least_holders = 1
    else:
        best = folder.best_hits(model.query, first.of_hits(), model.keys["docs"])
        sources = {name: math.exp(length * first.score(name)) for name in best}
    relevance = {}
    for word in folder.df:
        holders = [name for name in sources if word in folder.bodies[name]]
        if len(holders) >= least_holders:
            relevance[word] = sum(
                sources[name] * folder.bodies[name][word] / len(folder.texts[name])
                for name in holders
            )
    added = best_words(relevance, model.keys["terms"])
    if not added or original == 1:
        return first
    mixed = Counter({term: original * weight for term, weight in weights.items()})
    for word in added:
        mixed[word] += (1 - original) * relevance[word] / sum(map(relevance.get, added))
    return model.weighted(mixed, 1 / length)


def skipgram(model):
    for_words = 1 - model.keys["adjacent"] - model.keys["nearby"]
    words = {word: for_words * count for word, count in Counter(model.words).items()}
    triples = model.triples() if model.keys["n"] == 3 else {}
    return model.weighted(words | model.pairs() | triples)


def ngram(model):
    def score(name):
        text, total = model.folder.texts[name], 0
        for at, word in enumerate(model.typed):
            if word in model.p:
                probability = model.probability(name, word)
                for size in range(1, min(at + 1, int(model.keys["n"]))):
                    before = model.typed[at - size : at]
                    places = [i + size for i in range(len(text)) if text[i : i + size] == before]
                    if places:
                        share = sum(text[i : i + 1] == [word] for i in places) / len(places)
                        weight = model.keys["context"]
                        probability = weight * share + (1 - weight) * probability
                total += ln(probability)
        return total

    return model.ranked(model.words, score)


def passage(model):
    def score(name):
        text, focus = model.folder.texts[name], model.keys["focus"]
        size = min(len(text), int(model.keys["size"]))
        wholes = [(word, model.probability(name, word)) for word in model.words]
        windows = (text[at : at + size] for at in range(len(text) - size + 1))
        return max(
            sum(ln(focus * window.count(w) / size + (1 - focus) * p) for w, p in wholes)
            for window in windows
        )

    return model.ranked(model.words, score)


def translation(model):
    table, passed_on, routes = translations(model.folder), 1 - model.keys["self"], {}
    for word in model.words:
        given = sum(shares.get(word, 0) for shares in table.values())
        routes[word] = {word: max(0, 1 - passed_on * given)}
        if passed_on:
            routes[word] |= {v: passed_on * share for v, share in table.get(word, {}).items()}

    def score(name):
        return sum(
            ln(sum(chance * model.probability(name, v) for v, chance in routes[word].items()))
            for word in model.words
        )

    return model.ranked({v for one in routes.values() for v in one}, score)


def bernoulli(model):
    def score(name):
        chances = {word: model.probability(name, word) for word in model.p}
        return sum(ln(p if w in model.words else max(1 - p, 1e-6)) for w, p in chances.items())

    return model.ranked(model.words, score)


def doc_likelihood(model):
    query = Counter(model.words)
    logs = {w: ln(model.in_text(query, query[w], p, query.total())) for w, p in model.p.items()}
    return model.ranked(query, lambda name: sum(map(logs.get, model.folder.texts[name])))


def likelihood_ratio(model):
    plain = doc_likelihood(model)
    texts = model.folder.texts
    return plain._replace(score=lambda d: plain.score(d) - sum(ln(model.p[w]) for w in texts[d]))


def _row(rank, **defaults):
    return lambda folder, query, keys: rank(LanguageModel(folder, query, keys)), defaults


MODELS = {
    **{name: _row(likelihood, smoothing=name) for name in SMOOTHINGS},
    "kl": _row(kl),
    "inference": _row(kl),
    "rm3": _row(rm3, docs=10, terms=10, original=0.5),
    "skipgram": _row(skipgram, n=2, window=8, adjacent=0.1, nearby=0.05),
    "ngram": _row(ngram, n=2, context=0.003),
    "passage": _row(passage, size=100, focus=0.2),
    "translation": _row(translation, self=0.7),
    "aspect": _row(aspect, topics=50, topic_weight=0.1),
    "bernoulli": _row(bernoulli),
    "doc-likelihood": _row(doc_likelihood),
    "likelihood-ratio": _row(likelihood_ratio),
}
