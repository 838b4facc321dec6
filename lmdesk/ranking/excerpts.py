"""Snippets and previews: a document's text around the query's words.

Plain text is read again from its file, not stored twice. If the file is out of reach, the word
stream stands in for it.
"""

import os
from dataclasses import dataclass

import numpy as np

from lmdesk.query.marks import MarkedText, densest, find_marks, make_snippet
from lmdesk.query.parse import Query
from lmdesk.ranking.collection import Collection
from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.plain_text import read_around

_SNIPPET_BYTES = (32 << 10, 256 << 10, 2 << 20)
_PREVIEW_BYTES = 256 << 10
_WINDOW_WORDS = 25
_BYTES_PER_WORD = 6


@dataclass(frozen=True)
class Preview(MarkedText):
    """``is_whole`` is false for a part of a long file; ``is_from_file``, for the index's words."""

    is_whole: bool
    is_from_file: bool


class Excerpts:
    def __init__(self, collection: Collection, query: Query, document: int) -> None:
        self._segment, self._number = segment, number = collection.snapshot.locate(document)
        self._info = segment.info(number)
        self._path = os.path.join(collection.folder, self._info.path)
        self._word_ids = segment.stream.word_ids(number, number + 1)
        term_ids = [segment.terms.find(term.term) for term in query.terms]
        terms = segment.word_terms[self._word_ids]
        positions = np.flatnonzero(np.isin(terms, [at for at in term_ids if at is not None]))
        self._terms_by_word = {
            segment.words[word]: segment.terms[int(segment.word_terms[word])]
            for word in np.unique(self._word_ids[positions]).tolist()
        }
        # A short file is read whole, so where its best passage lies need not be known.
        is_long = self._info.size > _SNIPPET_BYTES[0] and len(positions) > 0
        self._best = densest(positions, terms[positions], _WINDOW_WORDS) if is_long else 0

    def snippet(self) -> MarkedText:
        # Words are spread unevenly over a file, so the first guess at their place can miss.
        for limit in _SNIPPET_BYTES:
            text, is_whole, _ = self._text(limit)
            is_start = is_whole or not self._best
            # The title is shown above the snippet, which need not repeat it.
            before, _, after = text.partition(self._info.title)
            if is_start and after.strip() and not any(map(str.isalnum, before)):
                snippet = make_snippet(after, self._terms_by_word, is_start=True)
                if snippet.marks:
                    return snippet
            snippet = make_snippet(text, self._terms_by_word, is_start=is_start)
            if snippet.marks or is_whole or not self._terms_by_word:
                return snippet
        return make_snippet(self._indexed_words(1000), self._terms_by_word, is_start=False)

    def preview(self) -> Preview:
        text, is_whole, is_from_file = self._text(_PREVIEW_BYTES)
        return Preview(text, find_marks(text, self._terms_by_word), is_whole, is_from_file)

    def _text(self, limit: int) -> tuple[str, bool, bool]:
        fraction = self._best / len(self._word_ids)
        try:
            return *read_around(self._path, self._info.encoding, fraction, limit), True
        except UnreadableFileError:
            count = limit // _BYTES_PER_WORD
            return self._indexed_words(count), count >= len(self._word_ids), False

    def _indexed_words(self, count: int) -> str:
        start = max(0, min(self._best - count // 2, len(self._word_ids) - count))
        part = slice(start, start + count)
        opens = self._segment.stream.opens_sentence(self._number, self._number + 1)[part]
        words = map(self._segment.words.__getitem__, self._word_ids[part].tolist())
        pairs = zip(words, opens.tolist(), strict=True)
        return "".join((". " if first else " ") + word for word, first in pairs).lstrip(". ")
