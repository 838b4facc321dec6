"""Chooses from the window's menus as a user does."""


def entries(menu):
    menu.aboutToShow.emit()
    return {action.text().replace("&", ""): action for action in menu.actions() if action.text()}


def choose(user, menu, *labels):
    """Each label but the last names a submenu. An entry's count is no part of its label."""
    for label in labels:
        action = next(one for text, one in entries(menu).items() if text.split("\t")[0] == label)
        assert action.isEnabled()
        menu = action.menu()
    action.trigger()
    user.settle()
