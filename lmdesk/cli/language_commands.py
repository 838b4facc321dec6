"""``suggest`` and ``language``."""

from lmdesk.cli.language_suggest import SUGGEST

COMMANDS = (SUGGEST,)
