"""The XML of Pages, Numbers and Keynote until 2009."""

from contextlib import suppress

from lmdesk.readers.flow import LINE, PARAGRAPH, TAB, WORD_END, Flow
from lmdesk.readers.markup.xml_stream import Attributes, Rules, TextHandler, prefixed
from lmdesk.readers.office.date_formats import iso_date
from lmdesk.readers.office.iwork.tables import EPOCH
from lmdesk.readers.office.number_formats import general

_RULES = Rules(
    text=frozenset({"p"}),
    gaps=dict.fromkeys(("p", "br", "pgbr", "sectbr", "layoutbr", "tabular-model"), PARAGRAPH)
    | {"lnbr": LINE, "crbr": LINE, "tab": TAB, "footnote": WORD_END, "footnote-mark": WORD_END},
    # Templates, with the text that prompts the writer.
    skipped=frozenset(
        {"stylesheet", "theme-list", "section-prototypes", "ghost-text", "ghost-text-ref"}
        | {"prototypes", "page-number", "page-count"}
    ),
    asides=frozenset({"headers", "footers", "footnotes", "annotations", "deleted"}),
)


class IworkXml(TextHandler):
    """The writer of an old iWork document's text.

    It adds slides, sheets, and the cells of tables, whose values are in attributes.
    """

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow, _RULES)
        self._slides = 0

    def enter(self, name: str, attributes: Attributes) -> None:
        if name == "slide":
            self._slides += 1
            self.flow.place(f"Slide {self._slides}")
        elif name == "workspace":
            sheet = prefixed(attributes, "workspace-name")
            self.flow.place(f"Sheet {sheet}")
            self.flow.write_apart(sheet)
        elif name == "tabular-model" and prefixed(attributes, "name-is-visible") == "true":
            self.flow.write_apart(prefixed(attributes, "name"))
        elif name == "ct":
            self.flow.write_apart(prefixed(attributes, "s"), TAB)
        elif name in ("n", "rn", "d", "rd"):
            with suppress(ValueError, OverflowError):
                if seconds := prefixed(attributes, "cell-date"):
                    self.flow.write_apart(iso_date(EPOCH, float(seconds) / 86400), TAB)
                else:
                    self.flow.write_apart(general(float(prefixed(attributes, "v"))), TAB)
        super().enter(name, attributes)
