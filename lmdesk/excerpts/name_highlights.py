"""Finds a query's words in a file's name, title or folders."""

from collections.abc import Iterator, Sequence

import regex

from lmdesk.excerpts.highlights import Highlight, HighlightedText
from lmdesk.query.terms import QueryTerm
from lmdesk.text.analyzer import Analyzer, every_stem
from lmdesk.text.folding import fold
from lmdesk.text.words import Word, find_words

# TaxReturn2024 is Tax, Return and 2024; PDFReader is PDF and Reader.
_PART = regex.compile(r"\p{N}+|\p{Lu}+(?!\p{Ll})|\p{Lu}?[^\p{Lu}\p{N}]+")


def highlighted_name(name: str, terms: Sequence[QueryTerm], analyzer: Analyzer) -> HighlightedText:
    by_stem = {stem: term.term for term in reversed(terms) for stem in term.stems}
    found: list[Highlight] = []
    for word in find_words(name) if by_stem else ():
        for form in (word, *_parts(name, word)):
            stems = every_stem(analyzer.stems_of(form.text))
            if term := next(filter(None, map(by_stem.get, stems)), None):
                found.append(Highlight(form.start, form.end, term))
                if form is word:
                    break
    return HighlightedText(name, tuple(sorted(set(found))))


def _parts(name: str, word: Word) -> Iterator[Word]:
    for part in _PART.finditer(name, word.start, word.end):
        yield Word(fold(part[0]), *part.span())
