"""``auto`` and ``thorough``, put together from the parts of the other models."""

from collections import Counter

from tests.ranking.reference.document_model import LanguageModel
from tests.ranking.reference.language_models import likelihood, with_feedback


def auto(folder, query, keys):
    return likelihood(LanguageModel(folder, query, keys))


def thorough(folder, query, keys):
    model, merits = LanguageModel(folder, query, keys), Counter()
    cf = folder.folder_counts("cf", with_names=False)
    for word in model.words:
        repeats = cf[word] / folder.df[word] if cf[word] else 1
        merits[word] += repeats ** keys["topical"]
    for_words = 1 - keys["adjacent"] - keys["nearby"]
    weights = {word: for_words * merit / merits.total() for word, merit in merits.items()}
    weights |= {pair: weight / len(model.words) for pair, weight in model.pairs().items()}
    original = keys["original_marked" if folder.marked(query, relevant=True) else "original"]
    return with_feedback(model, weights, original, least_holders=2)


MODELS = {
    "auto": (auto, {"smoothing": "two-stage", "background": "df", "name_weight": 0.2}),
    "thorough": (
        thorough,
        {"smoothing": "neighbours", "background": "df", "name_weight": 0.05, "topical": 0.3}
        | {"window": 8, "adjacent": 0.1, "nearby": 0.1}
        | {"docs": 10, "terms": 20, "original": 0.8, "original_marked": 0.4},
    ),
}
