"""Saves every hit that passes the filters, as CSV or JSON."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from lmdesk.gui.job import Job, Reporter
from lmdesk.gui.state import export
from lmdesk.gui.state.searching import Found, every_hit
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.export_menu import ExportMenu


class HitExport(ExportMenu):
    def __init__(self, view: QWidget, job: Job, found: Callable[[], Found | None]) -> None:
        super().__init__(view)
        self.setTitle("E&xport the hits")
        self._job, self._found = job, found
        for kind, shortcut in (("csv", "Ctrl+E"), ("json", None)):
            self.addAction(
                new_action(self, f"As &{kind.upper()}…", partial(self._export, kind), shortcut)
            )

    def _export(self, kind: str) -> None:
        found = self._found()
        if found is not None and (path := self.choose_path(f"hits.{kind}")):
            self._job.start(partial(_content, found, kind), partial(self.write, path))


def _content(found: Found, kind: str, report: Reporter) -> bytes:
    hits = every_hit(found, report)
    if kind == "csv":
        return export.hits_as_csv(hits)
    return export.hits_as_json(found.results.query, found.results.model, hits)
