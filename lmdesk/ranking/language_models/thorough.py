"""The parts that measured best together, as one language model with one explanation.

The document model borrows from neighbours and counts names. The query model has the typed words,
weighted by how topical they are, their pairs, and a little relevance feedback.
"""

from dataclasses import replace

from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.feedback.relevance_model import RelevanceModel
from lmdesk.ranking.language_models.likelihood import Likelihood
from lmdesk.ranking.language_models.skipgram import Pairs


class Thorough(RelevanceModel):
    # Or a short first hit would add its own words, and so vouch for itself.
    least_holders = 2

    def rank(self, likelihood: Likelihood) -> Scores:
        pairs, length = Pairs(likelihood, self.values), likelihood.length or 1
        # A word that documents repeat once they use it says what they are about: Kwok, "A new
        # method of weighting query terms for ad-hoc retrieval" (1996).
        merits = {
            term.term: term.weight
            * (float(body.counts.mean()) if len(body.counts) else 1) ** self.number("topical")
            for term, (body, *_) in likelihood.known(likelihood.query.terms)
        }
        share = pairs.word_weight / (sum(merits.values()) or 1)
        terms = [replace(t, weight=share * merits.get(t.term, 0)) for t in likelihood.query.terms]
        terms += [replace(pair, weight=pair.weight / length) for pair in pairs.terms]
        return pairs.noted_in(self.with_feedback(likelihood, terms))
