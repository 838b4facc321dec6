"""The bounds on what comes out of a file: at one time, and in all."""

from collections.abc import Callable
from typing import BinaryIO, NamedTuple

from lmdesk.readers.document import UnreadableFileError
from lmdesk.reporting import FractionReporter

# Text packs to a fifth of its size, and logs to a twentieth. A bomb needs a thousandth.
GREATEST_RATIO = 100
_FREE_BYTES = 256 << 20


class PartHooks(NamedTuple):
    """What is called while an archive or a mailbox is read.

    ``show_share`` is given the share of the file that is done, as often as there is a sign of life.
    ``begin_part`` is called before each member or message, and skips it by raising its reason.
    """

    show_share: FractionReporter = lambda share: None
    begin_part: Callable[[], None] = lambda: None


NO_HOOKS = PartHooks()


class Effort:
    """The work on one file on disk: all that it has unpacked to, and how far it has been read.

    An archive of any size is read member by member, so only the ratio tells a bomb from it.
    """

    def __init__(self, file: BinaryIO, size: int, limit: int, hooks: PartHooks) -> None:
        self._file, self._size, self.hooks = file, size, hooks
        self._free = max(limit, _FREE_BYTES)
        self._spent = self._reached = 0
        self._stated_share: float | None = None

    @property
    def is_exhausted(self) -> bool:
        return self._spent > self._free + GREATEST_RATIO * self._reached

    def spend(self, size: int) -> None:
        self._spent += size
        self.report()
        if self.is_exhausted:
            raise self._refusal()

    def expect(self, size: int) -> None:
        """Refuse at once what is declared to unpack to more than the whole file could."""
        if self._spent + size > self._free + GREATEST_RATIO * self._size:
            raise self._refusal()

    def report(self, share: float | None = None) -> None:
        """The ``share`` is for a file that is not read from front to back."""
        self._reached = min(max(self._reached, self._file.tell()), self._size)
        self._stated_share = share or self._stated_share
        self.hooks.show_share(self._stated_share or self._reached / self._size)

    def _refusal(self) -> UnreadableFileError:
        detail = (
            f"What it unpacks to in all is over the limit of {self._free >> 20} MB "
            f"plus {GREATEST_RATIO} times its own size."
        )
        return UnreadableFileError("too large", detail)


class Budget:
    """The bytes that may still be unpacked at this time, shared by everything that is nested."""

    def __init__(self, limit: int, effort: Effort) -> None:
        self.limit = self.left = limit
        self.effort = effort

    def spend(self, size: int) -> None:
        if size > self.left:
            raise UnreadableFileError.too_large(self.limit, "What it unpacks to")
        self.left -= size

    def rest(self) -> "Budget":
        """For a member or a message, whose bytes are let go before the next one is unpacked."""
        budget = Budget(self.limit, self.effort)
        budget.left = self.left
        return budget
