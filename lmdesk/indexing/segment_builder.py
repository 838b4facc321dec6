"""Takes documents one by one, and writes a segment whenever it holds enough of them."""

import hashlib
from pathlib import Path

from lmdesk.indexing.cutting import cut_text
from lmdesk.indexing.scan import FoundFile
from lmdesk.readers.document import ExtractedText
from lmdesk.store.blocks import Block
from lmdesk.store.commit import Run
from lmdesk.store.document_info import DocumentInfo
from lmdesk.store.segment import SegmentInfo, build_content, write_segment
from lmdesk.text.names import name_field
from lmdesk.text.stream import StreamBuilder

# Bounds a worker's memory, however large a mailbox is and however much files unpack to.
_FULL_CHARACTERS = 40 << 20


class SegmentBuilder:
    def __init__(self, directory: Path, stem: str) -> None:
        self._directory, self._stem = directory, stem
        self.written: list[SegmentInfo] = []
        self.runs: dict[str, list[Run]] = {}
        self._start()

    def add(self, file: FoundFile, id_: str, extracted: ExtractedText) -> None:
        if self._characters >= _FULL_CHARACTERS:
            self.flush()
        parts, blocks, encoding = cut_text(extracted, file.size)
        digest = hashlib.sha1(usedforsecurity=False)
        for part in parts:
            digest.update(part)
        # A message is not named by the file that it shares with others.
        file_name = file.path.rpartition("/")[2] if id_ == file.path else ""
        title = extracted.title.replace("\0", " ") or file_name or id_.rpartition("/")[2]
        self._documents.append(
            DocumentInfo(
                id_,
                file.path,
                title,
                encoding,
                file.size,
                file.modified_ns,
                int.from_bytes(digest.digest()[:8], "little", signed=True),
            )
        )
        self._blocks.append(blocks)
        self._bodies.add_parts(parts)
        self._names.add(name_field(file_name, extracted.title))
        self._characters += len(extracted.text)

    def flush(self) -> None:
        if not self._documents:
            return
        content = build_content(
            self._documents,
            self._blocks,
            self._bodies.finish(),
            self._names.finish(),
            self._stem,
        )
        self.written.append(segment := write_segment(self._directory, content))
        for number, document in enumerate(self._documents):
            runs = self.runs.setdefault(document.path, [])
            if runs and runs[-1].segment == segment.name:
                runs[-1] = Run(segment.name, runs[-1].first, runs[-1].documents + 1)
            else:
                runs.append(Run(segment.name, number, 1))
        self._start()

    def _start(self) -> None:
        self._bodies, self._names = StreamBuilder(), StreamBuilder()
        self._documents: list[DocumentInfo] = []
        self._blocks: list[list[Block]] = []
        self._characters = 0
