"""The selected document in the view that suits it, with a step from hit to hit."""

from typing import TypeAlias

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QToolButton, QVBoxLayout, QWidget

from lmdesk.app.preview import Preview, has_pages, is_markdown, is_on_a_page, is_picture
from lmdesk.display import printable
from lmdesk.gui.preview.markdown_view import LONGEST_BYTES, MOST_HITS, MarkdownView
from lmdesk.gui.preview.missing_fonts import missing_scripts
from lmdesk.gui.preview.selectable_pages import SelectablePages
from lmdesk.gui.preview.sheet_view import SheetView
from lmdesk.gui.preview.text_view import TextView
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.passage import Passage
from lmdesk.gui.state.sheets import is_table
from lmdesk.gui.widgets.switch import remembered_switch
from lmdesk.gui.widgets.text import ElidedLabel, bold, em, named, plain_label, tool_button

_Formatted: TypeAlias = SelectablePages | MarkdownView | SheetView
_ZOOMS = ("0.5", "0.75", "1", "1.25", "1.5", "2", "3", "4")
_FIT = _ZOOMS.index("1")


class PreviewPane(QWidget):
    """The pane that shows the selected document.

    Every document can be shown as text. Pages, pictures, Markdown and sheets have more.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._preferences = session.preferences
        self._preview: Preview | None = None
        self._passage: Passage | None = None
        self._hit: int | None = None
        self._formatted: _Formatted | None = None
        self._zoom = _FIT
        self.title = ElidedLabel()
        self.title.setFont(bold(self.font()))
        self.remark = plain_label(wrap=True)
        self.as_text = remembered_switch(
            session.preferences, "plain preview", "Text", "Show just the text that was read"
        )
        self.zoom_out, self.zoom_in = tool_button("−", "Zoom out"), tool_button("+", "Zoom in")
        self.position = plain_label()
        self.previous = named(QToolButton(arrowType=Qt.ArrowType.LeftArrow), "Previous hit")
        self.next = named(QToolButton(arrowType=Qt.ArrowType.RightArrow), "Next hit")
        self.text_view = TextView(session.tasks.new_request())
        self.page_view = SelectablePages(session.tasks.new_request())
        self.markdown_view = MarkdownView(session.tasks.new_request())
        self.sheet_view = SheetView(session.tasks.new_request())
        self.no_view = plain_label(wrap=True)
        self.no_view.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.no_view.setFrameShape(self.text_view.text.frameShape())
        self.no_view.setMargin(em(self, 2))
        self._views = QStackedWidget()
        self._lay_out()

        for view in (self.text_view, *self._formatted_views):
            view.place_changed.connect(lambda place, view=view: self._show_place(view, place))
        for view in self._formatted_views:
            view.failed.connect(self._do_without_formatting)
        for button, step in ((self.previous, -1), (self.next, 1)):
            button.setToolTip(button.accessibleName())
            button.clicked.connect(lambda _, step=step: self.step(step))
        self.zoom_out.clicked.connect(lambda: self.zoom(-1))
        self.zoom_in.clicked.connect(lambda: self.zoom(1))
        self.page_view.zoom_wanted.connect(self.zoom)
        self.as_text.toggled.connect(self._choose_view)
        session.folders.closing.connect(self.page_view.stop)
        self.show_preview(None, None)

    def _lay_out(self) -> None:
        self.header = QHBoxLayout()
        self.header.setSpacing(em(self, 0.2))
        self.header.addWidget(self.title, 1)
        for widget in (self.previous, self.position, self.next):
            self.header.addWidget(widget)
        self.header.addSpacing(em(self, 0.4))
        for widget in (self.zoom_out, self.zoom_in, self.as_text):
            self.header.addWidget(widget)
        for view in (self.text_view, *self._formatted_views, self.no_view):
            self._views.addWidget(view)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self.header)
        layout.addWidget(self._views, 1)
        layout.addWidget(self.remark)

    def show_preview(self, preview: Preview | None, passage: Passage | None) -> None:
        """A file whose text was not read has no ``passage``."""
        # Moving a slider must not lose the reader's place.
        shown = self._preview
        if preview is not None and shown is not None and preview.identity == shown.identity:
            return
        self._preview, self._passage = preview, passage
        self._hit = None if preview is None else preview.best_hit
        self._formatted = None if preview is None else self._view_for(preview, passage)
        remembered = (
            ""
            if preview is None or is_picture(preview)
            else self._preferences.layout.get("zoom", "")
        )
        self._set_zoom(_ZOOMS.index(remembered) if remembered in _ZOOMS else _FIT)
        self._choose_view()

    def step(self, by: int) -> None:
        if self._preview is None or self._hit is None:
            return
        self._hit = (self._hit + by) % self._preview.hit_count
        view = self._wanted_view()
        if view is not self._views.currentWidget():
            self._choose_view()
        elif isinstance(view, TextView | _Formatted):
            view.go_to_hit(self._hit)
            self._show_controls()

    def zoom(self, steps: int) -> None:
        """That of pages is remembered. Each picture starts whole."""
        if self._preview is not None and self._views.currentWidget() is self.page_view:
            self._set_zoom(min(max(self._zoom + steps, 0), len(_ZOOMS) - 1))
            if not is_picture(self._preview):
                self._preferences.layout["zoom"] = _ZOOMS[self._zoom]

    @property
    def _formatted_views(self) -> tuple[_Formatted, ...]:
        return self.page_view, self.markdown_view, self.sheet_view

    def _view_for(self, preview: Preview, passage: Passage | None) -> _Formatted | None:
        if has_pages(preview):
            return self.page_view
        if passage is None or passage.is_out_of_reach:
            return None
        if is_table(preview):
            return self.sheet_view
        is_short = preview.offsets[-1] <= LONGEST_BYTES and preview.hit_count <= MOST_HITS
        return self.markdown_view if is_markdown(preview.id) and is_short else None

    def _wanted_view(self) -> QWidget:
        preview, formatted = self._preview, self._formatted
        if preview is None:
            return self.text_view
        if self._passage is None:
            return formatted or self.no_view
        if formatted is None or self.as_text.isChecked():
            return self.text_view
        # A hit in a PDF's attachment is on none of its pages.
        if formatted is self.page_view and not is_on_a_page(preview, self._hit):
            return self.text_view
        return formatted

    def _choose_view(self) -> None:
        view, preview, passage = self._wanted_view(), self._preview, self._passage
        self._views.setCurrentWidget(view)
        self._show_place(view, "")
        self._say(self._remarks(view))
        for formatted in self._formatted_views:
            formatted.show_document(preview if formatted is view else None, self._hit)
        if view is self.text_view and passage is not None:
            self.text_view.show_document(preview, passage, self._hit)
        else:
            self.text_view.show_document(None, None, None)
        self.no_view.setText("" if preview is None else printable(preview.unread))
        self._show_controls()

    def _remarks(self, view: QWidget) -> list[str]:
        passage, remarks = self._passage, []
        if passage is not None and passage.is_out_of_reach:
            remarks.append("The file is out of reach, so these are its indexed words.")
        if self._preview is not None and self._preview.is_recognised:
            remarks.append("The text was recognised from a picture, and may have mistakes.")
        if passage is not None and view is not self.page_view:
            remarks += [f"No font for {one} is installed." for one in missing_scripts(passage.text)]
        return remarks

    def _say(self, remarks: list[str]) -> None:
        self.remark.setText(" ".join(remarks))
        self.remark.setVisible(bool(remarks))

    def _do_without_formatting(self) -> None:
        has_failed_pages, self._formatted = self._formatted is self.page_view, None
        self._choose_view()
        if has_failed_pages and self._passage is not None:
            self._say(["Its pages cannot be drawn.", *self._remarks(self.text_view)])

    def _set_zoom(self, zoom: int) -> None:
        self._zoom = zoom
        self.page_view.set_zoom(float(_ZOOMS[zoom]))
        self.zoom_out.setEnabled(zoom > 0)
        self.zoom_in.setEnabled(zoom < len(_ZOOMS) - 1)

    def _show_place(self, view: QWidget, place: str) -> None:
        if view is self._views.currentWidget():
            self.title.set_text(" · ".join(filter(None, ("Preview", place))))

    def _show_controls(self) -> None:
        count = 0 if self._preview is None else self._preview.hit_count
        for widget in (self.previous, self.position, self.next):
            widget.setVisible(self._hit is not None)
        self.position.setText("" if self._hit is None else f"{self._hit + 1:,} of {count:,}")
        for button in (self.zoom_out, self.zoom_in):
            button.setVisible(self._views.currentWidget() is self.page_view)
        self.as_text.setVisible(self._formatted is not None and self._passage is not None)
