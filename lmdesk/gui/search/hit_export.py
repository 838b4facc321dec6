"""Saves every hit that passes the filters, as CSV or JSON."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from lmdesk.app.browse import HitPage
from lmdesk.gui.background.job import Job
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.export_menu import ExportMenu
from lmdesk.reporting import Reporter


class HitExport(ExportMenu):
    def __init__(self, view: QWidget, job: Job, page: Callable[[], HitPage | None]) -> None:
        super().__init__(view)
        self.setTitle("E&xport the hits")
        self._job, self._page = job, page
        for kind, shortcut in (("csv", "Ctrl+E"), ("json", None)):
            self.addAction(
                new_action(self, f"As &{kind.upper()}…", partial(self._export, kind), shortcut)
            )

    def _export(self, kind: str) -> None:
        page = self._page()
        if page is not None and (path := self.choose_path(f"hits.{kind}")):
            self._job.start(partial(_content, page, kind), partial(self.write, path))


def _content(page: HitPage, kind: str, report: Reporter) -> bytes:
    # Loaded only now, since it brings the comparing of models with it.
    from lmdesk.gui.state import export

    hits = page.every_hit(report)
    if kind == "csv":
        return export.hits_as_csv(hits)
    return export.hits_as_json(page.results.query, page.results.model, hits)
