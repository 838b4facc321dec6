"""Saves every hit that passes the filters, as CSV or JSON."""

import json
import math
from collections.abc import Callable, Mapping
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from lmdesk.app.browse import HIT_KEYS, HitPage
from lmdesk.csv_text import as_csv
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
    hits = [_dated(hit) for hit in page.every_hit(report)]
    if kind == "csv":
        return as_csv([HIT_KEYS, *([hit[key] for key in HIT_KEYS] for hit in hits)])
    # JSON has no infinity.
    hits = [hit if hit["score"] > -math.inf else hit | {"score": None} for hit in hits]
    found = {"query": page.results.query, "model": page.results.model, "total": len(hits)}
    return json.dumps(found | {"hits": hits}, indent=2).encode()


def _dated(hit: Mapping[str, Any]) -> dict[str, Any]:
    when = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=hit["modified"])
    return {**hit, "modified": when.isoformat(timespec="seconds")}
