import math
import random

import pytest
from pytest import approx

from lmdesk.ngrams.estimators import ESTIMATORS, parse_estimator
from lmdesk.ngrams.perplexity import held_out_perplexities
from lmdesk.ngrams.reports import perplexity_table
from tests.ngrams.texts import MARK, model_of, probability, random_sentences, text_of

SMOOTHED = [name for name, kind in ESTIMATORS.items() if kind.is_distribution and name != "mle"]


def tried(sentences, order, *specs):
    estimators = list(map(parse_estimator, specs))
    return held_out_perplexities(text_of(sentences), order, estimators, lambda done: None)


def test_an_unknown_word_is_not_scored_and_its_share_goes_back_to_the_known():
    found = tried([["a", "a", "b"], ["a", "new"]], 1, "mle", "add-alpha:alpha=1")
    assert (found.held_out_tokens, found.unknown_tokens) == (3, 1)
    # Add-one gives a, b, the end and the unknown 3, 2, 2 and 1 of 8.
    expected = [(2 / 4 * 1 / 4) ** -0.5, (3 / 7 * 2 / 7) ** -0.5]
    assert [trial.perplexity for trial in found.results] == approx(expected)
    assert "Unknown words, 1 of those, are not scored" in perplexity_table(found, "words").summary


@pytest.mark.parametrize("spec", SMOOTHED)
def test_it_is_that_of_a_model_that_never_saw_the_sentences(spec):
    sentences = random_sentences(random.Random(5), 20, 60)
    found = tried(sentences, 2, spec)
    training = text_of([one for at, one in enumerate(sentences) if at % 10 != 9])
    model = model_of(training, 2, parse_estimator(spec))
    known = [MARK, *training.symbols.strings.to_list()]
    logs = [
        math.log(probability(model, training, before, word))
        - math.log(sum(probability(model, training, before, other) for other in known))
        for one in sentences[9::10]
        for before, word in zip([MARK, *one], [*one, MARK], strict=True)
        if word in known
    ]
    assert found.unknown_tokens > 0
    assert found.scored_tokens == len(logs)
    assert found.results[-1].perplexity == approx(math.exp(-sum(logs) / len(logs)))


def test_many_unknown_words_favour_no_estimator():
    found = tried(random_sentences(random.Random(1), 400, 5000), 1, "good-turing", "kneser-ney")
    good_turing, kneser_ney = (trial.perplexity for trial in found.results)
    assert found.unknown_tokens > found.held_out_tokens / 5
    assert good_turing == approx(kneser_ney, rel=0.25)


def test_an_unseen_pair_of_known_words_is_still_impossible_without_smoothing():
    *_, trial = tried([["a", "b"], ["a", "a", "b"]], 2, "mle").results
    assert (trial.perplexity, trial.impossible) == (math.inf, 1)


def test_a_dead_heat_is_not_called_a_win():
    found = tried([["a", "a", "b"], ["a", "b"]], 1, "absolute", "kneser-ney")
    assert "wins" not in perplexity_table(found, "words").summary
