"""Narrows the hits by type, date and folder, with counts, and sorts them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import islice

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QSizePolicy, QWidget

from lmdesk.app.browse import Facets, HitPage, Order, Refinement
from lmdesk.display import file_type
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.text import bold, elided, em, named, without_mnemonic

# Each order as it usually runs, and reversed.
_ORDERS = {
    "score": ("Best first", "Worst first"),
    "date": ("Newest first", "Oldest first"),
    "name": ("By name", "Z to A"),
    "folder": ("By folder", "Z to A"),
    "size": ("Largest first", "Smallest first"),
}
_MOST_CHOICES = 25


class RefinementBar(QWidget):
    """The filters and the order of the hits.

    Its menus serve the menu bar too. They are filled only as they open.
    """

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._is_recent = False
        self.refinement = Refinement()
        self._count: Callable[[], Facets] = lambda: Facets({}, {}, {})
        self.menus: dict[str, QMenu] = {}
        self.buttons: dict[str, QPushButton] = {}
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(em(self, 0.2))
        titles = {"extension": "&Type", "period": "&Date", "folder": "Su&bfolder", "order": "&Sort"}
        for key, title in titles.items():
            self.menus[key] = menu = QMenu(title, self)
            menu.aboutToShow.connect(lambda key=key: self._fill(key))
            self.buttons[key] = button = named(QPushButton(), title.replace("&", ""))
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            button.setMenu(menu)
            layout.addWidget(button, 1)
        self._label_buttons()

    def show_page(self, page: HitPage) -> None:
        self._count, self._is_recent = page.facets, page.is_recent
        self._label_buttons()

    def sort_by(self, order: Order) -> None:
        """The same order again turns it round."""
        self.choose(
            order=order, is_reversed=order == self._order and not self.refinement.is_reversed
        )

    def choose(self, **values: object) -> None:
        if "order" in values:
            values.setdefault("is_reversed", False)
        self.refinement = replace(self.refinement, **values)  # type: ignore[arg-type]
        self._label_buttons()
        self.changed.emit()

    def clear_filters(self) -> None:
        self.choose(extension=None, period=None, folder="")

    def resizeEvent(self, event: object) -> None:
        self._label_buttons()

    @property
    def _order(self) -> Order:
        """The recent files have no scores."""
        return (
            "date"
            if self._is_recent and self.refinement.order == "score"
            else self.refinement.order
        )

    def _folder_name(self, folder: str) -> str:
        return self._session.short_path(folder) if folder else ""

    def _choices(self, key: str) -> Iterable[tuple[object, str, int | None]]:
        if key == "order":
            orders = [one for one in _ORDERS if one != "score" or not self._is_recent]
            return [(one, _ORDERS[one][0], None) for one in orders]
        facets, folder = self._count(), self.refinement.folder
        if key == "period":
            return [(None, "Any date", None), *((one, one, n) for one, n in facets.periods.items())]
        if key == "extension":
            kinds = ((one, file_type(one), n) for one, n in facets.extensions.items())
            return [(None, "Any type", None), *islice(kinds, _MOST_CHOICES)]
        name = self._folder_name
        above = [folder[: at + 1] for at, character in enumerate(folder) if character == "/"]
        workspace = self._session.workspace
        # What lies above a joined folder is not searched.
        roots = ["./", *(one.source.as_posix() for one in workspace.joined)] if workspace else []
        if len(roots) > 1:
            above = [one for one in above if one.startswith(tuple(roots))]
        below = (
            (one, name(one).removeprefix(name(folder)), n) for one, n in facets.folders.items()
        )
        indent = "    " if folder else ""
        return [
            ("", "Any folder", None),
            *((one, name(one), None) for one in above),
            *((one, indent + label, n) for one, label, n in islice(below, _MOST_CHOICES)),
        ]

    def _fill(self, key: str) -> None:
        menu = self.menus[key]
        menu.clear()
        for old in menu.findChildren(QActionGroup):
            old.deleteLater()
        group = QActionGroup(menu)
        for value, label, count in self._choices(key):
            text = without_mnemonic(elided(self, label, 24)) + (
                "" if count is None else f"\t{count:,}"
            )
            action = group.addAction(QAction(text, menu, checkable=True))
            action.setChecked(
                value == (self._order if key == "order" else getattr(self.refinement, key))
            )
            action.setEnabled(count != 0)
            action.triggered.connect(lambda _, value=value: self.choose(**{key: value}))
            menu.addAction(action)

    def _label_buttons(self) -> None:
        chosen = self.refinement
        labels = {
            "extension": "Any type" if chosen.extension is None else file_type(chosen.extension),
            "period": chosen.period or "Any date",
            "folder": self._folder_name(chosen.folder).rstrip("/").rpartition("/")[2]
            or "Any folder",
            "order": _ORDERS[self._order][chosen.is_reversed],
        }
        for key, button in self.buttons.items():
            is_set = getattr(chosen, key) != getattr(Refinement(), key)
            button.setFont(bold(self.font()) if is_set else self.font())
            room = self.width() / len(labels) / em(self) - 1.4
            button.setText(without_mnemonic(elided(button, labels[key], room)))
