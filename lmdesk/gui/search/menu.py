"""The Search tab's menu, with its shortcuts."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence

from lmdesk.gui.widgets.actions import new_action, new_switch, separator

if TYPE_CHECKING:
    from lmdesk.gui.search.tab import SearchTab


def search_menu(tab: "SearchTab", folds: bool) -> list[QAction]:
    keys = QKeySequence.StandardKey
    return [
        *tab.hit_actions.all,
        separator(tab),
        *tab.suggestions.menu_actions(),
        separator(tab),
        *(menu.menuAction() for menu in tab.refinements.menus.values()),
        new_action(tab, "C&lear the filters", tab.refinements.clear_filters),
        new_switch(tab, "Fold &identical files", folds, tab.set_folding),
        tab.export.menuAction(),
        separator(tab),
        new_action(tab, "&Why not this file?", tab.choose_any_file, "Ctrl+Y"),
        new_action(
            tab,
            "&Copy the explanation",
            lambda: tab.details.explanation.copy_button.click(),
            "Ctrl+Shift+C",
        ),
        new_action(
            tab,
            "Next &hit in the preview",
            lambda: tab.details.preview.step(1),
            keys.FindNext,
        ),
        new_action(
            tab,
            "Pre&vious hit in the preview",
            lambda: tab.details.preview.step(-1),
            keys.FindPrevious,
        ),
        new_action(tab, "PDF as p&ages or as text", lambda: tab.details.preview.as_text.toggle()),
        new_action(
            tab,
            "&Enlarge the preview, or shrink it",
            lambda: tab.details.preview.enlarge.toggle(),
            "Ctrl+Shift+P",
        ),
    ]
