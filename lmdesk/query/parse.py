"""From what was typed to a ``Query`` on one snapshot."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import NamedTuple

from lmdesk.errors import UsageError
from lmdesk.query.form_finder import FormFinder
from lmdesk.query.lexicon import Lexicon
from lmdesk.query.matching import Matcher
from lmdesk.query.syntax import Filter, Group, Node, Text, parse_syntax, plain_syntax
from lmdesk.query.terms import Clause, Query, QueryTerm, Reach
from lmdesk.store.settings import Settings
from lmdesk.store.snapshot import Snapshot

_QUOTED = ("phrase", "near")


class _Leaf(NamedTuple):
    """A piece that is searched for. A free one stands under no operator, and loses stop words."""

    node: Text | Filter
    weight: float
    is_free: bool


def parse_query(
    text: str,
    snapshot: Snapshot,
    settings: Settings,
    *,
    plain: bool = False,
    all_words: bool = False,
    labels: Callable[[], Mapping[str, str]] = dict,
) -> Query:
    """Stop words are dropped unless nothing else is left. A repeated word counts each time.

    ``plain`` text has no syntax. ``all_words`` requires every free word.
    """
    limits = settings.limits
    if len(text) > limits.query_characters:
        raise UsageError(
            f"The query has {len(text):,} characters; shorten it to the limit of "
            f"{limits.query_characters:,} or fewer."
        )
    root, hints = plain_syntax(text) if plain else parse_syntax(text, limits.query_brackets)
    analyzer = snapshot.analyzer
    if analyzer.stop_list != settings.stopwords:
        analyzer = replace(analyzer, stop_list=settings.stopwords)
    lexicon = Lexicon(text, snapshot, analyzer)
    return _read(_flattened(root), hints, lexicon, labels, all_words, Reach.TEXT)


def _read(
    root: Group,
    hints: tuple[str, ...],
    lexicon: Lexicon,
    labels: Callable[[], Mapping[str, str]],
    all_words: bool,
    reach: Reach,
) -> Query:
    text, snapshot = lexicon.text, lexicon.snapshot
    leaves = list(_leaves(root, 1, is_free=True))
    stops = {
        leaf.node: lexicon.stop_flags(leaf.node, heeds_capitals=Reach.FORMS in reach)
        for leaf in leaves
        if leaf.is_free and isinstance(leaf.node, Text) and leaf.node.kind not in _QUOTED
    }
    if sum(len(lexicon.terms(leaf.node)) for leaf in leaves) == sum(map(sum, stops.values())):
        stops = {}

    def kept(node: Text | Filter) -> list[QueryTerm]:
        terms = lexicon.terms(node)
        flags = stops.get(node) if isinstance(node, Text) else None
        if not flags:
            return terms
        return [term for term, is_stop in zip(terms, flags, strict=True) if not is_stop]

    terms = _summed((term, leaf.weight) for leaf in leaves for term in kept(leaf.node))
    texts = [(node, weight) for node, weight, _ in leaves if isinstance(node, Text)]
    nodes = [node for node, _ in texts]
    forms_of = FormFinder(lexicon, nodes)
    allowed, needs_a_word = None, True
    # Most queries are free words alone, which rule nothing out.
    if all_words or not all(isinstance(one, Text) and one.kind == "words" for one in root.members):
        matcher = Matcher(lexicon, kept, forms_of, labels, all_words, reach)
        allowed, needs_a_word = matcher.of_query(root, bool(terms))
    liked = tuple(
        (lexicon.liked_document(node), weight)
        for node, weight, _ in leaves
        if isinstance(node, Filter)
    )
    for document, _ in liked:
        allowed = snapshot.findable.copy() if allowed is None else allowed
        allowed[document] = False
    exact = [node for node in nodes if node.kind == "phrase"]
    loose = (leaf.node for leaf in leaves if leaf.node not in exact)
    return Query(
        text,
        terms,
        stop_words=_dropped(lexicon, stops),
        hints=hints,
        phrases=tuple(lexicon.slots(node, with_twins=Reach.FORMS in reach) for node in exact),
        loose_terms=frozenset(term.term for node in loose for term in kept(node)),
        allowed=allowed,
        needs_a_word=needs_a_word,
        find_compounds=partial(lexicon.compounds, [one for one in texts if one[0].kind == "words"]),
        find_tree=partial(_clause, root, kept),
        find_runs=partial(lexicon.runs, nodes),
        forms_of=forms_of,
        liked=liked,
        reach=reach,
        read_again=partial(_read, root, hints, lexicon, labels, all_words),
    )


def _dropped(lexicon: Lexicon, stops: Mapping[Text, list[bool]]) -> tuple[str, ...]:
    words = (word for node, flags in stops.items() for word in compress(lexicon.words(node), flags))
    return tuple(dict.fromkeys(word.text for word in words))


def _flattened(root: Group) -> Group:
    while (
        len(root.members) == 1
        and isinstance(only := root.members[0], Group)
        and only.kind == "free"
    ):
        root = only._replace(boost=root.boost * only.boost)
    return root


def _leaves(node: Node, weight: float, is_free: bool) -> Iterator[_Leaf]:
    if isinstance(node, Group):
        for member in node.members if node.kind != "not" else ():
            yield from _leaves(member, weight * node.boost, node.kind == "free")
    elif isinstance(node, Text) or node.field == "like":
        yield _Leaf(node, weight * node.boost, is_free)


def _summed(weighted: Iterator[tuple[QueryTerm, float]]) -> tuple[QueryTerm, ...]:
    terms: dict[str, QueryTerm] = {}
    for term, factor in weighted:
        first = terms.get(term.term)
        if first is None and factor == 1:
            terms[term.term] = term
        else:
            weight = term.weight * factor + (first.weight if first else 0)
            terms[term.term] = replace(first or term, weight=weight)
    return tuple(terms.values())


def _clause(node: Node, kept: Callable[[Text | Filter], list[QueryTerm]]) -> Clause | None:
    if isinstance(node, Filter) and node.field != "like":
        return None
    if not isinstance(node, Group):
        members = tuple(Clause("term", (), term, term.weight) for term in kept(node))
        is_quoted = isinstance(node, Text) and node.kind in _QUOTED
        return (
            Clause("and" if is_quoted else "free", members, None, node.boost) if members else None
        )
    members = tuple(filter(None, map(partial(_clause, kept=kept), node.members)))
    operator = "and" if node.kind == "must" else node.kind
    return Clause(operator, members, None, node.boost) if members else None
