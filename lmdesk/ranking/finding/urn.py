"""The document model of ``auto``: a Pólya urn, which expects a word once used to be used again.

    P(w|d) = (u·tf/|d| + name + μ·P(w|C)) / (u + n + μ)

with u the document's distinct terms, and n all that its name and folders count for. After Cummins,
Paik and Lv, "A Pólya urn document language model for improved information retrieval" (2015), with
the name as further counts.
"""

import math
from collections.abc import Mapping

import numpy as np

from lmdesk.arrays import Floats
from lmdesk.ranking.base.parameters import AUTO, Value
from lmdesk.ranking.smoothing.neighbours import Neighbourhood
from lmdesk.store.snapshot import Snapshot

USUAL_NAME_WEIGHT = 0.2
# In a name of average length, a word counts as so many in the text.
NAME_COUNT = 5.0
FOLDER_SHARE = 0.15
# Enough to give a word that is only in names a probability everywhere.
NAMES_IN_BACKGROUND = 0.1
_NAME_LENGTH_SLOPE = 0.75
# The paper's μ is four times the urn's mass. Half of that serves short queries better.
_MASSES = 2
_MASS_BOUNDS = (5.0, 2500.0)
# What stands for the folder's size if no file has a text.
_TEXTLESS_SIZE = 1000.0


class Urn:
    """What all queries share. ``name_scale`` is 1 at the usual name weight."""

    def __init__(
        self, snapshot: Snapshot, values: Mapping[str, Value], neighbourhood: Neighbourhood | None
    ) -> None:
        self.snapshot, self.neighbourhood = snapshot, neighbourhood
        self.mu = _MASSES * urn_mass(snapshot) if values["mu"] == AUTO else float(values["mu"])
        self.by_holders = values["background"] == "df"
        sizes = snapshot.distinct if self.by_holders else snapshot.lengths
        self.lengths = snapshot.lengths if neighbourhood is None else neighbourhood.lengths
        # What one occurrence in the text counts for.
        self.text_counts = snapshot.distinct / np.where(self.lengths > 0, self.lengths, 1)
        self.name_scale = float(values["name_weight"]) / USUAL_NAME_WEIGHT
        words = snapshot.name_words
        counted = words[snapshot.live if snapshot.document_count else snapshot.findable]
        average = counted.sum() / max(1, len(counted)) or 1
        self.name_shares = 1 / (1 - _NAME_LENGTH_SLOPE + _NAME_LENGTH_SLOPE * words / average)
        in_names = snapshot.name_distinct * self.name_shares + FOLDER_SHARE * snapshot.folder_words
        self.name_masses = NAME_COUNT * self.name_scale * in_names
        # Only whole numbers add up to the same bits in any order of the documents.
        named = snapshot.total(snapshot.name_distinct + snapshot.folder_words)
        size = snapshot.total(sizes) + (NAMES_IN_BACKGROUND * named if self.name_scale else 0)
        self.folder_size = size or _TEXTLESS_SIZE


class Mixture:
    """The urn with a share of ``noise``: P(w|d) = count·``shares[d]`` + ``alphas[d]``·P(w|C)."""

    def __init__(self, urn: Urn, noise: float) -> None:
        self.urn, self.noise = urn, noise
        # So little changes no score, and keeps every logarithm finite at μ = 0.
        mu = max(urn.mu, 1e-12)
        self.shares = (1 - noise) / (urn.snapshot.distinct + urn.name_masses + mu)
        self.alphas = mu * self.shares + noise
        self.log_alphas = np.log(self.alphas)
        self.odds = self.shares / self.alphas


def urn_mass(snapshot: Snapshot) -> float:
    """The m at which documents of these lengths are expected to have their distinct terms."""
    lengths, times = np.unique(snapshot.lengths[snapshot.live], return_counts=True)
    distinct = snapshot.total(snapshot.distinct)
    low, high = _MASS_BOUNDS
    while high / low > 1 + 1e-4:
        middle = math.sqrt(low * high)
        expected = middle * (times * (_digamma(lengths + middle) - _digamma(middle))).sum()
        low, high = (middle, high) if expected < distinct else (low, middle)
    return float(f"{low:.3g}")


def _digamma(x: Floats | float) -> Floats:
    """Its asymptotic series, which is good to five places from 5 on."""
    values: Floats = np.log(x) - 1 / (2 * x) - 1 / (12 * x * x)
    return values
