"""``noise=auto``: how much of one query is filler."""

import numpy as np

from lmdesk.arrays import Floats

# As in the paper. Run to the end, the fit settles on one document, and on no noise at all.
_STEPS = 10
_BOUNDS = (0.01, 0.99)


def fitted_noise(probabilities: Floats, backgrounds: Floats, weights: Floats) -> float:
    """EM on a mixture of documents, each mixed with the background in the same ratio.

    Zhai and Lafferty, "Two-stage language models for information retrieval" (2002).
    ``probabilities`` has a row for each term of the query, and a column for each document.
    """
    noise, log_shares = 0.5, np.zeros(probabilities.shape[1])
    for _ in range(_STEPS):
        filler = noise * backgrounds[:, None]
        mixed = (1 - noise) * probabilities + filler
        log_shares += (weights[:, None] * np.log(mixed)).sum(axis=0)
        shares = np.exp(log_shares - log_shares.max())
        expected = (weights[:, None] * filler / mixed * shares).sum() / shares.sum()
        noise = float(np.clip(expected / weights.sum(), *_BOUNDS))
    return noise
