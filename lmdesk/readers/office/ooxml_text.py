"""The runs of text in a part of a DOCX, PPTX or XLSX file (ECMA-376)."""

from collections.abc import Callable

from lmdesk.readers.flow import LINE, PARAGRAPH, TAB, WORD_END, Flow
from lmdesk.readers.markup.xml_stream import Attributes, Rules, TextHandler, prefixed
from lmdesk.readers.office.note_marks import write_raised

_RULES = Rules(
    # ``text`` is a comment on a slide, and ``v`` a label in a chart.
    text=frozenset({"t", "delText", "text", "v"}),
    gaps={"p": PARAGRAPH, "text": PARAGRAPH, "br": LINE, "cr": LINE, "v": LINE}
    | {"tab": TAB, "ptab": TAB, "footnoteRef": WORD_END, "endnoteRef": WORD_END},
    # Moved text stands again where it went, and ``rPh`` spells out text that is there already.
    skipped=frozenset({"moveFrom", "rPh", "numCache", "numLit", "pPr", "rPr"}),
    asides=frozenset({"txbxContent", "drawing", "del", "rt"}),
    characters={"noBreakHyphen": "-"},
    captions={"textpath": "string", "docPr": "descr", "cNvPr": "descr"},
)
_RUN_MARKUP = {"r", "p", "rPr", "rStyle", "vertAlign", "footnoteReference", "endnoteReference"}


class OfficeText(TextHandler):
    """The writer of a part's text. Of alternative versions, it reads the first that has any."""

    def __init__(self, flow: Flow, is_raised_style: Callable[[str], bool]) -> None:
        super().__init__(flow, _RULES)
        self._written_before: list[int] = []
        self._is_raised_style = is_raised_style
        self._is_raised = self._has_reference = False

    def start(self, name: str, attributes: Attributes) -> None:
        if name in _RUN_MARKUP:
            self._note_position(name, attributes)
        TextHandler.start(self, name, attributes)

    def write(self, text: str) -> None:
        if self._is_raised:
            write_raised(self.flow, text)
        else:
            self.flow.write(text)

    def _note_position(self, name: str, attributes: Attributes) -> None:
        if name == "vertAlign":
            self._is_raised = prefixed(attributes, "val") == "superscript"
        elif name == "rStyle":
            self._is_raised = self._is_raised_style(prefixed(attributes, "val"))
        elif name.endswith("noteReference"):
            # The author's own mark can follow, as text.
            self._is_raised = self._has_reference = True
        else:
            # A new run. A drawing gives its height in its properties.
            self._is_raised = attributes.get("baseline", "0")[:1] not in "-0"

    def skips(self, name: str, attributes: Attributes) -> bool:
        if name in ("Choice", "Fallback") and self._written_before:
            return self.flow.pieces_written > self._written_before[-1]
        return name in _RULES.skipped or (name == "fld" and attributes.get("type") == "slidenum")

    def enter(self, name: str, attributes: Attributes) -> None:
        if name == "AlternateContent":
            self._written_before.append(self.flow.pieces_written)
        TextHandler.enter(self, name, attributes)

    def leave(self, name: str) -> None:
        if name == "AlternateContent":
            self._written_before.pop()
        elif name == "r" and self._has_reference:
            self._has_reference = False
            self.flow.gap(WORD_END)
        TextHandler.leave(self, name)
