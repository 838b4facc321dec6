"""No figure is cut off in the smallest window that is catered for."""

import pytest


@pytest.fixture
def user(user):
    user.window.resize(1024, 640)
    user.window.welcome.sample.click()
    user.settle()
    return user


def test_the_sure_column_holds_its_widest_figure(user):
    tab = user.window.tabs.go_to("Classify")
    user.settle()
    index = user.index
    labels = {id_: id_.split("/")[0] for id_ in index.ids()[::2]}
    user.wait(lambda: tab.labeller.set_labels(labels))
    user.wait(lambda: tab.labeller.labelling.classifier)
    files = tab.page.files
    assert "> 99 %" in [files.model().index(row, 2).data() for row in range(15)]
    assert files.columnWidth(2) >= files.sizeHintForColumn(2)


def test_the_terms_give_way_to_the_last_column(user):
    tab = user.window.tabs.go_to("Compare")
    tab.show_models(["dirichlet", "jm", "skipgram"])
    user.type("photosynthesis chlorophyll carbon dioxide")
    table = tab.document.table
    assert table.horizontalHeader().length() <= table.viewport().width()


def test_the_chart_gives_way_to_the_counts(user):
    tab = user.window.tabs.go_to("Language")
    tab.pages.setCurrentWidget(tab.counts)
    user.wait(lambda: tab.counts.table)
    user.wait(lambda: tab.counts.view.horizontalScrollBar().maximum() == 0)
    assert user.window.width() == 1024


def test_the_language_is_named_in_plain_words_and_apply_is_in_sight(user):
    options = user.window.tabs.go_to("Folder").options
    user.settle()
    assert options.stem.currentText() == "Each file in its own language"
    user.wait(lambda: options.apply.visibleRegion().boundingRect() == options.apply.rect())


def test_several_kinds_of_progress_do_not_widen_the_window(user, qtbot):
    bar = user.window.status_bar
    for strip in (bar.indexing, bar.recognition):
        strip.show_progress("Downloads: Reading 3,616 of 8,867 files, about 4 min left", 0.4)
    qtbot.wait(10)
    assert user.window.width() == 1024


def test_the_score_is_in_sight_under_a_query_of_several_words(user):
    user.window.resize(1200, 760)
    user.open({"a.txt": "my home insurance claim form", "b.txt": "a form"})
    user.type("home insurance claim form")
    table = user.search.details.explanation.table
    user.wait(lambda: table.visibleRegion().boundingRect() == table.rect())
