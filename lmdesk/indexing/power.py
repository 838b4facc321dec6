"""Whether work that can wait should wait for mains power."""

import time
from functools import lru_cache

# What has been put off looks again this often.
POWER_LOOK_SECONDS = 30.0


def is_on_battery() -> bool:
    return _was_on_battery(time.monotonic() // POWER_LOOK_SECONDS)


@lru_cache(maxsize=1)
def _was_on_battery(period: float) -> bool:
    """A computer that cannot tell counts as plugged in."""
    import psutil

    try:
        battery = psutil.sensors_battery()
    except (AttributeError, NotImplementedError, OSError, ValueError):
        return False
    return battery is not None and battery.power_plugged is False
