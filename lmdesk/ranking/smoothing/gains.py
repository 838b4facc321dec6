"""What holding a word gains a document, read from the word's postings alone."""

import math
from collections.abc import Iterator

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.ranking.base.counts import counts_at, log
from lmdesk.ranking.smoothing.document_model import DocumentModel, TermEvidence
from lmdesk.store.snapshot import Occurrences

_TAME = 1e-10


class Gains:
    """The ratio of P(w|d) to the floor α_d·P(w|C), which is 1 wherever a word has no evidence.

    With ``has_tame_factors`` a few words' ratios can be multiplied: none rounds to 1, or is vast.
    """

    def __init__(self, model: DocumentModel) -> None:
        self.model = model
        # Where α is 0 the sparse sum is ∞ − ∞. Any finite α cancels if the document has every word.
        unsmoothed = model.alphas == 0
        self.has_unsmoothed = bool(unsmoothed.any())
        self.log_alphas = np.log(np.where(unsmoothed, 1, model.alphas))
        self._odds = None
        self._powers: dict[int, Floats] = {}
        self.has_tame_factors = False
        if model.smoother.is_linear and not self.has_unsmoothed and model.backs_off is None:
            ones = np.ones_like(model.alphas)
            self._odds = model.smoother.share(ones, model.sizes) / model.leftovers
            shares = (self._odds, model.alphas, model.name_shares[model.name_shares > 0])
            least = min(float(one.min(initial=1)) for one in shares)
            self.has_tame_factors = least > _TAME and model.neighbourhood is None

    def logarithms(self, evidence: TermEvidence) -> Iterator[tuple[Integers, Floats]]:
        """Of the ratio, wherever it may not be 1, in parts that add up."""
        if self._odds is None:
            documents = self.model.touched(evidence)
            logs = log(self.model.probabilities(evidence, documents))
            yield documents, logs - self.log_alphas[documents] - math.log(evidence.background)
        else:
            yield from ((part, np.log(factors)) for part, factors in self.factors(evidence))

    def factors(self, evidence: TermEvidence) -> Iterator[tuple[Integers, Floats]]:
        """The ratio in parts that multiply, where a word's share is proportional to its count."""
        assert self._odds is not None
        (documents, tf), names = evidence.counts, evidence.names
        ratios = self._odds.take(documents)
        ratios *= tf
        ratios *= 1 / evidence.background
        ratios += 1
        yield documents, ratios
        if len(named := names.documents):
            in_name = names.counts * self.model.name_shares[named]
            in_name /= self.model.alphas[named] * evidence.background
            in_name /= np.maximum(counts_at(Occurrences(documents, ratios), named), 1)
            yield named, in_name + 1

    def alphas_to_the(self, power: int) -> Floats:
        if power not in self._powers:
            self._powers[power] = self.model.alphas**power
        return self._powers[power]
