"""The opening of a document, to be read while it is labelled."""

from pathlib import Path

from lmdesk.classify.reasons import Reasons
from lmdesk.excerpts.document_text import DocumentText
from lmdesk.excerpts.marks import MarkedText, find_marks
from lmdesk.store.snapshot import Snapshot

_LONGEST_OPENING = 20_000
_CUT_SHORT = "\n\n[…] Open the file to read the rest."


def opening(folder: Path, snapshot: Snapshot, document: int, reasons: Reasons | None) -> MarkedText:
    """With the words of the reasons marked."""
    whole, parts = DocumentText(folder, snapshot, document), list[str]()
    while len(parts) < len(whole) and sum(map(len, parts)) <= _LONGEST_OPENING:
        parts.append(whole.read(len(parts)))
    # The blocks of a plain file are cut from one text; those of any other are pages or the like.
    text = ("" if whole.info.encoding else "\n\n").join(parts).replace("\r\n", "\n")
    shown = text[:_LONGEST_OPENING]
    terms = {word: one.term for one in (reasons.terms if reasons else ()) for word in one.words}
    return MarkedText(shown + _CUT_SHORT * (len(shown) < len(text)), find_marks(shown, terms))
