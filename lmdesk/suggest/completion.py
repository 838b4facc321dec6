"""Finishes the word that is being typed, and offers the next one, by Kneser-Ney."""

import re
from collections.abc import Iterator, Sequence, Set

from lmdesk.ngrams.largest import largest
from lmdesk.ngrams.scripts import is_unspaced, joined
from lmdesk.ngrams.token_text import FIRST_SYMBOL
from lmdesk.suggest.phrasebook import Phrasebook
from lmdesk.suggest.query_words import in_case_of
from lmdesk.text.words import Word

_START_OF_AN_OPERATOR = re.compile(r"\s(?:AN|OR?|NO)\Z")
# In a script without spaces one character says little, so those that are likely to follow it
# come with it.
_MOST_CHARACTERS = 4
_LIKELY = 0.5
# More would crowd out the other ways to finish the word.
_MOST_AFTER_A_GUESS = 3


def completions(
    query: str, run: Sequence[Word], book: Phrasebook, stop_list: Set[str], limit: int
) -> list[str]:
    """Whole queries, the likeliest first. ``run`` is the query's last run of words."""
    last, after = run[-1], query[run[-1].end :]
    context = book.words.numbers(word.text for word in run[-book.model.order :])
    if after.strip() or _START_OF_AN_OPERATOR.search(query):
        return []
    if after or is_unspaced(last.text):
        offers = [
            (probability, word if after else joined([last.text, word]).removeprefix(last.text))
            for probability, word in _next_words(book, context, limit)
        ]
    else:
        offers = list(
            _endings(query[last.start :], last.text, context[:-1], book, stop_list, limit)
        )
    offers.sort(key=lambda offer: -offer[0])
    return [query + ending for _, ending in offers[:limit]]


def likeliest_endings(
    book: Phrasebook, context: Sequence[int], prefix: str, limit: int
) -> list[tuple[float, int]]:
    """The words that begin with the prefix, each after its probability in the context."""
    span = book.words.starting_with(prefix)
    probabilities = book.model.distribution(context, span)
    # Words that a sample has missed are equally likely, so the whole folder's counts decide.
    merits = probabilities * (1 + 1e-12 * book.frequencies[span.start : span.stop])
    return [(float(probabilities[at]), span.start + at) for at in largest(merits, limit)]


def _endings(
    typed: str, prefix: str, context: list[int], book: Phrasebook, stop_list: Set[str], limit: int
) -> Iterator[tuple[float, str]]:
    for rank, (probability, number) in enumerate(likeliest_endings(book, context, prefix, limit)):
        ending = in_case_of(typed, book.words[number])[len(prefix) :]
        if ending:
            yield probability, ending
        if rank == 0 or not ending:
            # A stop word that nobody asked for would change nothing in the search.
            following = [
                (probability * chance, f"{ending} {word}")
                for chance, word in _next_words(book, [*context, number], 3 * limit)
                if word not in stop_list and len(word) > 1
            ]
            yield from following[: _MOST_AFTER_A_GUESS if ending else limit]


def _next_words(book: Phrasebook, context: list[int], limit: int) -> Iterator[tuple[float, str]]:
    """Only words that have been seen after the last one: any other would be a blind guess."""
    for probability, number in _followers(book, context, limit):
        numbers = [number]
        while is_unspaced(book.words[numbers[-1]]) and len(numbers) < _MOST_CHARACTERS:
            chance, best = next(iter(_followers(book, context + numbers, 1)), (0, 0))
            if chance < _LIKELY or not is_unspaced(book.words[best]):
                break
            numbers.append(best)
        yield probability, "".join(book.words[one] for one in numbers)


def _followers(book: Phrasebook, context: list[int], limit: int) -> list[tuple[float, int]]:
    _, seen = book.model.tables[1].followers(context[-1], range(FIRST_SYMBOL, len(book.words)))
    if not len(seen):
        return []
    span = range(seen[0], seen[-1] + 1)
    probabilities = book.model.distribution(context, span)[seen - span.start]
    return [(float(probabilities[at]), int(seen[at])) for at in largest(probabilities, limit)]
