"""Takes documents one by one, and writes segments whenever it holds enough of them."""

import hashlib
from collections.abc import Iterable, Sequence
from pathlib import Path

from lmdesk.indexing.cutting import cut_text
from lmdesk.indexing.scan import FoundFile
from lmdesk.readers.document import ExtractedText, Origin
from lmdesk.store.blocks import Block
from lmdesk.store.commit import Run
from lmdesk.store.document_info import DocumentInfo
from lmdesk.store.fields import BODY, FOLDERS, NAME, FieldName
from lmdesk.store.segment import SegmentInfo
from lmdesk.store.segment_content import build_content, write_segment
from lmdesk.store.strings import to_blob
from lmdesk.text.detection import detect_language
from lmdesk.text.languages import AUTO_LANGUAGE
from lmdesk.text.names import name_parts
from lmdesk.text.stream import StreamBuilder

# Bounds a worker's memory, however large a mailbox is and however much files unpack to.
_FULL_CHARACTERS = 40 << 20
# A document takes about as much memory as so much text, even if it has none.
_DOCUMENT_CHARACTERS = 400


class _Draft:
    """The documents of one segment to be."""

    def __init__(self) -> None:
        self.documents: list[DocumentInfo] = []
        self.blocks: list[Sequence[Block]] = []
        self.streams = {name: StreamBuilder() for name in FieldName}


class SegmentBuilder:
    """A segment's documents are in one language, and either all or none of them have a text.

    ``runs`` says where each file's documents went, and ``unread_runs`` those without a text.
    """

    def __init__(self, directory: Path, stem: str) -> None:
        self._directory, self._stem = directory, stem
        self.written: list[SegmentInfo] = []
        self.runs: dict[str, list[Run]] = {}
        self.unread_runs: dict[str, list[Run]] = {}
        self._drafts: dict[tuple[str, bool], _Draft] = {}
        self._characters = 0

    def add(self, file: FoundFile, id_: str, extracted: ExtractedText) -> None:
        parts, blocks, encoding = cut_text(extracted, file.size)
        sender, recipients = extracted.envelope or ("", "")
        info = _described(file, id_, extracted.origin, extracted.title, parts)._replace(
            encoding=encoding,
            sender=_storable(sender),
            recipients=_storable(recipients),
            is_mail=extracted.envelope is not None,
            is_recognised=extracted.is_recognised,
        )
        titles = [extracted.title, *extracted.aliases]
        draft = self._add(info, self._language(extracted.text), titles, blocks)
        draft.streams[BODY].add_parts(parts)
        self._characters += len(extracted.text)

    def add_unread(self, file: FoundFile, id_: str, origin: Origin, why: str) -> None:
        """A file or a member that can be found by its name alone."""
        info = _described(file, id_, origin, "", [])
        # There is no text to tell a copy by.
        digest = _digest([to_blob(f"{info.title} {info.size} {info.modified_ns}")])
        info = info._replace(unread=_storable(why), digest=digest)
        self._add(info, self._language(info.title), [], [Block(0)]).streams[BODY].add("")

    def flush(self) -> None:
        while self._drafts:
            (language, has_text), draft = self._drafts.popitem()
            streams = {name: builder.finish() for name, builder in draft.streams.items()}
            content = build_content(language, draft.documents, draft.blocks, streams)
            self.written.append(segment := write_segment(self._directory, content))
            for number, document in enumerate(draft.documents):
                runs = (self.runs if has_text else self.unread_runs).setdefault(document.path, [])
                if runs and runs[-1].segment == segment.name:
                    runs[-1] = Run(segment.name, runs[-1].first, runs[-1].documents + 1)
                else:
                    runs.append(Run(segment.name, number, 1))
        self._characters = 0

    def _language(self, text: str) -> str:
        return detect_language(text) if self._stem == AUTO_LANGUAGE else self._stem

    def _add(
        self, info: DocumentInfo, language: str, titles: list[str], blocks: Sequence[Block]
    ) -> _Draft:
        if self._characters >= _FULL_CHARACTERS:
            self.flush()
        self._characters += _DOCUMENT_CHARACTERS
        key = language, not info.unread
        if key not in self._drafts:
            self._drafts[key] = _Draft()
        draft = self._drafts[key]
        draft.documents.append(info)
        draft.blocks.append(blocks)
        folders, file_name = info.place_and_name
        draft.streams[NAME].add_parts(list(map(to_blob, name_parts(file_name, titles))))
        draft.streams[FOLDERS].add(folders)
        return draft


def _described(
    file: FoundFile, id_: str, origin: Origin, title: str, parts: Iterable[bytes]
) -> DocumentInfo:
    size = file.size if origin.size is None else origin.size
    modified_ns = file.modified_ns if origin.modified_ns is None else origin.modified_ns
    modified_ns = max(-(2**63), min(modified_ns, 2**63 - 1))
    member, size = _storable(origin.name), min(size, 2**63 - 1)
    info = DocumentInfo(id_, file.path, "", "", size, modified_ns, _digest(parts), member)
    return info._replace(title=_storable(title) or info.place_and_name[1] or id_.rpartition("/")[2])


def _digest(parts: Iterable[bytes]) -> int:
    digest = hashlib.sha1(usedforsecurity=False)
    for part in parts:
        digest.update(part)
    return int.from_bytes(digest.digest()[:8], "little", signed=True)


def _storable(text: str) -> str:
    return text.replace("\0", " ")
