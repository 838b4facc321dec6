"""A translation table read from the user's list of synonyms, or of words in two languages."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations

from lmdesk.errors import LmdeskError
from lmdesk.readers.plain.encodings import decode, detect_encoding
from lmdesk.text.analyzer import Analyzer
from lmdesk.text.words import find_words

_SEPARATOR = re.compile(r"=>|[,;=\t|]")
_MOST_BYTES = 64 << 20
_MOST_ON_A_LINE = 100


class ListedTable:
    """A word translates into each of those that share a line with it, all alike."""

    def __init__(self, links: dict[str, set[str]]) -> None:
        self._links = links

    def sources(self, stem: str) -> dict[str, float]:
        return {other: 1 / len(self._links[other]) for other in sorted(self._links.get(stem, ()))}

    def given(self, stem: str) -> float:
        return float(stem in self._links)


def listed_table(path: str, analyzer: Analyzer) -> ListedTable:
    """The file is read again when it has changed."""
    try:
        status = os.stat(path)
        if not os.path.isfile(path) or status.st_size > _MOST_BYTES:
            raise _unusable(path, f"it is not a file of up to {_MOST_BYTES >> 20} MB")
        return _read(path, (status.st_mtime_ns, status.st_size), analyzer)
    except (OSError, ValueError) as error:
        raise _unusable(path, getattr(error, "strerror", None) or str(error)) from error


@lru_cache(maxsize=2)
def _read(path: str, stamp: tuple[int, int], analyzer: Analyzer) -> ListedTable:
    with open(path, "rb") as file:
        data = file.read()
    if (encoding := detect_encoding(data)) is None:
        raise _unusable(path, "it is not text")
    links: dict[str, set[str]] = defaultdict(set)
    for number, line in enumerate(decode(data, encoding).splitlines(), start=1):
        if line.lstrip().startswith("#"):
            continue
        entries = [analyzer.stems(words) for words in _entries(line, analyzer.stop_words)]
        if sum(map(len, entries)) > _MOST_ON_A_LINE:
            raise _unusable(path, f"line {number:,} has more than {_MOST_ON_A_LINE} words")
        for these, those in permutations(entries, 2):
            for stem in these:
                links[stem].update(other for other in those if other != stem)
    if not any(links.values()):
        raise _unusable(path, "no line has two words")
    return ListedTable({stem: others for stem, others in links.items() if others})


def _entries(line: str, stop_words: frozenset[str]) -> Iterator[list[str]]:
    """An entry of several words stands for each of them that is no stop word."""
    for entry in _SEPARATOR.split(line) if _SEPARATOR.search(line) else line.split():
        words = [word.text for word in find_words(entry, pairs_only=True)]
        yield [word for word in words if word not in stop_words] or words


def _unusable(path: str, why: str) -> LmdeskError:
    return LmdeskError(
        f"The word list {path} cannot be used ({why}); give a text file with words of one meaning "
        "on each line, as in “car, automobile”."
    )
