"""PDF, through PDFium, which must never be called from two threads at once."""

import ctypes
import os
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cached_property, partial
from typing import BinaryIO

import pypdfium2
import pypdfium2.raw as pdfium

from lmdesk.readers.document import Reading, SkippedPart, UnreadableFileError, failures_as_damage
from lmdesk.readers.flow import Flow
from lmdesk.readers.ocr.scans import ScannedPages
from lmdesk.readers.pdf.annotations import annotation_count, pinned_files, read_annotations
from lmdesk.readers.pdf.layer import picture_of, text_layer
from lmdesk.readers.pdf.only_links import has_only_links
from lmdesk.readers.pdf.page_ends import PageText, running_text
from lmdesk.readers.pdf.typesetting import tidied
from lmdesk.readers.plain.titles import confirmed_title
from lmdesk.readers.source import Source

# A small file can claim a million pages that it does not have.
_LONGEST_BROKEN_RUN = 1000
_MOST_BYTES_IN_MEMORY = 16 << 20
# With so many on one page, it pays to find out whether the file has any but links.
_MANY_ANNOTATIONS = 8


def read(source: Source) -> Reading:
    source.check_size()
    flow = Flow()
    with opened_pdf(source.file) as document:
        reader = _PageReader(source, document)
        texts = running_text(reader.pages())
        flow.skipped += reader.problems()
        flow.is_recognised = reader.is_recognised
        for number, text in enumerate(texts, 1):
            flow.place(f"Page {number}")
            flow.write_apart(text)
        for file in _embedded_files(document, reader.pages_with_files):
            name = _name_of(file)
            flow.place(f"Attachment {name}")
            flow.write_apart(name)
            flow.include(f"Attachment {name}", _read_embedded(file, name, source))
        title = confirmed_title(_title(document), flow.text(), source.name)
    return flow.finish(title, reader.scanned.why_blank or "Its pages have no text.")


@contextmanager
def opened_pdf(file: BinaryIO) -> Iterator[pypdfium2.PdfDocument]:
    # From a file, each small read calls back into Python.
    content = _content_if_small(file)
    try:
        document = pypdfium2.PdfDocument(file if content is None else content)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            raise UnreadableFileError.password() from error
        raise UnreadableFileError("damaged", "It is broken, cut short or not a PDF.") from error
    with closing(document):
        # This does nothing unless it has a form.
        document.init_forms()
        yield document


def _content_if_small(file: BinaryIO) -> bytes | None:
    is_small = file.seek(0, os.SEEK_END) <= _MOST_BYTES_IN_MEMORY
    file.seek(0)
    return file.read() if is_small else None


class _PageReader:
    """The reader of one PDF's pages, which notes what it meets on the way."""

    def __init__(self, source: Source, document: pypdfium2.PdfDocument) -> None:
        self._source, self._document = source, document
        self._broken: list[int] = []
        self._last_page: pypdfium2.PdfPage | None = None
        self.scanned = ScannedPages(source.scans, source.file, len(document))
        self.pages_with_files: list[int] = []
        self.is_recognised = False

    def pages(self) -> list[PageText]:
        pages: list[PageText] = []
        last_loaded = 0
        for number in range(1, len(self._document) + 1):
            try:
                pages.append(page := self._page(number - 1))
                self._source.budget.spend(
                    sum(map(len, (page.head, page.body, page.foot, *page.notes)))
                )
                last_loaded = number
            except pypdfium2.PdfiumError:
                pages.append(PageText())
                self._broken.append(number)
            if number - last_loaded >= _LONGEST_BROKEN_RUN:
                break
        if self._last_page is not None:
            self._last_page.close()
        return pages

    def problems(self) -> list[SkippedPart]:
        problems = self.scanned.problems()
        if self._broken:
            detail = "It cannot be loaded" + (
                ", nor can some later pages." if self._broken[1:] else "."
            )
            problems.append(
                UnreadableFileError("damaged", detail).of_part(f"Page {self._broken[0]}")
            )
        return problems

    def _page(self, index: int) -> PageText:
        # PDFium drops the fonts that no open page uses, and would parse them again for this one.
        page = self._document[index]
        if self._last_page is not None:
            self._last_page.close()
        self._last_page = page
        with text_layer(page) as layer:
            text = layer.page_text()
            if layer.needs_recognition:
                found = layer.beyond(self.scanned.page(index, partial(picture_of, page)))
                if found.lines:
                    self.is_recognised = True
                    stamp = text.head + text.body + text.foot
                    text = PageText(body=tidied(found.text), notes=[stamp] if stamp.strip() else [])
        if annotation_count(page) < _MANY_ANNOTATIONS or not self._has_only_links:
            notes, has_files = read_annotations(page)
            text.notes += notes
            if has_files:
                self.pages_with_files.append(index)
        return text

    @cached_property
    def _has_only_links(self) -> bool:
        content = None if self._document.formenv else _content_if_small(self._source.file)
        return content is not None and has_only_links(content)


def _embedded_files(
    document: pypdfium2.PdfDocument, pages: list[int]
) -> Iterator[pypdfium2.PdfAttachment]:
    """Those of the document, as in a portfolio or an electronic invoice, then those of pages."""
    listed = set()
    for index in range(document.count_attachments()):
        with suppress(pypdfium2.PdfiumError):
            file = document.get_attachment(index)
            listed.add(_name_of(file))
            yield file
    for index in pages:
        with closing(document[index]) as page:
            yield from (file for file in pinned_files(page) if _name_of(file) not in listed)


def _name_of(file: pypdfium2.PdfAttachment) -> str:
    with suppress(UnicodeDecodeError):
        return re.split(r"[/\\]", file.get_name())[-1]
    return ""


def _read_embedded(file: pypdfium2.PdfAttachment, name: str, source: Source) -> Reading:
    with failures_as_damage():
        size = ctypes.c_ulong()
        pdfium.FPDFAttachment_GetFile(file, None, 0, size)
        if not size.value:
            raise UnreadableFileError.empty()
        source.budget.spend(size.value)
        yield from source.read_any(source.inner(name, bytes(file.get_data())))


def _title(document: pypdfium2.PdfDocument) -> str:
    try:
        return str(document.get_metadata_value("Title"))
    except UnicodeDecodeError:
        return ""
