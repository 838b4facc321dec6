"""TIFF, which scanners and fax programs write, and on request photos and screenshots."""

import os
import re
from functools import partial

from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import Flow
from lmdesk.readers.ocr.scans import PHOTO_SIGNATURE, PICTURE_SUFFIXES, TIFF_SIGNATURE, ScannedPages
from lmdesk.readers.plain import plain_text
from lmdesk.readers.source import Source

_TIFF = re.compile(TIFF_SIGNATURE)


def is_picture(head: bytes) -> bool:
    return bool(_TIFF.match(head) or PHOTO_SIGNATURE.match(head))


def read(source: Source) -> Reading:
    is_tiff = bool(_TIFF.match(source.head))
    if not is_picture(source.head):
        return plain_text.read(source)
    # A camera's raw files are TIFF within, under dozens of names.
    suffix = os.path.splitext(source.name)[1][1:].lower()
    is_raw = suffix[:1].isalpha() and suffix not in PICTURE_SUFFIXES.split()
    if is_raw or not (is_tiff or source.scans.takes_pictures):
        raise UnreadableFileError.binary()
    # Imported only now, so that a folder of photos that are not read costs nothing.
    from lmdesk.readers.ocr.picture_file import PictureFile
    from lmdesk.readers.pdf.typesetting import Hyphenation, tidied

    source = source.in_memory() if source.is_stream else source
    source.check_size()
    flow = Flow()
    with PictureFile(source.file) as file:
        if file.is_icon:
            raise UnreadableFileError("no text", "It is too small to hold any.")
        scanned = ScannedPages(source.scans, source.file, file.page_count)
        texts = [
            tidied(scanned.page(number, partial(file.grey, number)).text)
            for number in range(file.page_count)
        ]
    hyphenation = Hyphenation(texts)
    for number, text in enumerate(texts, 1):
        source.budget.spend(len(text))
        others: list[str] = []
        if is_tiff:
            flow.place(f"Page {number}")
        flow.write_apart(hyphenation.resolved(text, others))
        flow.write_apart(" ".join(others))
    flow.skipped += scanned.problems()
    flow.is_recognised = True
    return flow.finish("", scanned.why_blank)
