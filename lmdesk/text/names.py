"""The name field: what a document is called, as against what it says."""

import os


def name_field(file_name: str, title: str) -> str:
    """The name proper counts twice.

    So a long title cannot drown it, and the extension, which many files share, weighs less.
    """
    return f"{os.path.splitext(file_name)[0]} {file_name} {title}"
