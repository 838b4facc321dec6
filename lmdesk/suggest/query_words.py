"""The words of a query that a suggestion may touch, with the syntax around them left out."""

import re
from collections.abc import Iterator

from lmdesk.errors import UsageError
from lmdesk.limits import Limits
from lmdesk.ngrams.scripts import single_words
from lmdesk.query.syntax import QUOTES, Group, Node, Text, parse_syntax
from lmdesk.text.words import Word

# What may stand between two words of which the first is the context of the second.
_LINK = re.compile(rf"[\s+{QUOTES}]*|[-_./'’‐‑–]{{1,2}}")


def word_runs(query: str, limits: Limits) -> list[list[Word]]:
    """The words that follow one another, without filters, exclusions, wildcards and fuzzy words."""
    if len(query) > limits.query_characters:
        return []
    try:
        root = parse_syntax(query, limits.query_brackets).root
    except UsageError:
        return []
    runs: list[list[Word]] = []
    for node in sorted(_searched(root), key=lambda node: node.start):
        for text, start, end in single_words(query[node.start : node.end]):
            word = Word(text, node.start + start, node.start + end)
            if not runs or not _LINK.fullmatch(query[runs[-1][-1].end : word.start]):
                runs.append([])
            runs[-1].append(word)
    return runs


def with_word(query: str, word: str) -> str:
    """The query with one more word, outside any phrase that is still open."""
    return query.rstrip() + '"' * ends_in_phrase(query) + f" {word}"


def ends_in_phrase(query: str) -> bool:
    return sum(map(query.count, QUOTES)) % 2 == 1


def in_case_of(typed: str, word: str) -> str:
    """The word in the case that was typed, unless that would make an operator of it."""
    if len(typed) > 1 and typed.isupper() and word not in ("and", "or", "not"):
        return word.upper()
    return word.capitalize() if typed[:1].isupper() else word


def _searched(node: Node) -> Iterator[Text]:
    if isinstance(node, Group):
        for member in node.members if node.kind != "not" else ():
            yield from _searched(member)
    elif isinstance(node, Text) and node.kind in ("words", "phrase", "near"):
        yield node
