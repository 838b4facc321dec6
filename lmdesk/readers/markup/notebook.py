"""Jupyter notebooks, versions 3 and 4: cells and their textual outputs."""

import json
import re
from typing import Any

from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import Flow
from lmdesk.readers.markup import html
from lmdesk.readers.plain.plain_text import decoded
from lmdesk.readers.plain.titles import opening_heading
from lmdesk.readers.source import Source

_TERMINAL_CODE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
# What an object with no text of its own prints, such as <IPython.core.display.HTML object>.
_BARE_OBJECT = re.compile(r"<[^<>\n]*>")


def read(source: Source) -> Reading:
    notebook = json.loads(decoded(source), strict=False)
    if not isinstance(notebook, dict) or not notebook.keys() & {"cells", "worksheets"}:
        raise UnreadableFileError("damaged", "It is JSON, but not a notebook.")
    flow = Flow()
    title = _text(notebook.get("metadata") or {}, "title")
    for sheet in notebook.get("worksheets") or [notebook]:
        for cell in sheet.get("cells") or ():
            text = _text(cell, "source", "input")
            if not title and cell.get("cell_type") == "heading":
                title = text
            elif not title and cell.get("cell_type") == "markdown":
                title = opening_heading(text, "md")
            flow.write_apart(text)
            for output in cell.get("outputs") or ():
                _write_output(output, flow)
    return flow.finish(title)


def _write_output(output: dict[str, Any], flow: Flow) -> None:
    """An output comes in several forms, of which one is enough."""
    forms = output.get("data") or output
    text = _text(forms, "text/markdown", "text/plain", "text")
    if text and not _BARE_OBJECT.fullmatch(text):
        flow.write_apart(text)
    elif markup := _text(forms, "text/html", "html"):
        html.write_page(markup, flow)
    else:
        flow.write_apart(_text(forms, "text/latex", "latex"))
    flow.write_apart(f"{_text(output, 'ename')} {_text(output, 'evalue')}")


def _text(holder: dict[str, Any], *keys: str) -> str:
    """The first of these fields that is there. Each is a string, or a list of lines."""
    value = next((holder[key] for key in keys if holder.get(key)), "")
    text = "".join(value) if isinstance(value, list) else str(value)
    return html.DATA_URI.sub("", _TERMINAL_CODE.sub("", text))
