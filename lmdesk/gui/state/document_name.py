"""How a document is named where there is one line for it."""

from pathlib import PurePosixPath


def name_and_title(id_: str, path: str, title: str) -> tuple[str, str]:
    """What to read first, and what to add if there is room, which may be nothing.

    A file goes by its name. A message or another part of a file goes by its own title.
    """
    file = PurePosixPath(path)
    if _letters(title) in (_letters(file.name), _letters(file.stem)):
        return file.name, ""
    return (file.name, title) if id_ == path else (title, file.name)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
