"""Reads topics: BEIR, TREC, SMART or tab-separated."""

import html
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from lmdesk.errors import SourceError
from lmdesk.query.syntax import FIELDS, QUOTES
from lmdesk.readers.plain.record_files import (
    Lines,
    bad_line,
    json_id,
    json_objects,
    numbered_lines,
    smart_fields,
    without_leading_zeros,
)

# The tags under which TREC's tracks have given each part of a topic.
TREC_FIELDS = {"title": ("title", "query"), "description": ("desc", "description", "question")}
_TREC_START = re.compile(r"<top(?:ic)?(?:\s[^<>]*)?>", re.IGNORECASE)
_TREC_NUMBER = re.compile(r"""\bnumber\s*=\s*["']([^"']*)""", re.IGNORECASE)
# Older topics never close their tags, so a part runs to the next tag of any kind.
_TREC_TAG = re.compile(r"<(/?[A-Z][\w-]*)(?:\s[^<>]*)?>", re.IGNORECASE)
_TREC_CAPTION = re.compile(r"^\s*(?:Number|Topic|Description)\s*:", re.IGNORECASE)
_HEADING = re.compile(r"(?:q|query|topic)?[ _-]?(?:id|no|num|number)|query|topic", re.IGNORECASE)
_SIGNS = re.compile(rf"[{QUOTES}()*~^]|(?i:{'|'.join(f'(?<={name})' for name in FIELDS)}):(?!:)")
_PREFIXES = re.compile(r"(?<!\S)[+-]+")
_OPERATORS = re.compile(r"(?<!\S)(?:AND|OR|NOT)\b")


class Topic(NamedTuple):
    """A query to test with.

    Its text is plain words, unless the user typed it as a query: then it ``has_syntax``.
    """

    id: str
    text: str
    has_syntax: bool = False

    @property
    def as_query(self) -> str:
        """What to type in the search box to search for the same."""
        if self.has_syntax:
            return self.text
        text = _PREFIXES.sub("", _SIGNS.sub(" ", self.text))
        return " ".join(_OPERATORS.sub(lambda found: found[0].lower(), text).split())


def read_topics(path: Path, field: str = "title") -> list[Topic]:
    """``field`` is the part of a TREC topic to search for. The other formats have only one."""
    topics = []
    seen: dict[str, int] = {}
    for number, topic in _numbered_topics(path, field):
        if not topic.id:
            raise bad_line(path, number, "the topic has no id; give it one.")
        if topic.id in seen:
            problem = f"the id “{topic.id}” is also on line {seen[topic.id]}; change one."
            raise bad_line(path, number, problem)
        seen[topic.id] = number
        topics.append(topic._replace(text=" ".join(topic.text.split())))
    if not topics:
        raise SourceError(f"There are no topics in {path}; choose a BEIR, TREC, SMART or TSV file.")
    return topics


def renumbered(topics: Sequence[Topic]) -> list[Topic]:
    return [topic._replace(id=str(at)) for at, topic in enumerate(topics, start=1)]


def _numbered_topics(path: Path, field: str) -> Iterator[tuple[int, Topic]]:
    rest = numbered_lines(path)
    first = next((one for one in rest if one[1].strip()), (0, ""))
    lines, opening = chain([first], rest), first[1].lstrip()
    if opening.startswith("{"):
        return _json_topics(path, lines)
    if opening.startswith("<"):
        return _trec_topics(path, lines, field)
    if opening.startswith((".I ", ".I\t")):
        return _smart_topics(lines)
    return _tabbed_topics(path, lines)


def _json_topics(path: Path, lines: Lines) -> Iterator[tuple[int, Topic]]:
    for number, fields in json_objects(path, lines):
        id_, text = json_id(fields), fields.get("text", fields.get("query"))
        if id_ is None or not isinstance(text, str):
            raise bad_line(path, number, 'it needs an "_id" and a "text"; mend or remove the line.')
        yield number, Topic(id_, text, fields.get("lmdesk_syntax") is True)


def _smart_topics(lines: Lines) -> Iterator[tuple[int, Topic]]:
    for number, fields in smart_fields(lines):
        text = " ".join(fields.get(letter, "") for letter in "TWA")
        yield number, Topic(without_leading_zeros(fields["I"]), text)


def _trec_topics(path: Path, lines: Lines, field: str) -> Iterator[tuple[int, Topic]]:
    numbers, texts = zip(*lines, strict=True)
    markup = "\n".join(texts)
    starts = list(_TREC_START.finditer(markup))
    number, counted_to = numbers[0], 0
    ends = [*(one.start() for one in starts[1:]), len(markup)]
    for start, end in zip(starts, ends, strict=False):
        number, counted_to = number + markup.count("\n", counted_to, start.start()), start.start()
        _, *pieces = _TREC_TAG.split(markup[start.end() : end])
        parts = {
            tag.lower(): html.unescape(_TREC_CAPTION.sub("", text)).strip()
            for tag, text in zip(pieces[::2], pieces[1::2], strict=True)
        }
        text = next((parts[tag] for tag in TREC_FIELDS[field] if tag in parts), None)
        if text is None:
            other = next(name for name in TREC_FIELDS if name != field)
            raise bad_line(path, number, f"the topic has no {field}; add one, or use the {other}.")
        attribute = _TREC_NUMBER.search(start[0])
        id_ = attribute[1].strip() if attribute else parts.get("num", "")
        yield number, Topic(without_leading_zeros(id_), text)


def _tabbed_topics(path: Path, lines: Lines) -> Iterator[tuple[int, Topic]]:
    for at, (number, line) in enumerate(one for one in lines if one[1].strip()):
        id_, tab, text = line.partition("\t")
        if not tab:
            raise bad_line(path, number, "a topic is an id, a tab and a text; add the tab.")
        id_ = id_.strip().strip('"')
        if at > 0 or not _HEADING.fullmatch(id_):
            yield number, Topic(id_, text)
