"""Why a file has its score, or why one file is above another."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from lmdesk.app.document_names import readable_id
from lmdesk.app.explain import (
    Explanation,
    ExplanationTable,
    LogBase,
    compact_table,
    narration,
    tables,
)
from lmdesk.app.models import parse_spec
from lmdesk.display import printable
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.switch import remembered_switch
from lmdesk.gui.widgets.term_table import TermTable
from lmdesk.gui.widgets.text import (
    ElidedLabel,
    bold,
    em,
    hinted,
    named,
    plain_label,
    tool_button,
    tooltip,
)

_MOST_FORMULA_LINES = 24
_INVITATION = "Why it ranks here", "Select a hit to see why it ranks where it does."


class ExplanationPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.explanations: Sequence[Explanation] = ()
        self._name, self._unexplained = "", _INVITATION
        self.title = ElidedLabel()
        self.title.setFont(bold(self.font()))
        self.base = named(hinted(QComboBox(), "The base of logarithms"), "Base of logarithms")
        for base in LogBase:
            self.base.addItem(f"base {base.value}", base)
        self.copy_button = tool_button("Copy", "Copy the table, to paste in a spreadsheet")
        self.working = remembered_switch(
            session.preferences,
            "working",
            "Working",
            "Show every column, and the formula filled in",
        )
        self.why_not = tool_button("Why not this file?", "Explain the score of any file")
        header = QHBoxLayout()
        header.setSpacing(em(self, 0.2))
        header.addWidget(self.title, 1)
        header.addWidget(self.base)
        header.addWidget(self.copy_button)
        header.addWidget(self.why_not)
        header.addWidget(self.working)

        self.sentence = plain_label(wrap=True)
        self.table = TermTable("The score, term by term", fits_rows=True)
        self.note = plain_label(wrap=True)
        self._formulas = QGridLayout()
        self._formulas.setColumnStretch(2, 1)
        self._formulas.setSpacing(em(self, 0.25))
        self._formula_rows: list[tuple[QLabel, QLabel, QLabel]] = []
        body = QWidget()
        content = QVBoxLayout(body)
        content.setContentsMargins(0, 0, 0, 0)
        content.setSpacing(em(self, 0.3))
        content.addWidget(self.sentence)
        content.addWidget(self.table)
        content.addWidget(self.note)
        content.addLayout(self._formulas)
        content.addStretch()
        scroller = named(QScrollArea(widgetResizable=True), "Explanation")
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(body)
        for backdrop in (body, scroller.viewport()):
            backdrop.setAutoFillBackground(False)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(em(self, 0.2))
        layout.addLayout(header)
        layout.addWidget(scroller)
        self.base.activated.connect(lambda at: session.set_log_base(self.base.itemData(at)))
        self.copy_button.clicked.connect(self.copy)
        self.working.toggled.connect(self._render)
        session.log_base_changed.connect(self._render)
        self._render()

    @property
    def formulas(self) -> list[tuple[str, str]]:
        return [
            (left.text(), right.text()) for left, _, right in self._formula_rows if right.text()
        ]

    def copy(self) -> None:
        self.table.copy()

    def show_explanations(self, explanations: Sequence[Explanation], name: str) -> None:
        self.explanations, self._name, self._unexplained = explanations, name, _INVITATION
        self._render()

    def show_absence(self, path: str, reason: str) -> None:
        """For a file that is not in the index."""
        self.explanations, self._unexplained = (), (f"Why not: {path}", reason)
        self._render()

    def _render(self) -> None:
        base, is_unfolded = self._session.log_base, self.working.isChecked()
        self.base.setHidden(not is_unfolded)
        self.copy_button.setHidden(not is_unfolded)
        self.base.setCurrentIndex(list(LogBase).index(base))
        models = [parse_spec(one.model).model for one in self.explanations]
        self.base.setEnabled(all(model.has_log_scores for model in models))
        (title, sentence), table = self._unexplained, ExplanationTable((), ())
        formulas: list[tuple[str, str]] = []
        notes = []
        if len(self.explanations) == 1:
            (one,) = self.explanations
            title = _INVITATION[0] if one.rank else f"Why not: {self._name}"
            sentence, table = narration.summary(one), compact_table(one, base)
            if one.unread and one.rank is None:
                sentence += f" Only its name is searched. {one.unread}"
            if is_unfolded:
                table = tables.explanation_table(one, base)
                formulas = narration.formula_lines(one, base)
                notes += narration.query_notes(one)
        elif self.explanations:
            a, b = self.explanations
            title = "Why A is above B"
            sentence, table = tables.difference_summary(a, b), tables.difference_table(a, b, base)
            for side, one in (("A", a), ("B", b)):
                name = self._session.short_path(readable_id(one))
                notes.append(f"{side} is {name}, rank {one.rank}.")
        self.title.set_text(title)
        self.sentence.setText(printable(sentence))
        self.table.show_table(table)
        self.table.setVisible(bool(table.rows))
        self.copy_button.setEnabled(bool(table.rows))
        self.note.setText("\n".join(map(printable, notes)))
        self.note.setVisible(bool(notes))
        self._show_formulas(formulas)

    def _show_formulas(self, lines: list[tuple[str, str]]) -> None:
        if len(lines) > _MOST_FORMULA_LINES:
            lines = [*lines[: _MOST_FORMULA_LINES - 3], ("…", "…"), *lines[-2:]]
        while len(self._formula_rows) < len(lines):
            self._add_formula_row()
        symbols = narration.formula_symbols(self.explanations[0]) if lines else []
        legend = tooltip(*(f"{one.symbol}: {one.help}" for one in symbols))
        for at, labels in enumerate(self._formula_rows):
            left, right = lines[at] if at < len(lines) else ("", "")
            shortened = self.fontMetrics().elidedText(
                printable(left), Qt.TextElideMode.ElideMiddle, em(self, 9)
            )
            for label, text in zip(labels, (shortened, "=", right), strict=True):
                label.setText(text)
                label.setToolTip(legend)
                label.setVisible(at < len(lines))

    def _add_formula_row(self) -> None:
        labels = plain_label(), plain_label(), plain_label(wrap=True)
        labels[2].setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        for column, label in enumerate(labels):
            side = Qt.AlignmentFlag.AlignLeft if column else Qt.AlignmentFlag.AlignRight
            label.setAlignment(side | Qt.AlignmentFlag.AlignTop)
            self._formulas.addWidget(label, len(self._formula_rows), column)
        self._formula_rows.append(labels)
