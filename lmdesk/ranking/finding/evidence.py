"""What each document holds of one word, with its other forms weighed in."""

from collections.abc import Mapping
from operator import itemgetter

import numpy as np

from lmdesk.arrays import Floats, Integers, distinct
from lmdesk.query.terms import QueryTerm
from lmdesk.query.word_forms import Likeness, WordForms
from lmdesk.ranking.finding.urn import FOLDER_SHARE, NAME_COUNT, NAMES_IN_BACKGROUND, Urn
from lmdesk.store.fields import BODY, FOLDERS, NAME, FieldName
from lmdesk.store.snapshot import NOWHERE, Occurrences

# What an occurrence counts for, against one that is as typed.
IN_TEXT = {
    Likeness.TYPED: 1.0,
    Likeness.STEM: 0.6,
    Likeness.SPELLING: 0.6,
    Likeness.PART: 0.2,
    Likeness.COMPOUND: 0.15,
}
# Names are often written without spaces, so there a part is nearly as good as a word.
_IN_NAME = IN_TEXT | {Likeness.PART: 0.5, Likeness.COMPOUND: 0.25}
_NAMED_FOR_A_TAG = 0.05
# Folders are not read for the exact form.
_IN_FOLDERS = _IN_NAME | {Likeness.STEM: 1.0}


class WordEvidence:
    """A row for each document that holds the word in some way, or is lent it.

    ``counted`` is the weighed count in the text. ``in_text``, ``in_name`` and ``in_folders`` are
    the weight of the best form there. An occurrence counts as another word with the same stem
    until the document has been read. ``is_held`` and ``rows`` have a value for every slot.
    ``named_rows`` are the few that have it in their name or folders.
    """

    def __init__(self, term: QueryTerm, forms: WordForms, urn: Urn) -> None:
        self.term, self.forms, self._urn = term, forms, urn
        snapshot = urn.snapshot
        sightings = [one for one in forms.sightings if one.field is BODY or urn.name_scale > 0]
        stems = [one for one in sightings if one.likeness is Likeness.STEM and one.field is BODY]
        self.body = stems[0].occurrences if stems else NOWHERE
        lent = NOWHERE if urn.neighbourhood is None else urn.neighbourhood.lent(self.body)
        self.is_held = np.zeros(snapshot.slots, np.bool_)
        for sighting in sightings:
            self.is_held[sighting.occurrences.documents] = True
        has_row = (
            self.is_held | snapshot.flags(lent.documents) if len(lent.documents) else self.is_held
        )
        self.documents: Integers = np.flatnonzero(has_row)
        self.rows = rows = np.full(snapshot.slots, -1, np.int32)
        rows[self.documents] = np.arange(len(self.documents), dtype=np.int32)

        weights = _weights(forms)
        self.counted, self.lent, *best = np.zeros((5, len(self.documents)))
        self.in_text, self.in_name, self.in_folders = best
        self.lent[rows[lent.documents]] = lent.counts * weights[BODY][Likeness.STEM]
        placed = []
        for likeness, field, (documents, counts) in sightings:
            own, weight = rows.take(documents).astype(np.intp), weights[field][likeness]
            placed.append((weight, field, own))
            if field is BODY:
                added = weight - IN_TEXT[Likeness.STEM] if likeness is Likeness.TYPED else weight
                np.add.at(self.counted, own, added * counts)
        strengths = dict(zip(FieldName, best, strict=True))
        is_named = np.zeros(len(self.documents), np.bool_)
        # The best form comes last, and so stays.
        for weight, field, own in sorted(placed, key=itemgetter(0)):
            strengths[field][own] = weight * FOLDER_SHARE if field is FOLDERS else weight
            if field is not BODY:
                is_named[own] = True
        self.named_rows: Integers = is_named.nonzero()[0]
        self.background = self._background()

    def rows_of(self, documents: Integers) -> tuple[Integers, Integers]:
        """The rows of those of the documents that have one, and their places among them."""
        rows = self.rows.take(documents)
        places = (rows >= 0).nonzero()[0]
        return rows[places], places

    def promote(self, field: FieldName, typed: Occurrences) -> None:
        """Reading has shown that so many occurrences in these documents are as typed."""
        rows, places = self.rows_of(typed.documents)
        if field is NAME:
            self.in_name[rows] = 1
            self.named_rows = distinct(np.concatenate([self.named_rows, rows]))
        else:
            self.in_text[rows] = 1
            self.counted[rows] += (1 - IN_TEXT[Likeness.STEM]) * typed.counts[places]

    def named(self, rows: Integers) -> Floats:
        """The weight of the name and the folders, which is less in a long name."""
        in_name = self.in_name[rows] * self._urn.name_shares.take(self.documents[rows])
        weights: Floats = self._urn.name_scale * (in_name + self.in_folders[rows])
        return weights

    def counts(self, rows: Integers) -> Floats:
        """All that the urn holds of the word."""
        counts: Floats = self._text_counts(rows) + NAME_COUNT * self.named(rows)
        return counts

    def all_counts(self) -> Floats:
        """The same for every row."""
        counts = self._text_counts(slice(None))
        counts[self.named_rows] += NAME_COUNT * self.named(self.named_rows)
        return counts

    def _text_counts(self, rows: Integers | slice) -> Floats:
        urn, documents = self._urn, self.documents[rows]
        in_text = self.counted[rows]
        if urn.neighbourhood is not None:
            in_text = in_text * urn.neighbourhood.own.take(documents) + self.lent[rows]
        counts: Floats = urn.text_counts.take(documents)
        counts *= in_text
        return counts

    def _background(self) -> float:
        """Files without a text are no part of it. A word that only they hold counts once."""
        named = self.named_rows[self._urn.snapshot.live.take(self.documents[self.named_rows])]
        in_texts, in_names, in_folders = (
            float(np.count_nonzero(field > 0))
            for field in (self.in_text, self.in_name[named], self.in_folders[named])
        )
        if not self._urn.by_holders:
            in_texts = max(in_texts, float(self.body.counts.sum()))
        count = in_texts + NAMES_IN_BACKGROUND * (in_names + in_folders)
        return (count or 1) / self._urn.folder_size


def _weights(forms: WordForms) -> Mapping[FieldName, Mapping[Likeness, float]]:
    in_text, in_name = IN_TEXT, _IN_NAME
    if any(one.likeness is Likeness.TYPED for one in forms.sightings):
        # A file that is named for a tag's word must not come before those that have the tag.
        in_name = dict.fromkeys(Likeness, _NAMED_FOR_A_TAG) | {Likeness.TYPED: 1.0}
    elif forms.exact is None:
        # A wildcard, say, has no one form that was typed.
        in_text, in_name = (one | {Likeness.STEM: 1.0} for one in (in_text, in_name))
    return {BODY: in_text, NAME: in_name, FOLDERS: _IN_FOLDERS}
