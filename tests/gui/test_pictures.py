"""Pictures, videos and recordings are found by name, and nothing is wrong with them."""

from tests.folders import MEDIA, write_files


def test_pictures_are_counted_and_only_real_misses_are_listed(user):
    user.open(MEDIA | {"a.txt": "a pier", "empty.jpg": b""})
    bar = user.window.status_bar
    assert bar.summary.text() == "1 document and 3 media files · up to date"
    assert bar.skipped.text() == "1 skipped"
    tab = user.window.tabs.go_to("Folder")
    user.wait(lambda: tab.types.rows)
    assert tab.types.rows == [(".jpg, by name", "2"), (".txt", "1"), (".mp4, by name", "1")]
    assert [row[:2] for row in tab.skipped.table.rows] == [("empty.jpg", "empty")]


def test_a_folder_of_pictures_alone_has_no_zeros(user):
    user.open({name: MEDIA[name] for name in ("beach.jpg", "old/PIER.JPG")})
    assert user.window.status_bar.summary.text() == "2 pictures · up to date"
    assert not user.window.status_bar.skipped.isVisible()
    assert user.search.invitation.title.text() == "Type to search 2 pictures"
    user.type("zebra")
    assert "skipped" not in user.search.placeholder.advice.text()
    tab = user.window.tabs.go_to("Folder")
    user.wait(tab.summary.text)
    assert tab.summary.text().startswith("2 pictures · index")
    notice = user.window.tabs.go_to("Classify").page.notice
    user.wait(lambda: notice.title.text() == "Nothing to label")
    assert "has none" in notice.advice.text()


def test_saving_a_document_has_no_picture_counted_again(user, folder):
    user.open(MEDIA | {"a.txt": "a pier"})
    indexing = user.session.indexing
    before = indexing.contents[folder].media
    write_files(folder, {"b.txt": "a quay"})
    user.wait(lambda: indexing.total.documents == 2)
    assert indexing.contents[folder].media is before
    write_files(folder, {"new.jpg": MEDIA["beach.jpg"]})
    user.wait(lambda: indexing.total.media["jpg"] == 3)
