"""Every cache that a model may ask for, so that an update can build it again."""

from lmdesk.ranking.base.estimates import ESTIMATES
from lmdesk.ranking.classical.latent_space import LATENT_SPACE
from lmdesk.ranking.classical.smart import VECTOR_LENGTHS
from lmdesk.ranking.language_models.absent_terms import ABSENT_TERMS
from lmdesk.ranking.language_models.doc_likelihood import FOLDER_LIKELIHOOD
from lmdesk.ranking.language_models.related_words import RELATED_WORDS
from lmdesk.ranking.language_models.reverse_kl import DIVERGENCES
from lmdesk.ranking.language_models.topic_fitting import TOPICS
from lmdesk.ranking.priors.links import PAGE_RANK
from lmdesk.ranking.smoothing.neighbour_search import NEIGHBOURS
from lmdesk.ranking.smoothing.reestimation import GOOD_TURING, HELD_OUT
from lmdesk.ranking.smoothing.seen_mass import SEEN_MASS

CACHE_KINDS = (
    ESTIMATES,
    GOOD_TURING,
    HELD_OUT,
    SEEN_MASS,
    NEIGHBOURS,
    PAGE_RANK,
    ABSENT_TERMS,
    FOLDER_LIKELIHOOD,
    DIVERGENCES,
    RELATED_WORDS,
    TOPICS,
    VECTOR_LENGTHS,
    LATENT_SPACE,
)
