"""Rendered pages whose text can be selected with the mouse, and copied."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeySequence, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication

from lmdesk.app.preview import Preview
from lmdesk.gui.background.latest_request import LatestRequest
from lmdesk.gui.preview.page_selection import PageSelection, Spot
from lmdesk.gui.preview.page_view import PageView
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.colours import selection_tint

_Key = QKeySequence.StandardKey


class SelectablePages(PageView):
    def __init__(self, request: LatestRequest) -> None:
        super().__init__(request)
        self._selection = PageSelection()
        self._pressed: Spot | None = None
        self.viewport().setMouseTracking(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._copy = new_action(self, "&Copy", self._copy_selection, _Key.Copy)
        for action in (
            self._copy,
            new_action(self, "Select this &page", self._select_page, _Key.SelectAll),
        ):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.addAction(action)
        self.drawn.connect(self._learn_words)

    def show_document(self, preview: Preview | None, hit: int | None) -> None:
        self._selection, self._pressed = PageSelection(), None
        self._show_selection()
        super().show_document(preview, hit)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed = self._spot(event.position())
            self._selection.select(None, None)
            self._show_selection()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._selection.select(spot := self._spot(event.position()), spot)
        self._show_selection()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if event.buttons() & Qt.MouseButton.LeftButton:
            beyond = min(point.y(), 0) or max(point.y() - self.viewport().height(), 0)
            self.bar.setValue(self.bar.value() + round(beyond / 10 * self.bar.singleStep()))
            if (spot := self._spot(point)) is not None:
                self._selection.select(self._pressed, spot)
                self._show_selection()
        else:
            is_text = (on := self._on_page(point)) is not None and self._selection.is_on_word(*on)
            shapes = Qt.CursorShape
            self.viewport().setCursor(shapes.IBeamCursor if is_text else shapes.ArrowCursor)

    def paintEvent(self, event: object) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            for page, area in self.visible():
                for _, box in self._selection.on_page(page):
                    shown = QRectF(
                        area.topLeft() + box.topLeft() * area.width(), box.size() * area.width()
                    )
                    painter.fillRect(
                        shown.adjusted(-1, -1, 2, 1), selection_tint(self.palette(), 0.35)
                    )

    def _learn_words(self, page: int) -> None:
        picture = self.pages[page][0].picture
        self._selection.learn(page, picture.words, picture.width)

    def _on_page(self, point: QPointF) -> tuple[int, QPointF] | None:
        """The page at or above a point of the view, and the point in that page's widths."""
        pages = list(self.visible())
        above = [(page, area) for page, area in pages if area.top() <= point.y()] or pages[:1]
        if not above:
            return None
        page, area = above[-1]
        return page, (point - area.topLeft()) / area.width()

    def _spot(self, point: QPointF) -> Spot | None:
        on = self._on_page(point)
        return self._selection.nearest(*on) if on else None

    def _select_page(self) -> None:
        self._selection.select_page(self.middle_page)
        self._show_selection()

    def _copy_selection(self) -> None:
        QApplication.clipboard().setText(self._selection.text)

    def _show_selection(self) -> None:
        self._copy.setEnabled(bool(self._selection.text))
        self.viewport().update()
