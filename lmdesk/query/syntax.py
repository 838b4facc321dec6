"""From typed text to a tree. Whoosh's parser does the brackets and the operators.

The tokens are ours, because Whoosh's read ``smoothing?`` as a wildcard and ``[draft]`` as a
range. We stop at its syntax tree, because its queries drop repeated words and misread NOT.
"""

import re
import warnings
from functools import cache
from typing import Any, Literal, NamedTuple, TypeAlias

from lmdesk.errors import UsageError

FIELDS = (
    "name",
    "path",
    "ext",
    "type",
    "modified",
    "size",
    "from",
    "to",
    "subject",
    "label",
    "like",
)


class Text(NamedTuple):
    """A piece of the query with words to search for.

    ``text[start:end]`` of the query. ``distance`` is the slack of ``near`` and ``fuzzy``.
    """

    kind: Literal["words", "prefix", "suffix", "infix", "fuzzy", "phrase", "near"]
    start: int
    end: int
    distance: int = 0
    boost: float = 1


class Filter(NamedTuple):
    field: str
    value: str
    boost: float = 1


class Group(NamedTuple):
    """Some nodes under one operator.

    ``free`` members stand side by side. ``must`` and ``not`` have one member.
    """

    kind: Literal["free", "and", "or", "must", "not"]
    members: "tuple[Node, ...]"
    boost: float = 1


Node: TypeAlias = Text | Filter | Group


class Syntax(NamedTuple):
    root: Group
    hints: tuple[str, ...] = ()


QUOTES = '"“”„«»‹›「」『』＂〝〞〟'
_BOOST = r"\^(?P<boost>\d{1,4}(?:\.\d{1,4})?|\.\d{1,4})"
_ENDS_HERE = rf"(?![^\s(){QUOTES}])"
_TOKEN = re.compile(
    rf"""(?P<field>(?i:{"|".join(FIELDS)})):(?!:)
         (?:"(?P<quoted>(?:[^"]|"")*)"?|[{QUOTES}](?P<curly>[^{QUOTES}]*)[{QUOTES}]?
         |(?P<value>\[[^\]]*\]?|[^\s()]+))
    | [{QUOTES}](?P<phrase>[^{QUOTES}]*)(?P<closed>[{QUOTES}])?(?:~(?P<slack>\d{{0,4}}))?
    | (?<=[){QUOTES}\w*~+\#]){_BOOST}{_ENDS_HERE}
    | (?P<chunk>[^\s(){QUOTES}]+?)(?P<suffix>(?<=[^\W_])\*|(?<=\w)~[012]?)?
      (?=\^[\d.]{{1,9}}{_ENDS_HERE}|{_ENDS_HERE})
    """,
    re.VERBOSE,
)
_MAY_HAVE_SYNTAX = re.compile(rf"[{QUOTES}()*~^:]|(?<!\S)(?:[+-]|(?:AND|OR|NOT)\b)")
_FILE_PATTERN = re.compile(r"\*\.(?P<ext>\w+(?:\.\w+)?)|[\w.-]*\*[\w*?.-]*\.\w{1,8}")
# As in “char *p”, one ASCII character makes no wildcard.
_OPEN_START = re.compile(r"\*(?:[^\W_]{2}|[^\W\x00-\x7f])")
# Not a URL, a drive, std::vector or a colon of prose.
_LIKE_A_FILTER = re.compile(r"(?!mailto:|tel:|urn:)([^\W\d_]{2,}):(?=$|[\w<>*])")
_FILTERS_ELSEWHERE = {
    "type": ("filetype", "kind", "format", "mime", "is"),
    "modified": ("date", "after", "before", "since", "year", "created", "dm"),
    "name": ("file", "filename", "title", "intitle"),
    "path": ("folder", "dir", "in", "parent"),
    "from": ("sender", "author"),
    "to": ("cc", "bcc", "recipient"),
    "ext": ("extension",),
    "label": ("tag",),
}
_DEFAULT_SLACK = 5


def quoted(value: str) -> str:
    """A filter's value, written so that it is read back whole."""
    return '"{}"'.format(value.replace('"', '""'))


def plain_syntax(text: str) -> Syntax:
    return Syntax(Group("free", (Text("words", 0, len(text)),)))


def parse_syntax(text: str, deepest: int) -> Syntax:
    """What is unfinished is read as far as it makes sense, with a hint."""
    if not _MAY_HAVE_SYNTAX.search(text):
        return plain_syntax(text)
    whoosh = _whoosh()
    tagged = whoosh.parser.tag(text)
    tokens = [node for node in tagged if not node.is_ws()]
    hints = [token.hint for token in tokens if getattr(token, "hint", None)]
    unclosed = _unclosed_brackets(whoosh, tokens, deepest)
    if unclosed:
        hints.append("A bracket is still open; it is closed at the end of the query.")
        tagged.extend(whoosh.Close() for _ in range(unclosed))
    hints += filter(None, (_filter_hint(text[one.startchar : one.endchar], one) for one in tokens))
    hints += _dangling_operators(whoosh, tokens, text)
    root = _converted(whoosh, whoosh.parser.filterize(tagged))
    return Syntax(Group("free", (root,) if root else ()), tuple(dict.fromkeys(hints)))


def _unclosed_brackets(whoosh: Any, tokens: list[Any], deepest: int) -> int:
    depth = negations = 0
    outside: list[int] = []
    for token in tokens:
        if isinstance(token, whoosh.syntax.PrefixOperator):
            negations += 1
        elif isinstance(token, whoosh.Open):
            # One NOT before a bracket is free; a chain of them nests as brackets do.
            outside.append(depth)
            depth, negations = depth + max(1, negations), 0
        else:
            negations = 0
            if isinstance(token, whoosh.Close) and outside:
                depth = outside.pop()
        if depth + max(0, negations - 1) > deepest:
            raise UsageError(
                f"The query is nested past the limit of {deepest} levels; simplify it."
            )
    return len(outside)


def _dangling_operators(whoosh: Any, tokens: list[Any], text: str) -> list[str]:
    infix, hints = whoosh.syntax.InfixOperator, []
    for before, token, after in zip([None, *tokens], tokens, [*tokens[1:], None], strict=False):
        if isinstance(token, whoosh.syntax.Operator):
            name = text[token.startchar : token.endchar]
            if after is None or isinstance(after, infix | whoosh.Close):
                hints.append(f"{name} has nothing after it, so it is ignored.")
            elif isinstance(token, infix) and (before is None or isinstance(before, whoosh.Open)):
                hints.append(f"{name} has nothing before it, so it is ignored.")
    return hints


def _filter_hint(typed: str, token: Any) -> str | None:
    """For words that look like a filter."""
    node, like = getattr(token, "value", None), _LIKE_A_FILTER.match(typed)
    if like is None or not isinstance(node, Text):
        return None
    name = like[1].lower()
    if like.end() == len(typed):
        return f"{name}: needs its value straight after the colon." if name in FIELDS else None
    from difflib import get_close_matches

    meant = [field for field, others in _FILTERS_ELSEWHERE.items() if name in others]
    meant += get_close_matches(name, FIELDS, n=1, cutoff=0.7)
    advice = f"Did you mean {meant[0]}:?" if meant else f"The filters are {', '.join(FIELDS)}."
    return f"{like[1]}: is no filter, so it is searched as a word. {advice}"


def _converted(whoosh: Any, node: Any) -> Node | None:
    if not isinstance(node, whoosh.syntax.GroupNode):
        converted: Node | None = getattr(node, "value", None)
    else:
        # Not a comprehension, which would take a second frame of the stack for each level.
        members = []
        for member in node:
            if (found := _converted(whoosh, member)) is not None:
                members.append(found)
        kind = whoosh.kinds[type(node)]
        converted = Group(kind, tuple(members)) if members else None
        if len(members) == 1 and kind in ("and", "or"):
            converted = members[0]
    boost = getattr(node, "factor", 1)
    return converted and converted._replace(boost=converted.boost * boost)


def _value_of(token: re.Match[str]) -> Text | Filter | None:
    if token["field"]:
        value = token["value"] or token["curly"] or (token["quoted"] or "").replace('""', '"')
        return Filter(token["field"].lower(), value) if value else None
    if token["phrase"] is not None:
        if token["slack"] is None:
            return Text("phrase", *token.span("phrase"))
        return Text("near", *token.span("phrase"), int(token["slack"] or _DEFAULT_SLACK))
    suffix = token["suffix"] or ""
    if suffix.startswith("~"):
        return Text("fuzzy", *token.span("chunk"), int(suffix[1:] or 1))
    if pattern := _FILE_PATTERN.fullmatch(token["chunk"] + suffix):
        return Filter("ext", pattern["ext"]) if pattern["ext"] else Filter("name", pattern[0])
    start, end = token.span("chunk")
    if _OPEN_START.match(token["chunk"]):
        return Text("infix" if suffix else "suffix", start + 1, end)
    return Text("prefix" if suffix else "words", start, end)


@cache
def _whoosh() -> Any:
    """The parser and its classes, loaded by the first query that has any syntax."""
    with warnings.catch_warnings():
        # Whoosh's source has escapes that Python warns of when it first compiles them.
        warnings.simplefilter("ignore")
        from lmdesk.query import whoosh_parser

    return whoosh_parser.build(_TOKEN, _value_of, QUOTES)
