"""PageRank over the links between the folder's files.

The index keeps no link targets, so they are read from the files: Markdown, HTML, wiki links,
reStructuredText, Org and AsciiDoc.
"""

import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from lmdesk.arrays import Array, Floats, Integers
from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.opening import opened
from lmdesk.readers.plain.encodings import decode
from lmdesk.reporting import FractionReporter
from lmdesk.store.caches import CacheKind
from lmdesk.store.document_info import DocumentInfo
from lmdesk.store.snapshot import Snapshot

_DAMPING = 0.85
_STEPS = 150
_BYTES_READ = 4 << 20
_SUFFIXES = (
    *(".md", ".markdown", ".mdx", ".html", ".htm", ".xhtml"),
    *(".rst", ".txt", ".org", ".adoc", ".wiki"),
)
_PATH_LINK = re.compile(
    r"""\]\([ ]*(?:<([^<>\n]{1,300})>|([^\s()]{1,300}))
    | ^[ ]{0,3}\[[^\[\]\n]{1,100}\]:[ ]*<?([^\s<>]{1,300})
    | \bhref[ ]*=[ ]*(?:"([^"\n]{1,300})"|'([^'\n]{1,300})'|([^\s>"']{1,300}))
    | <([^<>\n]{1,300})>`
    | :doc:`([^`<\n]{1,300})`
    | \b(?:link|xref):([^\s\[]{1,300})\[
    """,
    re.VERBOSE | re.MULTILINE | re.IGNORECASE,
)
_WIKI_LINK = re.compile(r"\[\[(?:file:)?([^\[\]|#\n]{1,300})")
_ELSEWHERE = re.compile(r"[a-zA-Z][\w+.-]+:|//")


def page_rank(sources: Integers, targets: Integers, count: int) -> Floats:
    """Brin and Page (1998). A page without links passes its rank to all alike."""
    ranks = np.ones(count) / max(1, count)
    shares = _DAMPING / np.bincount(sources, minlength=count)[sources]
    for _ in range(_STEPS if len(sources) else 0):
        passed = np.bincount(targets, ranks[sources] * shares, count)
        ranks = passed + (1 - passed.sum()) / count
    return ranks


class _Targets:
    """The row of the document that a link means."""

    def __init__(self, paths: list[str]) -> None:
        self._by_path: dict[str, int] = {}
        self._by_name: dict[str, int] = {}
        for row, path in reversed(list(enumerate(paths))):
            self._by_path[path] = row
            name = posixpath.basename(path).casefold()
            self._by_name[name] = self._by_name[posixpath.splitext(name)[0]] = row

    def linked_from(self, path: str, text: str) -> Iterator[int | None]:
        for link in _PATH_LINK.finditer(text):
            target = re.split("[#?]", link[link.lastindex or 0])[0]
            if target and not _ELSEWHERE.match(target):
                yield self._at(path, unquote(target))
        for name in map(str.strip, _WIKI_LINK.findall(text)):
            row = self._at(path, name)
            yield self._by_name.get(posixpath.basename(name).casefold()) if row is None else row

    def _at(self, path: str, target: str) -> int | None:
        """A target may lack its suffix, name a folder, or start from the top of the folder."""
        own_suffix = posixpath.splitext(path)[1]
        for start in (posixpath.dirname(path), "") if target[:1] != "/" else ("",):
            whole = posixpath.normpath(posixpath.join(start, target.lstrip("/")))
            for ending in ("", own_suffix, ".rst.txt", "/index" + own_suffix, "/README.md"):
                if (row := self._by_path.get((whole + ending).removeprefix("./"))) is not None:
                    return row
        return None


def _text(folder: Path, info: DocumentInfo) -> str:
    try:
        with opened(str(folder / info.path)) as (file, _):
            return decode(file.read(_BYTES_READ), info.encoding or "utf-8")
    except UnreadableFileError:
        return ""


def _rank(snapshot: Snapshot, report: FractionReporter) -> dict[str, Array]:
    infos = list(map(snapshot.info, snapshot.in_id_order.tolist()))
    targets, links = _Targets([info.path for info in infos]), []
    for row, info in enumerate(infos):
        if info.id == info.path and info.path.lower().endswith(_SUFFIXES):
            report(row / len(infos))
            linked = targets.linked_from(info.path, _text(Path(snapshot.commit.source), info))
            links += [(row, to) for to in dict.fromkeys(linked) if to not in (None, row)]
    sources, ends = np.array(links, np.intp).reshape(-1, 2).T
    return {"ranks": page_rank(sources, ends, len(infos))}


PAGE_RANK = CacheKind("page-rank", "Following the links between files", _rank, has_rows=True)
