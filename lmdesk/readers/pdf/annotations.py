"""What is attached to a PDF's pages: comments, the values of form fields, and files."""

import ctypes
from collections.abc import Callable, Iterator
from functools import partial

import pypdfium2
import pypdfium2.raw as pdfium

# A pop-up repeats the comment that it belongs to.
_UNREAD = (pdfium.FPDF_ANNOT_LINK, pdfium.FPDF_ANNOT_POPUP)
_CHOICES = (pdfium.FPDF_FORMFIELD_COMBOBOX, pdfium.FPDF_FORMFIELD_LISTBOX)


def annotation_count(page: pypdfium2.PdfPage) -> int:
    return int(pdfium.FPDFPage_GetAnnotCount(page.raw))


def read_annotations(page: pypdfium2.PdfPage) -> tuple[list[str], bool]:
    """Comments, and what was typed into a form or chosen in it; and whether a file is pinned."""
    texts, has_files = [], False
    for annotation, kind in _annotations(page):
        if kind == pdfium.FPDF_ANNOT_WIDGET:
            texts.append(_field_value(page.formenv, annotation))
        else:
            texts.append(_string(partial(pdfium.FPDFAnnot_GetStringValue, annotation, b"Contents")))
        has_files |= kind == pdfium.FPDF_ANNOT_FILEATTACHMENT
    return list(filter(None, texts)), has_files


def pinned_files(page: pypdfium2.PdfPage) -> Iterator[pypdfium2.PdfAttachment]:
    """Each is valid only until the next is asked for."""
    for annotation, kind in _annotations(page):
        if kind == pdfium.FPDF_ANNOT_FILEATTACHMENT and (
            file := pdfium.FPDFAnnot_GetFileAttachment(annotation)
        ):
            yield pypdfium2.PdfAttachment(file, page.pdf)


def _annotations(page: pypdfium2.PdfPage) -> Iterator[tuple[object, int]]:
    raw = page.raw
    for index in range(annotation_count(page)):
        annotation = pdfium.FPDFPage_GetAnnot(raw, index)
        try:
            if (kind := pdfium.FPDFAnnot_GetSubtype(annotation)) not in _UNREAD:
                yield annotation, kind
        finally:
            pdfium.FPDFPage_CloseAnnot(annotation)


def _field_value(form: pypdfium2.PdfFormEnv | None, widget: object) -> str:
    """The form knows the value that a widget inherits from its field, and the label of a choice."""
    kind = pdfium.FPDFAnnot_GetFormFieldType(form, widget) if form else None
    if kind in _CHOICES:
        labels = [
            _string(partial(pdfium.FPDFAnnot_GetOptionLabel, form, widget, option))
            for option in range(pdfium.FPDFAnnot_GetOptionCount(form, widget))
            if pdfium.FPDFAnnot_IsOptionSelected(form, widget, option)
        ]
        if labels:
            return "\n".join(labels)
    if kind in (pdfium.FPDF_FORMFIELD_TEXTFIELD, *_CHOICES):
        return _string(partial(pdfium.FPDFAnnot_GetFormFieldValue, form, widget))
    if pdfium.FPDFAnnot_GetValueType(widget, b"V") == pdfium.FPDF_OBJECT_NAME:
        return ""
    return _string(partial(pdfium.FPDFAnnot_GetStringValue, widget, b"V"))


def _string(fill: Callable[[object, int], int]) -> str:
    size = fill(None, 0)
    buffer = (ctypes.c_ushort * (size // 2))()
    fill(buffer, size)
    return bytes(buffer)[:-2].decode("utf-16-le", "replace")
