"""The words that most set the chosen document apart from the folder."""

from lmdesk.app.ngrams import Divergence, Report, ReportColumn, reports
from lmdesk.gui.language.page import LanguagePage, Work
from lmdesk.gui.language.subject import Choice, Subject
from lmdesk.gui.language.table_view import TableView
from lmdesk.gui.session.session import Session

_LISTED = 50
_BARS = ReportColumn("", "The word's part of the divergence, beside that of the first.", str)


class DistinctivePage(LanguagePage[Divergence]):
    uses_unit = uses_order = False

    def __init__(self, session: Session, subject: Subject) -> None:
        self.view = TableView("Distinctive words")
        super().__init__(session, subject, self.view)
        self.setFocusProxy(self.view)

    def work(self, choice: Choice) -> Work[Divergence] | str:
        if choice.document is None:
            return "Type a file's name in the Text field above, to see the words that set it apart."
        return lambda corpus, report: corpus.divergence(_LISTED)

    def present(self, result: Divergence, choice: Choice) -> Report:
        table = reports.divergence_table(result, self.session.log_base)
        bars = [[(1, one.contribution / result.words[0].contribution)] for one in result.words]
        self.view.show_table(table, bars=(_BARS, bars))
        return table
