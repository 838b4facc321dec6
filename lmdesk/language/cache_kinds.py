"""Every cache that a suggestion may ask for, so that an update can build it again."""

from lmdesk.language.phrasebook import PHRASEBOOK
from lmdesk.language.related import VECTORS

CACHE_KINDS = (PHRASEBOOK, VECTORS)
