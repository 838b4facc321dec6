"""Looser forms of a query that found nothing, each with one kind of demand taken out."""

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from lmdesk.query.syntax import Filter, Group, Node, Text, parse_syntax, quoted

# Gives what takes the place of a node, if anything does.
_Change = Callable[[Node], Node | None]


class Relaxation(NamedTuple):
    """A looser form of a query. If this finds something, ``cause`` is why the query did not."""

    cause: str
    query: str


def relaxations(text: str, deepest: int) -> Iterator[Relaxation]:
    """The least changed come first. Words are loosened only by the last three."""
    root = parse_syntax(text, deepest).root
    seen = {_written(root, text), ""}
    for cause, change in _CHANGES:
        changed = _changed(root, change)
        query = _written(changed, text) if changed else ""
        if query not in seen:
            seen.add(query)
            yield Relaxation(cause, query)


def _without_filter(node: Node) -> Node | None:
    return None if isinstance(node, Filter) and node.field != "like" else node


def _without_exclusion(node: Node) -> Node | None:
    return None if isinstance(node, Group) and node.kind == "not" else node


def _nothing_required(node: Node) -> Node | None:
    if isinstance(node, Text) and node.kind in ("phrase", "near"):
        return node._replace(kind="words")
    if isinstance(node, Group) and node.kind in ("and", "must"):
        return node._replace(kind="free")
    return _without_exclusion(node) and _without_filter(node)


def _recast(old: str, new: Literal["near", "prefix", "infix", "fuzzy"], slack: int = 0) -> _Change:
    """The change of each text of one kind into another."""

    def change(node: Node) -> Node:
        if isinstance(node, Text) and node.kind == old:
            return Text(new, node.start, node.end, slack)
        return node

    return change


_CHANGES: tuple[tuple[str, _Change], ...] = (
    ("The filters rule out every match.", _without_filter),
    ("Every match holds something that is excluded.", _without_exclusion),
    ("The words occur, but not as that exact phrase.", _recast("phrase", "near", 10)),
    ("No document has all that is required.", _nothing_required),
    ("No document has that word, but some have longer ones.", _recast("words", "prefix")),
    ("No document has that word, but some have a similar one.", _recast("words", "fuzzy", 1)),
    ("No document has that word, but some have it within another.", _recast("words", "infix")),
)


def _changed(node: Node, change: _Change) -> Node | None:
    changed = change(node)
    if not isinstance(changed, Group):
        return changed
    members = tuple(new for old in changed.members if (new := _changed(old, change)))
    return changed._replace(members=members) if members else None


def _written(node: Node, text: str, *, is_operand: bool = False) -> str:
    if isinstance(node, Filter):
        is_bare = not any(character in node.value for character in ' ()"')
        return f"{node.field}:" + (node.value if is_bare else quoted(node.value))
    if isinstance(node, Text):
        words = text[node.start : node.end].split()
        if node.kind in ("phrase", "near"):
            return f'"{" ".join(words)}"' + f"~{node.distance}" * (node.kind == "near")
        fuzzy = "~" if node.distance == 1 else f"~{node.distance}"
        suffix = {"prefix": "*", "infix": "*", "fuzzy": fuzzy}
        opening = "*" * (node.kind in ("suffix", "infix"))
        return " ".join(opening + word + suffix.get(node.kind, "") for word in words)
    members = [
        _written(one, text, is_operand=is_operand or node.kind != "free") for one in node.members
    ]
    if node.kind in ("not", "must"):
        return ("-" if node.kind == "not" else "+") + members[0]
    joined = {"free": " ", "and": " AND ", "or": " OR "}[node.kind].join(members)
    return f"({joined})" if is_operand and len(members) > 1 else joined
