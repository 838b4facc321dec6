"""Labels that arrive in bulk, and how they meet those that the user already has."""

import unicodedata
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lmdesk.classify.examples import UnusableLabelsError
from lmdesk.display import printable
from lmdesk.store.snapshot import Snapshot


class Spellings:
    """The one spelling of each label.

    ``label:`` ignores case, so labels that differ only in case or spacing are one label.
    """

    def __init__(self, labels: Iterable[str] = ()) -> None:
        self._first = {_key(label): label for label in reversed(list(labels))}

    def of(self, typed: str) -> str:
        """The label as it was first spelt. It is empty if nothing but spaces was typed."""
        return self._first.setdefault(_key(typed), _tidy(typed))


class Merge(NamedTuple):
    """New labels, set against those that the user has.

    ``added`` is for documents without a label; ``differing`` would replace the user's own.
    """

    added: dict[str, str]
    differing: dict[str, str]


def merge(own: Mapping[str, str], arriving: Mapping[str, str]) -> Merge:
    spellings = Spellings(dict.fromkeys(own.values()))
    spelt = {label: spellings.of(label) for label in dict.fromkeys(arriving.values())}
    merged = Merge({}, {})
    for id_, label in arriving.items():
        if id_ not in own:
            merged.added[id_] = spelt[label]
        elif own[id_] not in (label, spelt[label]):
            merged.differing[id_] = spelt[label]
    return merged


def subfolder_labels(snapshot: Snapshot) -> dict[str, str]:
    """The name of the top subfolder, for each document that is in one, however deep."""
    names = [name.partition("/")[0] for name in snapshot.metadata.own_folders.names]
    tops = [names[code] for code in snapshot.metadata.own_folders.codes.tolist()]
    labels = {id_: tops[at] for id_, at in snapshot.numbers_by_id.items() if tops[at].strip()}
    if not labels:
        raise UnusableLabelsError(
            "No document is in a subfolder, so there are no names to use as labels; label some "
            "another way."
        )
    return labels


def _tidy(label: str) -> str:
    return unicodedata.normalize("NFC", " ".join(printable(label.strip("\0")).split()))


def _key(label: str) -> str:
    return unicodedata.normalize("NFKC", _tidy(label)).casefold()
