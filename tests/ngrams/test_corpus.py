import math
import random
from collections import Counter
from itertools import pairwise

import pytest
from pytest import approx
from scipy.stats import entropy

from lmdesk.errors import LmdeskError, UsageError
from lmdesk.ngrams.corpus import UNITS, Corpus
from lmdesk.ngrams.estimators import (
    ESTIMATORS,
    MaximumLikelihoodEstimator,
    parse_estimator,
)
from tests.ngrams.texts import NOTES, random_sentences

MLE = MaximumLikelihoodEstimator()


def quiet(activity, fraction):
    assert 0 <= fraction <= 1


def study_of(index, id_=None):
    searcher = index.searcher()
    return Corpus(searcher.collection.snapshot, id_ and index.number_of(id_, searcher))


def prose(sentences):
    return {"a.txt": ". ".join(map(" ".join, sentences))}


def test_a_sentence_is_the_product_of_its_steps(indexed):
    study = study_of(indexed({"a.txt": "I am Sam. Sam I am. I do not like green eggs and ham."}))
    score = study.score("I am SAM", "words", 2, MLE, quiet)
    assert [step.token for step in score.tokens] == ["i", "am", "sam", "</s>"]
    assert [step.probability for step in score.tokens] == approx([2 / 3, 2 / 3, 1 / 2, 1 / 2])
    assert (score.probability, score.perplexity) == approx((1 / 9, 9 ** (1 / 4)))
    assert study.score("Sam ham", "words", 2, MLE, quiet).log_probability == -math.inf
    assert study.score("I am Sam. I am Sam!", "words", 2, MLE, quiet).probability == approx(1 / 81)


@pytest.mark.parametrize("unit", UNITS)
def test_the_orders_add_up_under_every_estimator(indexed, unit):
    study = study_of(indexed(NOTES))
    for name, kind in ESTIMATORS.items():
        score = study.score("a memory barrier is qüiz", unit, 4, kind(), quiet)
        for step in score.tokens:
            assert sum(part.contribution for part in step.orders) == approx(step.probability)
        assert (score.probability > 0) == (name != "mle")
        assert (score.perplexity is None) == (name == "stupid-backoff")
        unknown = [step.token for step in score.tokens if not step.known]
        assert unknown == {"words": ["quiz"], "letters": ["q", "z"]}[unit]


def test_one_document_is_counted_alone(indexed):
    study = study_of(indexed(NOTES), "music.txt")
    haydn, cat, _ = study.score("Haydn cat", "words", 1, MLE, quiet).tokens
    assert (haydn.probability, cat.known) == (approx(1 / 12), False)


def test_held_out_counts_match_a_plain_count(indexed):
    sentences = random_sentences(random.Random(6), 200, 30)
    found = study_of(indexed(prose(sentences))).count_of_counts("words", 2, quiet)

    def bigrams(chosen):
        return Counter(pair for one in chosen for pair in pairwise(one))

    whole, words = bigrams(sentences), {word for one in sentences for word in one}
    seen, expected = Counter(), Counter()
    for fold in range(10):
        held = bigrams(sentences[fold::10])
        rest = whole - held
        for pair in ((a, b) for a in words for b in words):
            seen[rest[pair]] += held[pair]
            expected[rest[pair]] += held.total() / rest.total()
    n = Counter(whole.values()) + Counter({0: len(words) ** 2 - len(whole)})
    for r, row in enumerate(found.rows[:4]):
        assert (row.n, row.good_turing) == (n[r], approx((r + 1) * n[r + 1] / n[r]))
        assert row.held_out == approx(seen[r] / expected[r])
    assert found.rows[2].discounted == 1.25
    assert found.rows[0].discounted == approx(0.75 * len(whole) / n[0])


def test_generated_text_follows_its_seed_and_its_counts(indexed):
    study = study_of(indexed({"a.txt": "red fish swim. red fish swim. red fish swim. blue cod"}))
    text = study.generate("words", 2, MLE, 1200, 1, quiet)
    assert len(text.split()) == 1200
    assert text == study.generate("words", 2, MLE, 1200, 1, quiet)
    assert text != study.generate("words", 2, MLE, 1200, 2, quiet)
    sentences = Counter(text.split(". ")[:-1])
    assert set(sentences) == {"red fish swim", "blue cod"}
    assert sentences["blue cod"] / sentences.total() == approx(1 / 4, abs=0.06)
    letters = Counter(study.generate("letters", 0, MLE, 6000, 0, quiet))
    assert set(letters) == set("red fish swim blue cod")
    assert max(letters.values()) < 1.4 * min(letters.values())
    assert set(study.generate("letters", 5, MLE, 99, 0, quiet).split(". ")[:-1]) <= set(sentences)


def test_divergence_is_scipys(indexed):
    found = study_of(indexed(NOTES), "music.txt").divergence(3)
    own, whole = (
        Counter(text.lower().replace(".", "").split())
        for text in (NOTES["music.txt"], " ".join(NOTES.values()))
    )
    assert found.kl == approx(entropy([own[word] for word in whole], list(whole.values())))
    assert found.words[0].word == "minuets"
    assert sum(one.contribution for one in found.words) + found.rest == approx(found.kl)


def test_one_word_is_enough_for_all_that_can_be_done_with_it(indexed):
    study = study_of(indexed({"a.txt": "a"}), "a.txt")
    for unit in UNITS:
        for estimator in map(parse_estimator, ESTIMATORS):
            assert study.score("a", unit, 5, estimator, quiet).probability > 0
            assert set(study.generate(unit, 5, estimator, 9, 0, quiet)) <= set("a. ")
    assert (study.divergence(5).kl, study.example(quiet)) == (0, "a")
    with pytest.raises(LmdeskError, match="one sentence"):
        study.perplexities("words", 2, [MLE], quiet)
    with pytest.raises(LmdeskError, match="lower order"):
        study.count_of_counts("words", 5, quiet)
    with pytest.raises(UsageError, match="no words"):
        study.score("?!", "words", 2, MLE, quiet)
