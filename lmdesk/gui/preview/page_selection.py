"""The words that are selected on rendered pages, from where the mouse went down to where it is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from PySide6.QtCore import QPointF, QRectF

from lmdesk.app.preview import WordBox

# A page, and a word's number on it.
Spot: TypeAlias = tuple[int, int]


class PlacedWord(NamedTuple):
    """A word with the space after it, and its box in widths of the page."""

    text: str
    box: QRectF


class PageSelection:
    """The selected words of a document's pages.

    It keeps the words of every page that was drawn, since a selection may outlast a picture.
    """

    def __init__(self) -> None:
        self._words: dict[int, list[PlacedWord]] = {}
        self._ends: tuple[Spot, Spot] | None = None

    @property
    def text(self) -> str:
        pages = ("".join(word.text for word in self.on_page(page)) for page in sorted(self._words))
        return "\n".join(filter(None, map(str.strip, pages)))

    def learn(self, page: int, words: Sequence[WordBox], width: int) -> None:
        self._words[page] = [
            PlacedWord(text, QRectF(*(side / width for side in box))) for text, *box in words
        ]

    def on_page(self, page: int) -> Iterator[PlacedWord]:
        if self._ends is not None:
            first, last = sorted(self._ends)
            words = enumerate(self._words.get(page, ()))
            yield from (word for at, word in words if first <= (page, at) <= last)

    def is_on_word(self, page: int, point: QPointF) -> bool:
        return any(word.box.contains(point) for word in self._words.get(page, ()))

    def nearest(self, page: int, point: QPointF) -> Spot | None:
        """Being on the same line counts for much more than being near along it."""

        def distance(at: int) -> float:
            box = words[at].box
            across = max(box.left() - point.x(), 0, point.x() - box.right())
            return across + 20 * max(box.top() - point.y(), 0, point.y() - box.bottom())

        words = self._words.get(page, [])
        return (page, min(range(len(words)), key=distance)) if words else None

    def select(self, start: Spot | None, end: Spot | None) -> None:
        self._ends = (start, end) if start and end else None

    def select_page(self, page: int) -> None:
        self.select((page, 0), (page, len(self._words.get(page, ()))))
