"""A PDF's rendered pages, one below the other, with boxes on its hits."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QImage, QPainter, QPalette, QPen
from PySide6.QtWidgets import QAbstractScrollArea

from lmdesk.app.preview import (
    DrawnPage,
    PageRenderer,
    Preview,
    draw_pages,
    page_of_block,
    position_in_pages,
)
from lmdesk.gui.background.latest_request import LatestRequest
from lmdesk.gui.preview.scroll_bar import HitScrollBar
from lmdesk.gui.widgets.colours import term_colour
from lmdesk.gui.widgets.text import em

_STEPS_IN_A_PAGE = 1000
_PAGES_KEPT = 6
_USUAL_SHAPE = 2**0.5
# Pages are drawn again only when the width has changed by this much.
_WIDTH_STEP = 128


class PageView(QAbstractScrollArea):
    place_changed = Signal(str)
    failed = Signal()

    def __init__(self, request: LatestRequest) -> None:
        super().__init__()
        self.setAccessibleName("Page preview")
        self._request = request
        self._renderer: PageRenderer | None = None
        self._preview: Preview | None = None
        self.pages: dict[int, tuple[DrawnPage, QImage, int]] = {}
        self._asked: tuple[list[int], int] | None = None
        self._page_count, self._shape = 0, _USUAL_SHAPE
        self._hit: int | None = None
        self._must_find_hit = False
        self.bar = HitScrollBar()
        self.setVerticalScrollBar(self.bar)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.bar.valueChanged.connect(self._follow)

    def show_document(self, preview: Preview | None, hit: int | None) -> None:
        self._request.forget()
        self._preview, self.pages, self._asked, self._hit = preview, {}, None, None
        self._must_find_hit = False
        if preview is not None:
            # The true count comes with the first picture; pages with no text may follow.
            self._count_pages(preview, page_of_block(preview, len(preview) - 1) + 1)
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

    def stop(self) -> None:
        if self._renderer is not None:
            self._renderer.close()
        self._renderer = self._preview = None

    def resizeEvent(self, event: object) -> None:
        self._set_range()
        self._follow()

    def paintEvent(self, event: object) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), self.palette().color(QPalette.ColorRole.Mid))
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            for page, area in self._visible():
                painter.fillRect(area, Qt.GlobalColor.white)
                if page in self.pages:
                    self._paint_page(painter, area, *self.pages[page][:2])

    def _paint_page(self, painter: QPainter, area: QRectF, drawn: DrawnPage, image: QImage) -> None:
        assert self._preview is not None
        painter.drawImage(area, image)
        scale, current = area.width() / image.width(), self._current_box(drawn)
        for at, box in enumerate(drawn.picture.boxes):
            rect = QRectF(box.left * scale, box.top * scale, box.width * scale, box.height * scale)
            rect.translate(area.topLeft())
            term = drawn.terms.get(box.word, "")
            painter.fillRect(rect, term_colour(term, self._preview.terms, 0.35))
            painter.setPen(
                QPen(term_colour(term, self._preview.terms).darker(), 2 if at == current else 1)
            )
            if at == current:
                painter.drawRect(rect.adjusted(-1, -1, 1, 1))
            else:
                painter.drawLine(rect.bottomLeft(), rect.bottomRight())

    def _current_box(self, drawn: DrawnPage) -> int | None:
        if self._hit not in drawn.hits or not drawn.picture.boxes:
            return None
        return min(drawn.hits[self._hit], len(drawn.picture.boxes) - 1)

    def _visible(self) -> Iterator[tuple[int, QRectF]]:
        gap, room = em(self, 0.3), self.viewport().rect()
        page, within = divmod(self.bar.value(), _STEPS_IN_A_PAGE)
        top = gap - within / _STEPS_IN_A_PAGE * (self._height(page) + gap)
        while self._preview is not None and page < self._page_count and top < room.height():
            yield page, QRectF(gap, top, room.width() - 2 * gap, self._height(page))
            page, top = page + 1, top + self._height(page) + gap

    def _height(self, page: int) -> float:
        image = self.pages[page][1] if page in self.pages else None
        shape = image.height() / image.width() if image else self._shape
        return max(1.0, shape * (self.viewport().width() - 2 * em(self, 0.3)))

    def _follow(self) -> None:
        self.viewport().update()
        visible = [page for page, _ in self._visible()]
        if self._preview is None or not visible:
            return
        middle = self.viewport().height() / 2
        shown = next(
            (page for page, area in self._visible() if area.bottom() > middle), visible[-1]
        )
        self.place_changed.emit(f"Page {shown + 1} of {self._page_count}")
        width = (
            -(-round(self.viewport().width() * self.devicePixelRatioF()) // _WIDTH_STEP)
            * _WIDTH_STEP
        )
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
            image = QImage(
                picture.pixels,
                picture.width,
                picture.height,
                picture.stride,
                QImage.Format.Format_RGBA8888,
            )
            self.pages[page] = drawn, image, width
            self._shape = picture.height / picture.width
            self._count_pages(preview, picture.page_count)
        self._find_hit()
        visible = [page for page, _ in self._visible()] or [0]
        nearest = sorted(self.pages, key=lambda page: (page not in visible, abs(page - visible[0])))
        self.pages = {page: self.pages[page] for page in nearest[: max(_PAGES_KEPT, len(visible))]}
        self._follow()

    def _find_hit(self) -> None:
        for page, (drawn, image, _) in self.pages.items():
            if self._must_find_hit and self._hit in drawn.hits:
                self._must_find_hit, at = False, self._current_box(drawn)
                within = 0 if at is None else drawn.picture.boxes[at].top / image.height()
                above = self.viewport().height() / 2 / self._height(page)
                self.bar.setValue(round((page + within - above) * _STEPS_IN_A_PAGE))

    def _count_pages(self, preview: Preview, count: int) -> None:
        self._page_count = count
        hits = [(position_in_pages(preview, at) / count, term) for at, term in preview.hit_map]
        self.bar.show_hits(hits, preview.terms)
        self._set_range()

    def _set_range(self) -> None:
        shown = round(
            _STEPS_IN_A_PAGE * self.viewport().height() / self._height(self._page_count - 1)
        )
        self.bar.setRange(0, max(0, self._page_count * _STEPS_IN_A_PAGE - shown))
        self.bar.setPageStep(max(1, shown))
        self.bar.setSingleStep(max(1, shown // 15))
