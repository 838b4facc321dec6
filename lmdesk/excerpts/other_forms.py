"""Where a document has a typed word in another form: as a part, joined, split or respelled."""

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.query.word_forms import WordForms
from lmdesk.store.fields import FieldName
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.stored_document import StoredDocument


def form_spans(stored: StoredDocument, forms: WordForms) -> list[tuple[Integers, int]]:
    """The positions at which other forms begin, with how many words each takes."""
    spans = [(stored.positions(words), 1) for words in forms.others]
    for regrouping in forms.regroupings:
        ways = regrouping().sequences(lambda words: len(stored.positions(words)) > 0)
        spans += [(stored.phrase_starts(way), len(way)) for way in ways]
    return [(starts, length) for starts, length in spans if len(starts)]


def written_otherwise(snapshot: Snapshot, document: int, forms: WordForms) -> list[str]:
    """The other forms in its text, its name and its folders, folded."""
    found: dict[str, None] = {}
    for field in FieldName:
        stored = StoredDocument(snapshot, document, field)
        for starts, length in form_spans(stored, forms):
            ids = stored.word_ids()[starts[:, None] + np.arange(length)]
            for words in np.unique(ids, axis=0).tolist():
                found[" ".join(map(stored.word, words))] = None
    return list(found)
