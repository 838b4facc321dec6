"""The installed Python packages that lmdesk needs at run time."""

from importlib.metadata import Distribution, distribution

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from bootstrap.requirements import requirements
from bootstrap.shell import CHECKOUT


def runtime_distributions() -> dict[str, Distribution]:
    """By canonical name: the project's dependencies, and theirs in turn."""
    found: dict[str, Distribution] = {}
    pending = [(line, "") for line in requirements(CHECKOUT)["run"]]
    seen = set()
    while pending:
        line, extra = item = pending.pop()
        wanted = Requirement(line)
        if item in seen or (wanted.marker and not wanted.marker.evaluate({"extra": extra})):
            continue
        seen.add(item)
        found[canonicalize_name(wanted.name)] = package = distribution(wanted.name)
        pending += [(one, name) for one in package.requires or [] for name in ("", *wanted.extras)]
    return found
