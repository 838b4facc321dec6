"""Every cache that a suggestion may ask for, so that an update can build it again."""

from lmdesk.suggest.phrasebook import PHRASEBOOK
from lmdesk.suggest.related import VECTORS

CACHE_KINDS = (PHRASEBOOK, VECTORS)
