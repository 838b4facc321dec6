"""A plain file that is too long to decode at once: a string may take four times its size."""

import codecs
from collections.abc import Callable, Iterator
from typing import NamedTuple

from lmdesk.readers.plain.encodings import decode, is_stateless

_SAMPLE_BYTES = 1 << 16
_SAMPLES = 3


class Stretch(NamedTuple):
    """Some of the text, and its size in the file. One that ``is_verbatim`` can be read again."""

    text: str
    size: int
    is_verbatim: bool


class LongText:
    """A file's text, decoded a stretch at a time.

    ``shown`` undoes escapes, none of which may hold a space, a comma or a line's end.
    """

    def __init__(self, data: bytes, encoding: str, shown: Callable[[str], str] = str) -> None:
        assert is_stateless(encoding)
        self._data, self._encoding, self._shown = data, encoding, shown
        self._line_end, self._return, *self._gaps = (one.encode(encoding) for one in "\n\r ,\t;")

    def samples(self) -> str:
        """The start, and stretches from further in."""
        starts = (len(self._data) // _SAMPLES * at & ~3 for at in range(_SAMPLES))
        texts = (decode(self._data[at : at + _SAMPLE_BYTES], self._encoding) for at in starts)
        return self._shown("\n".join(texts))

    def stretches(self, size: int) -> Iterator[Stretch]:
        """All of the text, in stretches of about so many bytes."""
        start = 0
        while start < len(self._data):
            end = self._end(start, size)
            text = decode(self._data[start:end], self._encoding)
            shown = self._shown(text)
            yield Stretch(shown, end - start, shown == text)
            start = end

    def _end(self, start: int, size: int) -> int:
        """After a line if one ends nearby, or else between two words if any two part nearby."""
        data, target = self._data, start + size
        if target >= len(data):
            return len(data)
        if end := self._after_last(self._line_end, start + size // 2, target):
            # A blank line ends a sentence only if both of its line ends are in one stretch.
            blank = (self._line_end, self._return + self._line_end)
            return end + sum(len(one) for one in blank if data.startswith(one, end))
        for gap in self._gaps:
            if end := self._after_last(gap, start + size // 2, target + 3 * size):
                return end
        return self._after_whole_characters(start, target)

    def _after_last(self, character: bytes, start: int, stop: int) -> int:
        """0 if there is none. In UTF-16, the halves of two others can look like it."""
        while (at := self._data.rfind(character, start, stop)) >= 0 and at % len(character):
            stop = at + len(character) - 1
        return 0 if at < 0 else at + len(character)

    def _after_whole_characters(self, start: int, stop: int) -> int:
        decoder = codecs.getincrementaldecoder(self._encoding)("replace")
        decoder.decode(self._data[start:stop])
        return stop - len(decoder.getstate()[0])
