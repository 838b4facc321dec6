"""How long work tells of its progress. A reporter raises to cancel, so call it often."""

from collections.abc import Callable
from typing import TypeAlias

# Told what is being done, and the fraction of that which is done.
Reporter: TypeAlias = Callable[[str, float], None]
# For work whose caller has named it already.
FractionReporter: TypeAlias = Callable[[float], None]
