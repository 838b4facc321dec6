"""What each distinct piece stands for: its words, its sentence ends and their other forms."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, compress

import numpy as np

from lmdesk.arrays import Flags, Integers, distinct, offsets_of, run_positions
from lmdesk.text.ascii_words import AsciiWords
from lmdesk.text.forms import forms_in, joined_forms
from lmdesk.text.key_table import KeyTable
from lmdesk.text.span_numbers import SpanNumbers
from lmdesk.text.words import LONGEST_WORD, SENTENCE_END, UNSPLIT, words_and_ends

END = -1
# Bounds the memory for a text in which hardly any word comes twice.
_PIECES_AT_ONCE = 1 << 16
_NOTHING = np.empty(0, np.int32)


class Runs:
    """Some numbers for each piece. All are added before any is read."""

    def __init__(self, pieces: int) -> None:
        self._pieces = pieces
        self._owners: list[Integers] = [_NOTHING]
        self._values: list[Integers] = [_NOTHING]

    def add(self, owners: Integers, values: Integers) -> None:
        self._owners.append(owners)
        self._values.append(values)

    @cached_property
    def sizes(self) -> Integers:
        return np.bincount(np.concatenate(self._owners), minlength=self._pieces)

    @cached_property
    def starts(self) -> Integers:
        return offsets_of(self.sizes)[:-1]

    @cached_property
    def values(self) -> Integers:
        order = np.argsort(np.concatenate(self._owners), kind="stable")
        return np.concatenate(self._values, dtype=np.int32)[order]

    def of(self, pieces: Integers) -> tuple[Integers, Integers]:
        """Those of each of the pieces in turn, and how many each has."""
        sizes = self.sizes.take(pieces)
        return self.values.take(run_positions(self.starts.take(pieces), sizes)), sizes


class Expansions:
    """What each distinct piece stands for.

    ``tokens`` has each piece's places in ``words``, with ``END`` where a sentence ends. ``forms``
    has its places in ``form_strings``, and ``sources`` pairs each form with the words that it was
    found in.
    """

    def __init__(self, text: bytes, numbers: Integers) -> None:
        """The pieces come with a space after each."""
        self._word_ids, self._form_ids = SpanNumbers(), SpanNumbers()
        self.tokens, self.forms = Runs(len(numbers)), Runs(len(numbers))
        self._sources: list[tuple[Integers, Integers]] = [(_NOTHING, _NOTHING)]
        ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord(" ")) + 1
        offsets = np.append(0, ends)
        for first in range(0, len(numbers), _PIECES_AT_ONCE):
            own = offsets[first : first + _PIECES_AT_ONCE + 1]
            self._add(text[own[0] : own[-1]], own - own[0], numbers[first:])
        self.words, self.form_strings = self._word_ids.strings(), self._form_ids.strings()
        forms, words = zip(*self._sources, strict=True)
        self.sources = np.concatenate(forms), np.concatenate(words)

    def _add(self, text: bytes, offsets: Integers, numbers: Integers) -> None:
        characters, sizes = np.frombuffer(text, np.uint8), np.diff(offsets)

        def holding(flags: Flags) -> Integers:
            return offsets.searchsorted(np.flatnonzero(flags), "right") - 1

        def written(pieces: Integers) -> list[str]:
            chosen = characters[run_positions(offsets[pieces], sizes[pieces])]
            return chosen.tobytes().decode("utf-8", "surrogatepass").split(" ")[:-1]

        is_plus = characters == ord("+")
        is_awkward = sizes > LONGEST_WORD
        is_awkward[holding((characters > 127) | (characters == ord("#")))] = True
        is_awkward[holding(is_plus[1:] & is_plus[:-1])] = True
        awkward = np.flatnonzero(is_awkward)
        self._add_awkward(written(awkward), numbers[awkward])

        joined = distinct(holding((characters == ord("-")) | (characters == ord("'"))))
        joined = joined[~is_awkward[joined]]
        self._add_forms(list(map(joined_forms, written(joined))), numbers[joined])

        plain = np.where(np.repeat(is_awkward, sizes), np.uint8(ord(" ")), characters)
        self._add_plain(AsciiWords(plain), np.repeat(numbers[: len(sizes)], sizes))

    def _add_plain(self, found: AsciiWords, owners: Integers) -> None:
        """``owners`` has the number of the piece that each byte is in."""
        ids = found.words(self._word_ids)
        places = np.concatenate([found.starts, found.sentence_ends()])
        tokens = np.concatenate([ids, np.full(len(places) - len(ids), END, np.int32)])
        order = np.argsort(places, kind="stable")
        self.tokens.add(owners[places[order]], tokens[order])
        words, forms = found.forms(self._form_ids)
        # A word has each form once, however many of its parts are spelled so.
        pairs = distinct(words.astype(np.int64) << 32 | forms)
        words, forms = pairs >> 32, (pairs & 0xFFFFFFFF).astype(np.int32)
        self.forms.add(owners[found.starts[words]], forms)
        self._sources.append((forms, ids[words]))

    def _add_awkward(self, pieces: list[str], numbers: Integers) -> None:
        expanded = list(map(words_and_ends, pieces))
        known = {item: at for at, item in enumerate(dict.fromkeys(chain.from_iterable(expanded)))}
        items = np.fromiter(map(known.__getitem__, chain.from_iterable(expanded)), np.int32)
        tokens, sizes = self._tokens_of(list(known)).of(items)
        self.tokens.add(numbers.repeat(list(map(len, expanded))).repeat(sizes), tokens)

        found = [
            [(word, form) for word, forms in forms_in(piece) for form in forms] for piece in pieces
        ]
        forms = self._add_forms([[form for _, form in one] for one in found], numbers)
        words = [word for one in found for word, _ in one]
        has_word = np.fromiter(map(known.__contains__, words), np.bool_)
        self._sources.append((forms[has_word], self._word_ids.of(compress(words, has_word))))

    def _add_forms(self, strings: Sequence[Sequence[str]], numbers: Integers) -> Integers:
        forms = self._form_ids.of(chain.from_iterable(strings))
        self.forms.add(numbers.repeat(list(map(len, strings))), forms)
        return forms

    def _tokens_of(self, items: list[str]) -> Runs:
        """An item is a word, a sentence end, or an unspaced run that is still to be split."""
        tokens = Runs(len(items))
        runs = [at for at, item in enumerate(items) if item[0] == UNSPLIT]
        ends = [at for at, item in enumerate(items) if item == SENTENCE_END]
        words = [at for at, item in enumerate(items) if item[0] not in (UNSPLIT, SENTENCE_END)]
        tokens.add(np.array(ends, np.intp), np.full(len(ends), END))
        tokens.add(np.array(words, np.intp), self._word_ids.of(items[at] for at in words))
        if runs:
            strings, places = _characters_and_pairs("".join(items[at] for at in runs))
            sizes = [2 * len(items[at]) - 3 for at in runs]
            tokens.add(np.repeat(runs, sizes), self._word_ids.of(strings)[places])
        return tokens


def _characters_and_pairs(runs: str) -> tuple[list[str], Integers]:
    """The distinct ones in runs that each begin with ``UNSPLIT``, and which is where."""
    units = np.frombuffer((runs + UNSPLIT).encode("utf-16-le"), "<u2").astype(np.uint32)
    is_character = units != ord(UNSPLIT)
    # Each character, then the pair that it begins, as one or two UTF-16 units in a key.
    keys = np.stack([units[:-1], units[:-1] | units[1:] << 16], axis=1)
    exists = np.stack([is_character[:-1], is_character[:-1] & is_character[1:]], axis=1)
    table = KeyTable()
    numbers = table.numbers(keys[exists].astype(np.uint64))
    code_points = table.keys[1 : table.size].astype("<u4").view("<u2").astype(np.uint32)
    return code_points.view("U2").tolist(), numbers - 1
