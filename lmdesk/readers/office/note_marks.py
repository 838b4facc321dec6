"""Keeps a footnote's mark, typed as raised text, from becoming the end of a word."""

import re

from lmdesk.readers.flow import WORD_END, Flow

_NUMBERS = re.compile(r"[\[(]?\d{1,3}(?:[,–-] ?\d{1,3})*[,\])]?|,")
_LETTERS = re.compile(r"[a-z](?:,[a-z])*|[ivx]{2,4}")
# Longer than a unit or a variable, as in m² or mc².
_WORD = re.compile(r"(?:[^\W\d_]{3}|[^\x00-\u2e7f]|[.,;:!?”’\"])\Z")
# Not the XIX of XIXᵉ, nor a short abbreviation.
_LONG_WORD = re.compile(r"[^\W\d_]{2}[^\W\d_A-Z]{2}\Z")


def write_raised(flow: Flow, text: str) -> None:
    """A mark goes after its paragraph, so that it does not split a phrase either."""
    mark, before = text.strip(), flow.tail()
    is_number = _NUMBERS.fullmatch(mark)
    if (is_number and _WORD.search(before)) or (
        _LETTERS.fullmatch(mark) and _LONG_WORD.search(before)
    ):
        flow.write_aside(mark)
        flow.write(text[len(text.rstrip()) :])
        flow.gap(WORD_END)
    elif is_number and not before[-1:].isalpha():
        # A power, or the mark that opens the note itself.
        flow.gap(WORD_END)
        flow.write(text)
        flow.gap(WORD_END)
    else:
        flow.write(text)
