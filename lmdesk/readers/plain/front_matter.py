"""The title and the aliases in a note's front matter, in YAML or TOML."""

import re
from typing import NamedTuple

from lmdesk.readers.plain.titles import declared_title

_LONGEST_BLOCK = 16_000
_MOST_ALIASES = 50
_BLOCK = re.compile(r"(?:---|\+\+\+)[ \t]*\n(.*?)\n(?:---|\.\.\.|\+\+\+)[ \t]*(?:\n|\Z)", re.DOTALL)
# A key's value runs on over the lines that are indented, or belong to a list.
_FIELD = re.compile(
    r"^(title|alias|aliases)[ \t]*[:=](.*(?:\n[-\] \t].*)*)", re.MULTILINE | re.IGNORECASE
)
_QUOTED = re.compile(r""""((?:[^"\\]|\\.)*+)"|'((?:[^']|'')*+)'""", re.DOTALL)
_INLINE_ITEM = re.compile(rf"(?:{_QUOTED.pattern}|[^\s,\[\]][^,\[\]]*+)", re.DOTALL)
_LIST_DASH = re.compile(r"^[ \t]*+-[ \t]", re.MULTILINE)
_COMMENT = re.compile(r"(?:^|[ \t])#.*")


class FrontMatter(NamedTuple):
    """A note's title and aliases. ``end`` is where the note's own text begins."""

    title: str = ""
    aliases: tuple[str, ...] = ()
    end: int = 0


def front_matter(text: str) -> FrontMatter:
    block = _BLOCK.match(text, 0, _LONGEST_BLOCK)
    if not block:
        return FrontMatter()
    fields = {key.lower(): value for key, value in reversed(_FIELD.findall(block[1]))}
    listed = _items(fields.get("aliases", "")) + _items(fields.get("alias", ""))
    # A web site's aliases are old addresses of the page.
    aliases = dict.fromkeys(alias for alias in listed if alias and not alias.startswith("/"))
    title = _scalar(fields.get("title", ""))
    return FrontMatter(title, tuple(aliases)[:_MOST_ALIASES], block.end())


def _items(value: str) -> list[str]:
    if _LIST_DASH.search(value):
        return [_scalar(item) for item in _LIST_DASH.split(value)[1:]]
    return [_scalar(item[0]) for item in _INLINE_ITEM.finditer(value)]


def _scalar(value: str) -> str:
    value = value.strip()
    if quoted := _QUOTED.match(value):
        value = re.sub(r'\\(["\\])', r"\1", quoted[1] or "") + (quoted[2] or "").replace("''", "'")
    elif value.startswith(("|", ">")):
        value = value.partition("\n")[2]
    else:
        value = _COMMENT.sub("", value)
    is_unset = value == "null" or value.startswith(("{{", "<%"))
    return "" if is_unset else declared_title(value.replace("\0", " "))
