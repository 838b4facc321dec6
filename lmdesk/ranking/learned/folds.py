"""Divides queries for cross-validation."""

from collections.abc import Sequence
from hashlib import blake2b

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.query.terms import Query

FOLDS = 5


def query_key(query: Query) -> str:
    """Equal for queries with the same terms, which a model must not see on both sides."""
    terms = " ".join(sorted(term.term for term in query.terms))
    return blake2b(terms.encode("utf-8", "surrogatepass"), digest_size=8).hexdigest()


def folds_of(keys: Sequence[str]) -> Integers:
    """Each query's fold. They are dealt out in the order of the keys, which is as if shuffled."""
    folds = {key: at % FOLDS for at, key in enumerate(sorted(set(keys)))}
    return np.array([folds[key] for key in keys], np.intp)
