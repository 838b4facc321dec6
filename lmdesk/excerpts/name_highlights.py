"""Finds a query's words in a file's name, title or folders."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from lmdesk.excerpts.highlights import Highlight, HighlightedText
from lmdesk.query.terms import QueryTerm
from lmdesk.text.analyzer import Analyzer, every_stem
from lmdesk.text.compounds import is_part_of
from lmdesk.text.folding import fold
from lmdesk.text.forms import part_spans, spelled_out
from lmdesk.text.words import Word, find_words


def highlighted_name(name: str, terms: Sequence[QueryTerm], analyzer: Analyzer) -> HighlightedText:
    by_stem = {stem: term.term for term in reversed(terms) for stem in term.stems}
    found: list[Highlight] = []
    for word in find_words(name) if terms else ():
        marked = list(_by_stem([word], by_stem, analyzer))
        marked = marked or list(_by_stem(_parts(name, word), by_stem, analyzer))
        found += marked or _within(name, word, terms, analyzer)
    return HighlightedText(name, tuple(sorted(set(found))))


def _by_stem(
    words: Iterable[Word], by_stem: Mapping[str, str], analyzer: Analyzer
) -> Iterator[Highlight]:
    for word in words:
        stems = every_stem(analyzer.stems_of(word.text))
        if term := next(filter(None, map(by_stem.get, stems)), None):
            yield Highlight(word.start, word.end, term)


def _within(
    name: str, word: Word, terms: Sequence[QueryTerm], analyzer: Analyzer
) -> list[Highlight]:
    """A wildcard's letters, the part of a compound, or another spelling."""
    found, written = [], name[word.start : word.end]
    for term in terms:
        typed = fold(term.word.strip("*"))
        is_part = typed in word.text and (
            "*" in term.word
            or any(
                is_part_of(word.text, typed, analyzer.of_language(one).stem(typed), one)
                for one in analyzer.languages
            )
        )
        # Where folding has changed its length, the part cannot be placed.
        if is_part and len(written) == len(word.text):
            start = word.start + word.text.index(typed)
            found.append(Highlight(start, start + len(typed), term.term))
        elif is_part or spelled_out(written) == spelled_out(term.word):
            found.append(Highlight(word.start, word.end, term.term))
    return found


def _parts(name: str, word: Word) -> Iterator[Word]:
    written = name[word.start : word.end]
    for start, end in part_spans(written):
        yield Word(fold(written[start:end]), word.start + start, word.start + end)
