"""Rendered pages, one below the other, with boxes on their hits. A picture is one such page."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QImage, QPainter, QPalette, QPen, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea

from lmdesk.app.preview import (
    DrawnPage,
    PageRenderer,
    Preview,
    draw_pages,
    is_picture,
    last_page,
    page_of_block,
    position_in_pages,
)
from lmdesk.gui.background.latest_request import LatestRequest
from lmdesk.gui.preview.scroll_bar import HitScrollBar
from lmdesk.gui.widgets.colours import TermColours
from lmdesk.gui.widgets.text import em

_STEPS_IN_A_PAGE = 1000
_PAGES_KEPT = 4
_USUAL_SHAPE = 2**0.5
# Pages are drawn again only when the width has changed by this much.
_WIDTH_STEP = 128
_WIDEST_PIXELS = 24 * _WIDTH_STEP
_WHEEL_NOTCH = 120


class PageView(QAbstractScrollArea):
    """A view of rendered pages.

    At a ``zoom`` of 1 a page fills the width, and a picture is seen whole.
    """

    place_changed = Signal(str)
    failed = Signal()
    drawn = Signal(int)
    # Steps in or out.
    zoom_wanted = Signal(int)

    def __init__(self, request: LatestRequest) -> None:
        super().__init__()
        self.setAccessibleName("Page preview")
        self._request = request
        self._renderer: PageRenderer | None = None
        self._preview: Preview | None = None
        self._colours = TermColours()
        self.pages: dict[int, tuple[DrawnPage, QImage, int]] = {}
        self.zoom = 1.0
        self._asked: tuple[list[int], int] | None = None
        self._page_count, self._shape = 0, _USUAL_SHAPE
        self._hit: int | None = None
        self._must_find_hit = False
        self._turned = 0
        self.bar = HitScrollBar()
        self.setVerticalScrollBar(self.bar)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.bar.valueChanged.connect(self._follow)

    @property
    def middle_page(self) -> int:
        middle = self.viewport().height() / 2
        below = (page for page, area in self.visible() if area.bottom() > middle)
        return next(below, self._page_count - 1)

    def show_document(self, preview: Preview | None, hit: int | None) -> None:
        self._request.forget()
        self._preview, self.pages, self._asked, self._hit = preview, {}, None, None
        self._must_find_hit, self._shape = False, _USUAL_SHAPE
        if preview is not None:
            self._colours = TermColours(preview.terms, preview.added_terms)
            # The true count comes with the first picture; pages with no text may follow.
            self._count_pages(preview, last_page(preview) + 1)
            self.bar.setValue(0)
            if hit is not None:
                self.go_to_hit(hit)
        self._follow()

    def go_to_hit(self, hit: int) -> None:
        if (preview := self._preview) is not None:
            self._hit, self._must_find_hit = hit, True
            page = page_of_block(preview, preview.block_of_hit(hit))
            if page not in self.pages:
                self.bar.setValue(page * _STEPS_IN_A_PAGE)
            self._find_hit()
            self._follow()

    def set_zoom(self, zoom: float) -> None:
        """The middle of the view stays where it is."""
        across = self.horizontalScrollBar()
        x = (across.value() + across.pageStep() / 2) / (across.maximum() + across.pageStep())
        y = self.bar.value() + self.bar.pageStep() / 2
        self.zoom = zoom
        self._set_range()
        across.setValue(round(x * (across.maximum() + across.pageStep()) - across.pageStep() / 2))
        self.bar.setValue(round(y - self.bar.pageStep() / 2))
        self._follow()

    def stop(self) -> None:
        if self._renderer is not None:
            self._renderer.close()
        self._renderer = self._preview = None

    def visible(self) -> Iterator[tuple[int, QRectF]]:
        gap, room, width = self._gap, self.viewport().rect(), self._width()
        left = max(gap, (room.width() - width) / 2) - self.horizontalScrollBar().value()
        page, within = divmod(self.bar.value(), _STEPS_IN_A_PAGE)
        top = gap - within / _STEPS_IN_A_PAGE * (self._height(page) + gap)
        if self._page_count == 1 and self._height(0) < room.height():
            top = (room.height() - self._height(0)) / 2
        while self._preview is not None and page < self._page_count and top < room.height():
            yield page, QRectF(left, top, width, self._height(page))
            page, top = page + 1, top + self._height(page) + gap

    def resizeEvent(self, event: object) -> None:
        self._set_range()
        self._follow()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
            return
        # A touchpad turns by less than a notch at a time.
        self._turned += event.angleDelta().y()
        if steps := int(self._turned / _WHEEL_NOTCH):
            self._turned = 0
            self.zoom_wanted.emit(steps)

    def paintEvent(self, event: object) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), self.palette().color(QPalette.ColorRole.Mid))
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            for page, area in self.visible():
                if page in self.pages:
                    self._paint_page(painter, area, *self.pages[page][:2])
                elif not self._shows_picture:
                    painter.fillRect(area, Qt.GlobalColor.white)

    @property
    def _gap(self) -> int:
        return em(self, 0.3)

    @property
    def _shows_picture(self) -> bool:
        return self._preview is not None and is_picture(self._preview) and self._page_count == 1

    def _paint_page(self, painter: QPainter, area: QRectF, drawn: DrawnPage, image: QImage) -> None:
        painter.drawImage(area, image)
        scale, current = area.width() / image.width(), self._current_box(drawn)
        for at, box in enumerate(drawn.picture.boxes):
            rect = QRectF(box.left * scale, box.top * scale, box.width * scale, box.height * scale)
            rect = rect.translated(area.topLeft()).adjusted(-1, -1, 1, 1)
            term = drawn.terms.get(box.word, "")
            painter.fillRect(rect, self._colours.colour(term, 0.35))
            painter.setPen(QPen(self._colours.colour(term).darker(), 1.5 if at == current else 1))
            if at == current:
                painter.drawRect(rect.adjusted(-1, -1, 1, 1))
            else:
                painter.drawLine(rect.bottomLeft(), rect.bottomRight())

    def _current_box(self, drawn: DrawnPage) -> int | None:
        if self._hit not in drawn.hits or not drawn.picture.boxes:
            return None
        return min(drawn.hits[self._hit], len(drawn.picture.boxes) - 1)

    def _width(self) -> float:
        room, margins = self.viewport().size(), 2 * self._gap
        fitting: float = room.width() - margins
        # A scan with hits on it is there to be read, like any page.
        if self._shows_picture and self._hit is None:
            fitting = min(fitting, (room.height() - margins) / self._shape)
        return max(1.0, self.zoom * fitting)

    def _height(self, page: int) -> float:
        image = self.pages[page][1] if page in self.pages else None
        return max(1.0, (image.height() / image.width() if image else self._shape) * self._width())

    def _follow(self) -> None:
        self.viewport().update()
        visible = [page for page, _ in self.visible()]
        if self._preview is None or not visible:
            return
        place = f"Page {self.middle_page + 1} of {self._page_count}"
        self.place_changed.emit("" if self._shows_picture else place)
        # A picture's shape, and so its width on the screen, is not known until it is drawn.
        pixels = round(self.zoom * self.viewport().width() * self.devicePixelRatioF())
        width = min(-(-pixels // _WIDTH_STEP) * _WIDTH_STEP, _WIDEST_PIXELS)
        missing = [one for one in visible if one not in self.pages or self.pages[one][2] != width]
        if missing and (missing[:_PAGES_KEPT], width) != self._asked:
            self._asked = missing[:_PAGES_KEPT], width
            self._renderer = self._renderer or PageRenderer()
            draw = partial(draw_pages, self._renderer, self._preview, *self._asked)
            self._request.ask(draw, partial(self._on_drawn, self._preview, width))

    def _on_drawn(self, preview: Preview, width: int, pages: dict[int, DrawnPage] | None) -> None:
        self._asked = None
        if pages is None:
            self._preview = None
            self.failed.emit()
            return
        for page, drawn in pages.items():
            picture = drawn.picture
            size = picture.width, picture.height, picture.stride
            self.pages[page] = (
                drawn,
                QImage(picture.pixels, *size, QImage.Format.Format_RGBA8888),
                width,
            )
            self._shape = picture.height / picture.width
            self._count_pages(preview, picture.page_count)
            self.drawn.emit(page)
        self._find_hit()
        visible = [page for page, _ in self.visible()] or [0]
        nearest = sorted(self.pages, key=lambda page: (page not in visible, abs(page - visible[0])))
        self.pages = {page: self.pages[page] for page in nearest[: max(_PAGES_KEPT, len(visible))]}
        self._follow()

    def _find_hit(self) -> None:
        for page, (drawn, image, _) in self.pages.items():
            if self._must_find_hit and self._hit in drawn.hits:
                self._must_find_hit, at = False, self._current_box(drawn)
                spot = QPointF() if at is None else QPointF(*drawn.picture.boxes[at][1:3])
                room = self.viewport().size()
                above = room.height() / 2 / self._height(page)
                self.bar.setValue(
                    round((page + max(0, spot.y() / image.height() - above)) * _STEPS_IN_A_PAGE)
                )
                left = spot.x() / image.width() * self._width() - room.width() / 3
                self.horizontalScrollBar().setValue(round(left))

    def _count_pages(self, preview: Preview, count: int) -> None:
        self._page_count = count
        hits = [(position_in_pages(preview, at) / count, term) for at, term in preview.hit_map]
        self.bar.show_hits(hits, self._colours)
        self._set_range()

    def _set_range(self) -> None:
        room, across = self.viewport().size(), self.horizontalScrollBar()
        across.setRange(0, max(0, round(self._width()) + 2 * self._gap - room.width()))
        across.setPageStep(max(1, room.width()))
        across.setSingleStep(em(self))
        last = self._height(self._page_count - 1) + self._gap
        shown = round(_STEPS_IN_A_PAGE * (room.height() - self._gap) / last)
        self.bar.setRange(0, max(0, self._page_count * _STEPS_IN_A_PAGE - shown))
        self.bar.setPageStep(max(1, shown))
        self.bar.setSingleStep(max(1, shown // 15))
