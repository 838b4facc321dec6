"""Every cache that a model may ask for, so that an update can build it again."""

from lmdesk.ranking.estimates import ESTIMATES

CACHE_KINDS = (ESTIMATES,)
