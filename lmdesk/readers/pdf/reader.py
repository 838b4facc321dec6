"""PDF, through PDFium, which must never be called from two threads at once."""

import ctypes
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import BinaryIO

import pypdfium2
import pypdfium2.raw as pdfium

from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import Flow
from lmdesk.readers.pdf.typesetting import with_accents_joined, with_breaks_resolved
from lmdesk.readers.source import Source

# A small file can claim a million pages that it does not have.
_LONGEST_BROKEN_RUN = 1000
# A pop-up repeats the comment that it belongs to.
_UNREAD_ANNOTATIONS = (pdfium.FPDF_ANNOT_LINK, pdfium.FPDF_ANNOT_POPUP)


def read(source: Source) -> Reading:
    source.check_size()
    pages: list[str] = []
    broken: list[int] = []
    with opened_pdf(source.file) as document:
        title = _title(document)
        last_loaded = 0
        for number in range(1, len(document) + 1):
            try:
                pages.append(_page_text(document, number - 1))
                last_loaded = number
            except pypdfium2.PdfiumError:
                pages.append("")
                broken.append(number)
            source.budget.spend(len(pages[-1]))
            if number - last_loaded >= _LONGEST_BROKEN_RUN:
                break
    flow = Flow()
    if broken:
        detail = "It cannot be loaded" + (", nor can some later pages." if broken[1:] else ".")
        flow.skipped.append(UnreadableFileError("damaged", detail).of_part(f"Page {broken[0]}"))
    for number, text in enumerate(with_breaks_resolved(pages), 1):
        flow.place(f"Page {number}")
        flow.write_apart(text)
    return flow.finish(title, "Its pages have no text. A scan needs text recognition (OCR) first.")


@contextmanager
def opened_pdf(file: BinaryIO) -> Iterator[pypdfium2.PdfDocument]:
    try:
        document = pypdfium2.PdfDocument(file)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            raise UnreadableFileError.password() from error
        raise UnreadableFileError("damaged", "It is broken, cut short or not a PDF.") from error
    with closing(document):
        yield document


def _title(document: pypdfium2.PdfDocument) -> str:
    try:
        return str(document.get_metadata_value("Title"))
    except UnicodeDecodeError:
        return ""


def _page_text(document: pypdfium2.PdfDocument, index: int) -> str:
    with closing(document[index]) as page, closing(page.get_textpage()) as text_page:
        text = with_accents_joined(text_page.get_text_range().replace("\r\n", "\n"))
        return "\n\n".join([text, *filter(None, _annotations(page))])


def _annotations(page: pypdfium2.PdfPage) -> Iterator[str]:
    """Comments, and what was typed into a form."""
    for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
        annotation = pdfium.FPDFPage_GetAnnot(page, index)
        try:
            kind = pdfium.FPDFAnnot_GetSubtype(annotation)
            if kind not in _UNREAD_ANNOTATIONS:
                key = b"V" if kind == pdfium.FPDF_ANNOT_WIDGET else b"Contents"
                if pdfium.FPDFAnnot_GetValueType(annotation, key) != pdfium.FPDF_OBJECT_NAME:
                    yield _string(annotation, key)
        finally:
            pdfium.FPDFPage_CloseAnnot(annotation)


def _string(annotation: object, key: bytes) -> str:
    size = pdfium.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = (ctypes.c_ushort * (size // 2))()
    pdfium.FPDFAnnot_GetStringValue(annotation, key, buffer, size)
    return bytes(buffer)[:-2].decode("utf-16-le", "replace")
