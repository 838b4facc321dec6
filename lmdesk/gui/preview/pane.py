"""The selected document, with a step from hit to hit."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QToolButton, QVBoxLayout, QWidget

from lmdesk.app.preview import Preview, has_pages
from lmdesk.gui.preview.page_view import PageView
from lmdesk.gui.preview.text_view import TextView
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.passage import Passage
from lmdesk.gui.widgets.text import ElidedLabel, bold, named, plain_label, tool_button


class PreviewPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._preview: Preview | None = None
        self._hit: int | None = None
        self._remark = ""
        self.title = ElidedLabel()
        self.title.setFont(bold(self.font()))
        self.as_text = tool_button("Text", "Show the text of the PDF instead of its pages")
        self.as_text.setCheckable(True)
        self.enlarge = tool_button("Enlarge", "Give the preview the explanation's room too")
        self.enlarge.setCheckable(True)
        self.position = plain_label()
        self.previous = named(QToolButton(arrowType=Qt.ArrowType.LeftArrow), "Previous hit")
        self.next = named(QToolButton(arrowType=Qt.ArrowType.RightArrow), "Next hit")
        self.text_view = TextView(session.tasks.new_request())
        self.page_view = PageView(session.tasks.new_request())
        self._views = QStackedWidget()
        header = QHBoxLayout()
        header.addWidget(self.title, 1)
        for widget in (self.as_text, self.enlarge, self.previous, self.position, self.next):
            header.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(header)
        layout.addWidget(self._views)
        for view in (self.text_view, self.page_view):
            self._views.addWidget(view)
            view.place_changed.connect(lambda place, view=view: self._show_place(view, place))
        for button, step in ((self.previous, -1), (self.next, 1)):
            button.setToolTip(button.accessibleName())
            button.clicked.connect(lambda _, step=step: self.step(step))
        self.as_text.toggled.connect(self._choose_view)
        self.page_view.failed.connect(self._do_without_pages)
        session.folders.closing.connect(self.page_view.stop)
        self.enlarge.hide()
        self.show_preview(None, None)

    def show_preview(self, preview: Preview | None, passage: Passage | None) -> None:
        # Moving a slider must not lose the reader's place.
        if preview and self._preview and preview.identity == self._preview.identity:
            return
        self._preview, self._hit = preview, preview.best_hit if preview else None
        is_out_of_reach = passage is not None and passage.is_out_of_reach
        self._remark = "the file is out of reach, so these are its indexed words" * is_out_of_reach
        self.as_text.setHidden(not (preview and has_pages(preview)))
        self._views.setCurrentWidget(self.text_view)
        self.text_view.show_document(preview, passage)
        self._choose_view()

    def step(self, by: int) -> None:
        if self._preview is not None and self._hit is not None:
            self._hit = (self._hit + by) % self._preview.hit_count
            self.text_view.go_to_hit(self._hit)
            self.page_view.go_to_hit(self._hit)
        self._show_position()

    def _choose_view(self) -> None:
        shows_pages = not self.as_text.isHidden() and not self.as_text.isChecked()
        self._views.setCurrentWidget(self.page_view if shows_pages else self.text_view)
        self.page_view.show_document(self._preview if shows_pages else None, self._hit)
        if not shows_pages:
            self.text_view.refresh()
        self._show_position()

    def _do_without_pages(self) -> None:
        self._remark = "its pages cannot be drawn"
        self.as_text.hide()
        self._choose_view()

    def _show_place(self, view: QWidget, place: str) -> None:
        if view is self._views.currentWidget():
            self.title.set_text(" · ".join(filter(None, ("Preview", place, self._remark))))

    def _show_position(self) -> None:
        count = self._preview.hit_count if self._preview else 0
        for button in (self.previous, self.next):
            button.setEnabled(count > 0)
        self.position.setText("no hits" if self._hit is None else f"{self._hit + 1:,} of {count:,}")
