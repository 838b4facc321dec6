"""Reads a whole index, to find damage that leaves no outward sign."""

from contextlib import closing, suppress
from pathlib import Path

from lmdesk.errors import DamagedIndexError
from lmdesk.store.array_file import is_intact
from lmdesk.store.caches import remove_damaged_caches
from lmdesk.store.catalog import FILE_NAME, Catalog
from lmdesk.store.database import unusable_store
from lmdesk.store.writer import suspect


def find_damage(directory: Path) -> list[str]:
    """What is wrong, a line each. If anything is, the next update looks for it and mends it."""
    try:
        remove_damaged_caches(directory)
        problems = _problems(directory)
    except OSError as error:
        raise unusable_store(directory, error) from error
    if problems:
        suspect(directory)
    return problems


def _problems(directory: Path) -> list[str]:
    if not (directory / FILE_NAME).exists():
        return []
    with suppress(DamagedIndexError), closing(Catalog(directory)) as catalog:
        if not catalog.has_schema:
            return []
        catalog.verify()
        bad = [name for name in _listed(catalog) if not is_intact(directory / name)]
        # A segment is also missing if a merge has replaced it meanwhile.
        still_listed = _listed(catalog)
        return [f"{name} is missing or has been changed." for name in bad if name in still_listed]
    return [f"{FILE_NAME} is malformed."]


def _listed(catalog: Catalog) -> list[str]:
    return [segment.info.name for segment in catalog.last_commit().segments]
