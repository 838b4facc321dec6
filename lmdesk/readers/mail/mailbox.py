"""What all mailboxes share: a numbered document for each message, one in memory at a time."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from lmdesk.readers.document import Reading, SkippedPart, UnreadableFileError, failures_as_damage
from lmdesk.readers.source import Source

# Charged for each message, so that no packed mailbox holds millions of empty ones.
_MESSAGE_COST = 512


class StoredMessage(NamedTuple):
    """A message in a mailbox.

    Deleted messages keep their numbers. ``export`` gives the message as an ``eml`` file.
    """

    number: int
    read: Callable[[Source], Reading]
    export: Callable[[Source], bytes]


def read_mailbox(source: Source, messages: Iterable[StoredMessage]) -> Reading:
    is_empty = True
    for message in messages:
        is_empty = False
        source.budget.effort.spend(_MESSAGE_COST)
        try:
            with failures_as_damage():
                items = list(message.read(source.begin_part()))
        except UnreadableFileError as problem:
            items = [SkippedPart("", problem.reason, problem.detail)]
        for item in items:
            yield replace(item, key=str(message.number))
    if is_empty:
        raise UnreadableFileError.empty()
