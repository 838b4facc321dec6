"""Whoosh's query parser, set up with its bracket and operator plug-ins and a tagger of ours."""

import re
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from whoosh.qparser import QueryParser, plugins, syntax

_ALONE = r"(?<![^\s()\"]){}(?![^\s()\"])"
# A sign counts only at the start of a word: not in e-mail, C++ or --verbose.
_SIGN = r"(?<![^\s(]){}(?=[\w({}]|[*#]\.?\w)"
# Before the operators gather their operands, and after white space has gone.
_BOOST_PRIORITY = 510


class _Free(syntax.GroupNode):  # type: ignore[misc]
    merging = False


class _Must(syntax.Wrapper):  # type: ignore[misc]
    pass


class _Tokens(plugins.Plugin):  # type: ignore[misc]
    def __init__(self, pattern: re.Pattern[str], value_of: Callable[[re.Match[str]], Any]) -> None:
        self._pattern, self._value_of = pattern, value_of

    def taggers(self, parser: Any) -> list[tuple[Any, int]]:
        return [(self, 50)]

    def filters(self, parser: Any) -> list[tuple[Any, int]]:
        return [(self._apply_boosts, _BOOST_PRIORITY)]

    def match(self, parser: Any, text: str, position: int) -> Any:
        token = self._pattern.match(text, position)
        if token is None:
            return None
        node = syntax.SyntaxNode()
        node.startchar, node.endchar = token.span()
        if token["boost"]:
            node.boosts_by = float(token["boost"])
        else:
            node.value = self._value_of(token)
        if token["phrase"] is not None and not token["closed"]:
            node.hint = "A quotation mark is still open; the phrase runs to the end of the query."
        return node

    def _apply_boosts(self, parser: Any, group: Any) -> Any:
        kept: list[Any] = []
        for node in group:
            if not hasattr(node, "boosts_by"):
                is_group = isinstance(node, syntax.GroupNode)
                kept.append(self._apply_boosts(parser, node) if is_group else node)
            elif kept and node.boosts_by > 0:
                kept[-1].factor = node.boosts_by
        group.nodes = kept
        return group


def build(
    pattern: re.Pattern[str], value_of: Callable[[re.Match[str]], Any], quotes: str
) -> SimpleNamespace:
    tagger = plugins.OperatorsPlugin.OpTagger
    # In the order in which they bind.
    operators = [
        tagger(
            f"{_ALONE.format('NOT')}|{_SIGN.format('-', quotes)}",
            syntax.NotGroup,
            syntax.PrefixOperator,
            False,
        ),
        tagger(_SIGN.format(r"\+", quotes), _Must, syntax.PrefixOperator, False),
        tagger(_ALONE.format("AND"), syntax.AndGroup),
        tagger(_ALONE.format("OR"), syntax.OrGroup),
    ]
    chosen = [
        plugins.GroupPlugin(),
        plugins.OperatorsPlugin([(operator, 0) for operator in operators], clean=True),
        _Tokens(pattern, value_of),
    ]
    return SimpleNamespace(
        parser=QueryParser(None, None, plugins=chosen, group=_Free),
        syntax=syntax,
        Open=plugins.GroupPlugin.OpenBracket,
        Close=plugins.GroupPlugin.CloseBracket,
        kinds={
            _Free: "free",
            _Must: "must",
            syntax.NotGroup: "not",
            syntax.AndGroup: "and",
            syntax.OrGroup: "or",
        },
    )
