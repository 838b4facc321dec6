"""Finishes the word that is being typed, so that results come before its last letter."""

import re
from collections.abc import Set

from lmdesk.query.form_finder import sure_sightings
from lmdesk.query.word_forms import Likeness
from lmdesk.store.fields import BODY, NAME, FieldName
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.word_counts import commonest
from lmdesk.store.word_sets import WordSet, containing, starting_with
from lmdesk.text.words import find_words

# Each segment proposes its commonest few, as the folder's commonest may be first in none.
_PROPOSALS = 8
_LONGEST_PIECE = 200
_NOT_A_PLAIN_WORD = re.compile(r"^\(*-|[~^*]|(?<!:):(?!:)|^(?:AND?|OR?|NOT?)$")


def finish_last_word(text: str, snapshot: Snapshot, stop_list: Set[str]) -> str:
    """The text, unchanged unless it ends in a word that no document holds, in any form."""
    # A filter, an exclusion or an operator is left as typed.
    piece = text[-_LONGEST_PIECE:].rpartition(" ")[2]
    words = list(find_words(piece, pairs_only=True))
    if not words or words[-1].end < len(piece) or _NOT_A_PLAIN_WORD.search(piece):
        return text
    last = words[-1].text
    if last in stop_list or _is_held(last, snapshot):
        return text
    longer = starting_with(last)
    finished = _commonest(snapshot, longer, BODY) or _commonest(snapshot, longer, NAME)
    return text + finished.removeprefix(last)


def _is_held(word: str, snapshot: Snapshot) -> bool:
    found = {one.likeness for one in sure_sightings(snapshot, [word], 0)}
    if found == {Likeness.COMPOUND} and not word.isdecimal():
        # The start of a compound may as well be half a word.
        ending = containing(word, at_end=True)
        return any(_commonest(snapshot, ending, field) for field in FieldName)
    return bool(found)


def _commonest(snapshot: Snapshot, words: WordSet, field: FieldName) -> str:
    """Empty if the field holds none of them."""
    return next(iter(commonest(snapshot, words, _PROPOSALS, field)), "")
