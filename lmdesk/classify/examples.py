"""The labelled documents of an index, by class, and whether they are enough to learn from."""

from collections.abc import Mapping

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.display import counted, listed
from lmdesk.errors import LmdeskError
from lmdesk.store.snapshot import Snapshot

# Each class keeps a number for every document.
MOST_CLASSES = 500
_ENOUGH_EXAMPLES = 3
_LABELS_NAMED = 3


class UnusableLabelsError(LmdeskError):
    """Too few labels to learn from or to measure on, or too many different ones."""


class Examples:
    """The labelled documents of an index, by class.

    ``members`` has each label's documents in the order of their ids; the labels are sorted. Labels
    of documents that are not in the index are left out.
    """

    def __init__(self, snapshot: Snapshot, labels: Mapping[str, str]) -> None:
        self.snapshot = snapshot
        grouped: dict[str, list[int]] = {}
        unlabelled = []
        for id_, document in snapshot.numbers_by_id.items():
            if (label := labels.get(id_)) is None:
                unlabelled.append(document)
            else:
                grouped.setdefault(label, []).append(document)
        self.labels = sorted(grouped, key=lambda label: (label.casefold(), label))
        self.members: list[Integers] = [np.array(grouped[one], np.intp) for one in self.labels]
        self.unlabelled: Integers = np.array(unlabelled, np.intp)

    def __len__(self) -> int:
        return sum(map(len, self.members))

    def check(self) -> None:
        if not self.labels:
            raise UnusableLabelsError(
                "No document has a label; label at least one each of two kinds."
            )
        if len(self.labels) == 1:
            raise UnusableLabelsError(
                f"The only label is “{self.labels[0]}”, and suggesting takes at least two; "
                "give another document a different label."
            )
        if len(self.labels) > MOST_CLASSES:
            raise UnusableLabelsError(
                f"There are {len(self.labels):,} different labels, past the limit of "
                f"{MOST_CLASSES}; use fewer, broader ones."
            )

    @property
    def caution(self) -> str:
        """A sentence on the labels that have too few examples, if any do."""
        pairs = zip(self.labels, self.members, strict=True)
        thin = [label for label, members in pairs if len(members) < _ENOUGH_EXAMPLES]
        if not thin:
            return ""
        named = listed(thin) if len(thin) <= _LABELS_NAMED else counted(len(thin), "label")
        return (
            f"{named} {'has' if len(thin) == 1 else 'have'} fewer than {_ENOUGH_EXAMPLES} "
            "examples, so expect mistakes until you label more."
        )
