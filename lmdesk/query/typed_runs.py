"""The strings that a typed word makes with its neighbours: wire guard, 0155 501 2233."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby

from lmdesk.query.cuts import SHORTEST_GROUPED, spans_of
from lmdesk.query.lexicon import Lexicon
from lmdesk.query.regrouping import Span
from lmdesk.query.syntax import Text
from lmdesk.query.terms import TypedWord
from lmdesk.text.spellings import dialled, in_digits

_LONGEST_GROUPED = 40
_MOST_JOINED = 3


class TypedRuns:
    """The words of these nodes that follow one another."""

    def __init__(self, lexicon: Lexicon, nodes: Sequence[Text]) -> None:
        self._lexicon, self._nodes = lexicon, nodes

    @property
    def word_count(self) -> int:
        return sum(map(len, self._runs))

    def joined(self, typed: TypedWord) -> Iterator[str]:
        """The word with its neighbours as one."""
        for run in self._runs:
            for at, one in enumerate(run):
                if one.term.term == typed.term.term:
                    for words in _stretches_around(run, at):
                        if self._may_join(words, len(run)):
                            yield "".join(one.word.text for one in words)

    def numbers(
        self, typed: TypedWord, zeros: Sequence[str]
    ) -> Iterator[tuple[str, frozenset[Span]]]:
        """The word and the number that it is a group of, each with the groups that were typed.

        Each comes in the digits of every script whose zero is given.
        """
        word = typed.word.text
        strings = {word: spans_of([word])}
        for group in self._groups_with(typed):
            texts = [one.word.text for one in group]
            strings["".join(texts)] = spans_of(texts)
            if len(texts) > 2 and texts[-1] == "00":
                # A round amount is also written without its cents.
                strings["".join(texts[:-1])] = spans_of(texts[:-1])
            has_plus = self._lexicon.text[: group[0].word.start].endswith("+")
            national = dialled(in_digits("".join(texts), "0"), has_plus=has_plus)
            strings = dict.fromkeys(national, frozenset[Span]()) | strings
        for text, spans in strings.items():
            # W2 may be W-2, but 745 is not 7,45.
            is_long = len(text) >= SHORTEST_GROUPED or not text.isdecimal()
            if is_long and len(text) <= _LONGEST_GROUPED:
                for written in dict.fromkeys(in_digits(text, zero) for zero in zeros):
                    # Whole in other digits, the word is among its spellings already.
                    yield written, spans if text in (word, written) else frozenset()

    def _groups_with(self, typed: TypedWord) -> Iterator[list[TypedWord]]:
        """The words with digits that stand in a row with this one."""
        for run in self._runs:
            for has_digits, members in groupby(run, key=lambda one: not one.word.text.isalpha()):
                if has_digits and typed in (group := list(members)):
                    yield group

    def _may_join(self, words: Sequence[TypedWord], run_length: int) -> bool:
        texts = [one.word.text for one in words]
        if "".join(texts).isdecimal() and len("".join(texts)) < SHORTEST_GROUPED:
            return False
        is_spaced = " " in self._lexicon.text[words[0].word.start : words[-1].word.end]
        # In a sentence, “form at” is not meant as “format”.
        is_plain = len(words) == 2 and self._lexicon.stop_list.isdisjoint(texts)
        return not is_spaced or is_plain or run_length <= _MOST_JOINED

    @cached_property
    def _runs(self) -> list[list[TypedWord]]:
        return self._lexicon.runs(self._nodes)


def _stretches_around(run: Sequence[TypedWord], at: int) -> Iterator[Sequence[TypedWord]]:
    """Those of two or more words that take in the word at this place."""
    for start in range(max(0, at - _MOST_JOINED + 1), at + 1):
        last_stop = min(len(run), start + _MOST_JOINED)
        for stop in range(max(at + 1, start + 2), last_stop + 1):
            yield run[start:stop]
