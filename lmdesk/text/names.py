"""The name field: what a document is called, as against what it says."""

from collections.abc import Sequence

# The name proper counts twice in the postings, so that a long title cannot drown it, and the
# extension, which many files share, weighs less.
NAME_PART_WEIGHTS = (2, 1)


def name_parts(file_name: str, titles: Sequence[str]) -> tuple[str, str]:
    """The name proper; and its extension with the titles."""
    proper, _, extension = file_name.rpartition(".")
    if not proper.strip("."):
        proper, extension = file_name, ""
    return f"{proper} ", " ".join([extension, *titles])
