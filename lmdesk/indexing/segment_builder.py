"""Takes documents one by one, and writes segments whenever it holds enough of them."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from lmdesk.indexing.cutting import cut_text
from lmdesk.indexing.scan import FoundFile
from lmdesk.readers.document import ExtractedText, Origin
from lmdesk.store.blocks import Block
from lmdesk.store.commit import Run
from lmdesk.store.document_info import DocumentInfo, Whereabouts, whereabouts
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
_LARGEST = 2**63 - 1
_NO_TEXT = (Block(0),)


class _Draft:
    """The documents of one segment to be."""

    def __init__(self) -> None:
        self.documents: list[DocumentInfo] = []
        self.blocks: list[Sequence[Block]] = []
        self.streams = {name: StreamBuilder() for name in FieldName}

    def add(
        self, info: DocumentInfo, blocks: Sequence[Block], place: Whereabouts, titles: list[str]
    ) -> None:
        """All but its body."""
        self.documents.append(info)
        self.blocks.append(blocks)
        self.streams[NAME].add_parts(map(to_blob, name_parts(place.name, titles)))
        self.streams[FOLDERS].add(place.folders)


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
        draft, cut = self._draft(extracted.text, has_text=True), cut_text(extracted, file.size)
        blocks, digest = [], hashlib.sha1(usedforsecurity=False)
        for block, part in cut.blocks:
            blocks.append(block)
            digest.update(part)
            draft.streams[BODY].add_part(part)
            self._characters += len(part)
        draft.streams[BODY].end_text()
        member, size, modified_ns = _origin_of(file, extracted.origin)
        place = whereabouts(id_, file.path, member)
        sender, recipients = extracted.envelope or ("", "")
        info = DocumentInfo(
            id_,
            file.path,
            _storable(extracted.title) or _name_of(id_, place),
            cut.encoding,
            size,
            modified_ns,
            _number(digest.digest()),
            member,
            sender=_storable(sender),
            recipients=_storable(recipients),
            is_mail=extracted.envelope is not None,
            is_recognised=extracted.is_recognised,
        )
        draft.add(info, blocks, place, [extracted.title, *extracted.aliases])

    def add_unread(self, file: FoundFile, id_: str, origin: Origin, why: str) -> None:
        """A file or a member that can be found by its name alone."""
        member, size, modified_ns = _origin_of(file, origin)
        place = whereabouts(id_, file.path, member)
        title = _name_of(id_, place)
        # There is no text to tell a copy by.
        described = to_blob(f"{title} {size} {modified_ns}")
        digest = _number(hashlib.sha1(described, usedforsecurity=False).digest())
        why = _storable(why)
        info = DocumentInfo(id_, file.path, title, "", size, modified_ns, digest, member, why)
        draft = self._draft(title, has_text=False)
        draft.add(info, _NO_TEXT, place, [])
        draft.streams[BODY].add("")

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

    def _draft(self, text: str, *, has_text: bool) -> _Draft:
        """The one that a document in the language of this text goes to."""
        if self._characters >= _FULL_CHARACTERS:
            self.flush()
        self._characters += _DOCUMENT_CHARACTERS
        key = detect_language(text) if self._stem == AUTO_LANGUAGE else self._stem, has_text
        if key not in self._drafts:
            self._drafts[key] = _Draft()
        return self._drafts[key]


def _origin_of(file: FoundFile, origin: Origin) -> tuple[str, int, int]:
    """A document's path in its archive, its size and its date."""
    size = file.size if origin.size is None else min(origin.size, _LARGEST)
    if origin.modified_ns is None:
        return _storable(origin.name), size, file.modified_ns
    return _storable(origin.name), size, max(-_LARGEST - 1, min(origin.modified_ns, _LARGEST))


def _name_of(id_: str, place: Whereabouts) -> str:
    return place.name or id_.rpartition("/")[2]


def _number(digest: bytes) -> int:
    return int.from_bytes(digest[:8], "little", signed=True)


def _storable(text: str) -> str:
    return text.replace("\0", " ")
