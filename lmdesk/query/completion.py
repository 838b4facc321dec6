"""Finishes the word that is being typed, so that results come before its last letter."""

import re
from collections.abc import Set

from lmdesk.query.form_finder import FormFinder
from lmdesk.query.lexicon import Lexicon
from lmdesk.query.syntax import Text
from lmdesk.query.word_forms import Likeness
from lmdesk.store.fields import NAME, FieldName
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.word_counts import commonest
from lmdesk.store.word_sets import containing, starting_with
from lmdesk.text.words import find_words

_CANDIDATES = 8
_LONGEST_PIECE = 200
_NOT_A_PLAIN_WORD = re.compile(r"^\(*-|[~^*]|(?<!:):(?!:)|^(?:AND?|OR?|NOT?)$")


def finish_last_word(text: str, snapshot: Snapshot, stop_list: Set[str]) -> str:
    """The text, unchanged unless it ends in a word that no document holds, in any form."""

    def is_held(word: str) -> bool:
        lexicon, node = Lexicon(word, snapshot, snapshot.analyzer), Text("words", 0, len(word))
        forms_of = FormFinder(lexicon, [node], guesses=False)
        found = {one.likeness for term in lexicon.terms(node) for one in forms_of(term).sightings}
        if found == {Likeness.COMPOUND} and not word.isdecimal():
            # The start of a compound may as well be half a word.
            ending = containing(word, at_end=True)
            return any(commonest(snapshot, ending, 1, field) for field in FieldName)
        return bool(found)

    # A filter, an exclusion or an operator is left as typed.
    piece = text[-_LONGEST_PIECE:].rpartition(" ")[2]
    words = list(find_words(piece, pairs_only=True))
    if not words or words[-1].end < len(piece) or _NOT_A_PLAIN_WORD.search(piece):
        return text
    last = words[-1].text
    if last in stop_list or is_held(last):
        return text
    longer = starting_with(last)
    candidates = commonest(snapshot, longer, _CANDIDATES) or commonest(snapshot, longer, 1, NAME)
    finished = next(iter(candidates), last)
    return text + finished.removeprefix(last)
