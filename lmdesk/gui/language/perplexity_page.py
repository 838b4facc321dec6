"""The estimators side by side, on sentences that they were not counted from."""

import math

from lmdesk.app.ngrams import Perplexities, Report, ReportColumn, estimators, reports
from lmdesk.gui.language.page import LanguagePage, Work
from lmdesk.gui.language.subject import Choice, Subject
from lmdesk.gui.language.table_view import TableView
from lmdesk.gui.session.session import Session


class PerplexityPage(LanguagePage[Perplexities]):
    def __init__(self, session: Session, subject: Subject) -> None:
        self.view = TableView("Perplexity of each estimator")
        super().__init__(session, subject, self.view)
        self.setFocusProxy(self.view)

    def work(self, choice: Choice) -> Work[Perplexities]:
        every = [kind() for kind in estimators.ESTIMATORS.values()]
        return lambda corpus, report: corpus.perplexities(choice.unit, choice.order, every, report)

    def present(self, result: Perplexities, choice: Choice) -> Report:
        table = reports.perplexity_table(result, choice.unit)
        highest = [one for one in result.results if one.order == choice.order]
        logs = [math.log(one.perplexity or math.inf) for one in highest]
        worst = max(filter(math.isfinite, logs), default=0) or 1
        bars = [[(choice.order, log / worst)] if log <= worst else [] for log in logs]
        column = ReportColumn(
            f"order {choice.order}, log scale", "The cross-entropy. Shorter is better.", str
        )
        hints = [kind.summary for kind in estimators.ESTIMATORS.values()]
        self.view.show_table(table, bars=(column, bars), row_hints=hints)
        return table
