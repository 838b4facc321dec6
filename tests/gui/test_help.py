import re
import tomllib
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QUrl

from lmdesk.gui.help.page_browser import PageBrowser
from lmdesk.gui.state import manual
from tests.gui.menus import choose

CHECKOUT = Path(__file__).parents[2]


def open_help(user, label):
    choose(user, user.window.menus.help, label)
    return user.window.menus.manual_actions.manual


def top_line(browser):
    return browser.textCursor().block().text()


def test_the_manual_the_tour_and_the_keys_open_with_no_folder(user):
    window = open_help(user, "Manual")
    assert window.isVisible()
    assert top_line(window.browser) == "Finding your files"
    open_help(user, "What is new")
    assert top_line(window.browser).startswith("What is new")
    open_help(user, "Keys")
    assert top_line(window.browser) == "Keys"
    assert 0 <= window.browser.cursorRect().top() < window.browser.height() / 2
    open_help(user, "A five-minute tour")
    document = window.browser.document()
    picture = document.resource(document.ResourceType.ImageResource, QUrl("images/compare.png"))
    assert not picture.isNull()
    assert window.browser.horizontalScrollBar().maximum() == 0


def test_links_are_followed_and_words_are_found(user, qtbot):
    window = open_help(user, "Manual")
    window.browser.anchorClicked.emit(QUrl("install.md#your-data"))
    assert top_line(window.browser) == "Your data"
    window.back.click()
    assert window.page == "finding.md"
    window.find_box.setText("max_user_watches")
    qtbot.keyClick(window.find_box, Qt.Key_Return)
    assert window.browser.textCursor().selectedText() == "max_user_watches"


def test_every_link_of_the_manual_leads_somewhere_in_it():
    pages = manual.manual_pages()
    anchors = {
        name: {"", *map(manual.anchor_of, re.findall(r"^#+ (.*)", page, re.MULTILINE))}
        for name, page in pages.items()
    }
    broken = [
        f"{name}: {target}#{anchor}"
        for name, page in pages.items()
        for target, anchor in re.findall(r"\]\((?!http)([\w./-]*)#?([\w-]*)\)", page)
        if anchor not in anchors.get(target or name, ())
        and not (target.startswith("images/") and (manual.manual_folder() / target).is_file())
    ]
    assert broken == []


def test_the_readme_links_every_page_and_nothing_that_is_missing():
    pages = manual.manual_pages()
    readme = (CHECKOUT / "README.md").read_text(encoding="utf-8")
    links = re.findall(r"\]\(docs/([\w-]+\.md)#?([\w-]*)\)", readme)
    assert {name for name, _ in links} == set(pages)
    for name, anchor in links:
        headings = re.findall(r"^#+ (.*)", pages[name], re.MULTILINE)
        assert anchor in {"", *map(manual.anchor_of, headings)}


def test_the_wheel_puts_the_manual_where_it_is_looked_for(tmp_path, monkeypatch):
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))
    included = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    (tmp_path / included["docs"]).mkdir(parents=True)
    monkeypatch.setattr(manual, "resource", lambda name: tmp_path / included["resources"] / name)
    assert manual.manual_folder() == tmp_path / included["docs"]


@pytest.mark.parametrize("before", ["```sh\nls\n```", "    ls", "> Quoted", "| a |\n| - |\n| b |"])
@pytest.mark.parametrize("first", ["Kind", ""])
def test_a_table_has_the_same_header_whatever_it_follows(qtbot, before, first):
    qtbot.addWidget(browser := PageBrowser())

    def header(above):
        browser.show_page(f"{above}\n\n| {first} | `Size` of it |\n| - | - |\n| a | b |", "")
        table = browser.document().rootFrame().childFrames()[-1]
        blocks = [table.cellAt(0, column).firstCursorPosition().block() for column in (0, 1)]
        return [
            (
                one.text(),
                one.blockFormat().topMargin(),
                [run.format.font() for run in one.textFormats()],
            )
            for one in blocks
        ]

    assert header(before) == header("A sentence.")


def test_a_long_line_of_code_is_not_cut_off(qtbot):
    qtbot.addWidget(browser := PageBrowser())
    browser.show()
    browser.show_page(f"```sh\nlmdesk search {'far and wide ' * 20}\n```", "")
    assert browser.document().size().width() <= browser.viewport().width()
