"""A document of any size as text. It holds one passage, and fetches more on scrolling."""

from bisect import bisect_left
from functools import partial

from PySide6.QtCore import QEvent, QMimeData, QObject, QPoint, Qt, Signal
from PySide6.QtGui import (
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QKeyEvent,
    QKeySequence,
    QTextCharFormat,
    QTextCursor,
    QTextOption,
)
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QPlainTextEdit,
    QScrollBar,
    QTextEdit,
    QWidget,
)

from lmdesk.app.preview import Preview
from lmdesk.gui.background.latest_request import LatestRequest
from lmdesk.gui.preview.missing_fonts import showable
from lmdesk.gui.preview.scroll_bar import HitScrollBar
from lmdesk.gui.state.passage import Passage, passage_around, passage_at_hit
from lmdesk.gui.state.text_shape import is_right_to_left, needs_fixed_width
from lmdesk.gui.widgets.colours import TermColours, faded
from lmdesk.gui.widgets.text import named

_STEPS = 1_000_000
# The next passage is fetched when the view comes this near to an end of the present one.
_MARGIN_BYTES = 4000
_MOST_HIGHLIGHTS_DRAWN = 1000
_TAB_SPACES = 8
_LONGEST_WORD = 5000
# Fixed-width letters are wide, and fewer lines of code should wrap.
_FIXED_SCALE = 0.85
_Action = QScrollBar.SliderAction
_RELAYED = (
    *(_Action.SliderSingleStepAdd, _Action.SliderSingleStepSub),
    *(_Action.SliderPageStepAdd, _Action.SliderPageStepSub),
)


class _PassageEdit(QPlainTextEdit):
    """What is copied from it is the real text, even where boxes stand in for its letters."""

    _text = ""

    def show_text(self, text: str) -> None:
        self._text = text
        # Looking for a space to break an endless word at takes Qt quadratic time.
        is_endless = max(map(len, text.split()), default=0) > _LONGEST_WORD
        modes = QTextOption.WrapMode
        self.clear()
        self.setWordWrapMode(
            modes.WrapAnywhere if is_endless else modes.WrapAtWordBoundaryOrAnywhere
        )
        self.setPlainText(showable(text))

    def createMimeDataFromSelection(self) -> QMimeData:
        cursor, data = self.textCursor(), QMimeData()
        units = self._text.encode("utf-16-le")[
            2 * cursor.selectionStart() : 2 * cursor.selectionEnd()
        ]
        data.setText(units.decode("utf-16-le", "ignore"))
        return data


class TextView(QWidget):
    place_changed = Signal(str)

    def __init__(self, request: LatestRequest) -> None:
        super().__init__()
        self._request = request
        self._preview: Preview | None = None
        self._passage: Passage | None = None
        self._hit: int | None = None
        self._is_jumping = False
        self._colours = TermColours()
        self.text = named(_PassageEdit(readOnly=True, tabChangesFocus=True), "Preview")
        self.text.setUndoRedoEnabled(False)
        self.text.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.text.installEventFilter(self)
        self.bar = HitScrollBar()
        self.bar.installEventFilter(self)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.text)
        layout.addWidget(self.bar)
        # Highlighting lays text out, which can scroll it; Qt crashes if it is done again then.
        self.text.verticalScrollBar().valueChanged.connect(
            self.refresh, Qt.ConnectionType.QueuedConnection
        )
        self.bar.actionTriggered.connect(self._on_bar_used)

    def show_document(
        self, preview: Preview | None, passage: Passage | None, hit: int | None
    ) -> None:
        self._request.forget()
        self._preview, self._hit = preview, hit
        if preview is not None:
            self._colours = TermColours(preview.terms, preview.added_terms)
        self.bar.show_hits(preview.hit_map if preview else (), self._colours)
        self._passage = None
        self._choose_font(bool(preview and passage and needs_fixed_width(preview.id, passage.text)))
        self._align(passage is not None and is_right_to_left(passage.text))
        self._hold(passage)
        if hit is None:
            self.refresh()
        else:
            self.go_to_hit(hit)

    def go_to_hit(self, hit: int) -> None:
        if self._preview is None or self._passage is None:
            return
        self._hit = hit
        if hit in self._passage.hits:
            self._request.forget()
            self._show_hit()
        else:
            self._is_jumping = True
            self._request.ask(partial(passage_at_hit, self._preview, hit), self._arrive_at_hit)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel and watched is self.bar:
            QApplication.sendEvent(self.text.verticalScrollBar(), event)
            return True
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            keys = QKeySequence.StandardKey
            for key, fraction in ((keys.MoveToStartOfDocument, 0), (keys.MoveToEndOfDocument, 1)):
                if event.matches(key):
                    self._go_to(fraction)
                    return True
        return False

    def resizeEvent(self, event: object) -> None:
        self.refresh()

    def _choose_font(self, is_fixed: bool) -> None:
        font = self.font()
        if is_fixed:
            font.setFamilies(
                QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).families()
            )
            font.setStyleHint(QFont.StyleHint.Monospace)
            font.setPointSizeF(_FIXED_SCALE * self.fontInfo().pointSizeF())
        if font != self.text.font():
            self.text.clear()
            self.text.setFont(font)
            self.text.setTabStopDistance(_TAB_SPACES * QFontMetricsF(font).horizontalAdvance(" "))

    def _align(self, to_the_right: bool) -> None:
        option = self.text.document().defaultTextOption()
        side = Qt.AlignmentFlag.AlignRight if to_the_right else Qt.AlignmentFlag.AlignLeft
        if option.alignment() != side:
            option.setAlignment(side)
            self.text.document().setDefaultTextOption(option)

    def _hold(self, passage: Passage | None) -> None:
        self._passage, self._is_jumping = None, False
        self.text.setExtraSelections([])
        self.text.show_text(passage.text if passage else "")
        self._passage = passage

    def _arrive_at_hit(self, passage: Passage) -> None:
        self._hold(passage)
        self._show_hit()

    def _show_hit(self) -> None:
        passage, self._is_jumping = self._passage, False
        if passage is not None and self._hit in passage.hits:
            self.text.setTextCursor(
                self._cursor(passage.highlights[passage.hits[self._hit][0]].start)
            )
            self.text.centerCursor()
        self.refresh()

    def _on_bar_used(self, action: int) -> None:
        if _Action(action) in _RELAYED:
            self.text.verticalScrollBar().triggerAction(_Action(action))
            self.refresh()
        else:
            self._go_to(
                self.bar.sliderPosition() / _STEPS
                if self.bar.sliderPosition() < self.bar.maximum()
                else 1
            )

    def _go_to(self, fraction: float) -> None:
        preview, passage = self._preview, self._passage
        if preview is None or passage is None:
            return
        offset = fraction * preview.offsets[-1]
        if passage.anchors[0].offset <= offset <= passage.anchors[-1].offset:
            self._request.forget()
            self._scroll_to(offset)
        else:
            self._is_jumping = True
            fetch = partial(passage_around, preview, preview.block_at(offset))
            self._request.ask(fetch, partial(self._arrive, offset))

    def _arrive(self, offset: float | None, passage: Passage) -> None:
        """Without an offset, the view stays where it has got to meanwhile."""
        if offset is None and self._passage is not None:
            offset = self._passage.offset_at(self._visible()[0])
        self._hold(passage)
        self._scroll_to(offset or 0)

    def _scroll_to(self, offset: float) -> None:
        assert self._passage is not None
        self._is_jumping = False
        cursor = self._cursor(self._passage.position_at(offset))
        block, inner = cursor.block(), self.text.verticalScrollBar()
        # This lays the block out, without which it counts as one line.
        self.text.document().documentLayout().blockBoundingRect(block)
        line = block.layout().lineForTextPosition(cursor.positionInBlock())
        inner.setValue(block.firstLineNumber() + max(0, line.lineNumber()))
        self.refresh()

    def refresh(self) -> None:
        preview, passage = self._preview, self._passage
        if preview is None or passage is None:
            self.bar.setMaximum(0)
            self.place_changed.emit("")
            return
        first, last = self._visible()
        self._draw_highlights(passage, first, last)
        hit = (
            passage.highlights[passage.hits[self._hit][0]].start
            if self._hit in passage.hits
            else -1
        )
        self.place_changed.emit(passage.place_at(hit if first <= hit <= last else first))
        if self._is_jumping:
            return
        top, bottom, size = passage.offset_at(first), passage.offset_at(last), preview.offsets[-1]
        if not self.bar.isSliderDown():
            shown = round(_STEPS * (bottom - top) / max(1, size))
            inner = self.text.verticalScrollBar()
            is_whole = len(passage.anchors) > len(preview) and inner.maximum() == 0
            self.bar.setRange(0, 0 if is_whole else _STEPS - shown)
            self.bar.setPageStep(max(1, shown))
            self.bar.setSingleStep(max(1, shown // 20))
            self.bar.setValue(round(_STEPS * top / max(1, size)))
        start, end = passage.anchors[0].offset, passage.anchors[-1].offset
        needs_more = (start > 0 and top - start < _MARGIN_BYTES) or (
            end < size and end - bottom < _MARGIN_BYTES
        )
        middle = preview.block_at(top)
        if needs_more and middle != passage.middle and not self._request.is_busy:
            self._request.ask(partial(passage_around, preview, middle), partial(self._arrive, None))

    def _visible(self) -> tuple[int, int]:
        room = self.text.viewport().rect()
        margin = round(self.text.document().documentMargin()) + 1
        # A right-to-left line begins on the right, and a mixed one may begin anywhere.
        top, bottom = (self._line_at(y) for y in (margin, room.bottom()))
        return top.start, bottom.stop

    def _line_at(self, y: int) -> range:
        cursor = self.text.cursorForPosition(QPoint(self.text.viewport().width() // 2, y))
        block = cursor.block()
        line = block.layout().lineForTextPosition(cursor.positionInBlock())
        if not line.isValid():
            return range(cursor.position(), cursor.position())
        start = block.position() + line.textStart()
        return range(start, start + line.textLength())

    def _draw_highlights(self, passage: Passage, first: int, last: int) -> None:
        """This costs the window's own thread, so only what can be seen is highlighted."""
        start, stop = (
            bisect_left(passage.highlights, at, key=lambda one: one.end) for at in (first, last)
        )
        current = passage.hits.get(-1 if self._hit is None else self._hit, range(0))
        selections = []
        for at in range(
            start, min(stop + 1, start + _MOST_HIGHLIGHTS_DRAWN, len(passage.highlights))
        ):
            one = passage.highlights[at]
            style = self._colours.format(one.term, is_current=at in current)
            # A selection cannot be bold, so the second cue is a line.
            style.setFontUnderline(one.term not in self._colours.added)
            selections.append(self._selection(one.start, one.end, style))
        for heading in passage.headings:
            if first <= heading.stop and heading.start <= last:
                style = QTextCharFormat()
                style.setBackground(faded(self.palette(), 0.12))
                selections.append(self._selection(heading.start, heading.stop, style))
        self.text.setExtraSelections(selections)

    def _selection(self, start: int, end: int, style: QTextCharFormat) -> QTextEdit.ExtraSelection:
        cursor = self._cursor(start)
        cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
        selection = QTextEdit.ExtraSelection()
        selection.cursor, selection.format = cursor, style
        return selection

    def _cursor(self, position: int) -> QTextCursor:
        cursor = QTextCursor(self.text.document())
        cursor.setPosition(min(position, self.text.document().characterCount() - 1))
        return cursor
