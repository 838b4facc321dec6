"""Chooses from the window's menus and answers its questions, as a user does."""

from PySide6.QtWidgets import QMessageBox


def entries(menu):
    menu.aboutToShow.emit()
    return {action.text().replace("&", ""): action for action in menu.actions() if action.text()}


def answer(user, label):
    """Press this button of the question that is open. Gives the question."""
    (box,) = (one for one in user.window.findChildren(QMessageBox) if one.isVisible())
    question = box.text()
    next(one for one in box.buttons() if one.text().replace("&", "") == label).click()
    user.settle()
    return question


def choose(user, menu, *labels):
    """Each label but the last names a submenu. An entry's count is no part of its label."""
    for label in labels:
        action = next(one for text, one in entries(menu).items() if text.split("\t")[0] == label)
        assert action.isEnabled()
        menu = action.menu()
    action.trigger()
    user.settle()
