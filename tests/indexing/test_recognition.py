"""Scans in an index. These run real workers, and the real engine on small pictures."""

import shutil
import threading

import pytest

import lmdesk
from lmdesk.app import indexing
from lmdesk.indexing.workers.page_renderer import PageRenderer
from lmdesk.readers.ocr.scans import WAITING
from tests.folders import ids, write_files
from tests.indexing.test_watching import watching  # noqa: F401
from tests.readers.builders import eml, zipped
from tests.readers.pdf_builders import line, picture, saved, scan

# Python runs this as each worker starts. A page's height says what the engine does on it.
SPY = """
import os, time
from lmdesk.indexing.recognition import job

engine = job._engine

class Spy:
    def __init__(self, languages):
        self.languages = languages

    def recognise(self, picture):
        with open(os.environ["PAGE_LOG"], "a") as log:
            print(getattr(os, "nice", lambda _: 19)(0), file=log)
        if picture.getpixel((1, 1)) < 50:
            os._exit(139)
        while os.path.exists(os.environ["PAGE_LOG"] + ".hold"):
            time.sleep(0.02)
        return engine(self.languages).recognise(picture)

job._engine = Spy
"""


class PageLog:
    def __init__(self, path):
        self._path, self.hold = path, path.with_suffix(".hold")
        path.touch()

    def take(self):
        """The priority of each page that was recognised since the last call."""
        lines = self._path.read_text().split()
        self._path.write_text("")
        return list(map(int, lines))


@pytest.fixture
def pages(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(SPY)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PAGE_LOG", str(tmp_path / "pages"))
    return PageLog(tmp_path / "pages")


def page(word):
    return picture(f"Invoice for the {word} of the house", (560, 80))


def stored_bytes(home):
    return b"".join(path.read_bytes() for path in home.rglob("*") if path.is_file())


def test_no_page_is_recognised_twice(indexed, folder, pages, tmp_path):
    bill = scan(page("boiler"), line("Typed words", 10), page("chimney"))
    files = {
        "a.pdf": bill,
        "copy.zip": zipped({"b.pdf": bill}),
        "c.eml": eml("See", "Bill", {"c.pdf": bill}),
    }
    write_files(folder, files)
    index = indexed({}, ocr="none")
    assert ids(index.search("boiler")) == [] and pages.take() == []

    index = indexed({}, ocr="scans")
    hits = {hit.id: hit.place for hit in index.search("chimney").hits}
    assert hits == {"a.pdf": "Page 3", "copy.zip#b.pdf": "Page 3", "c.eml": "Attachment c.pdf"}
    assert pages.take() == [19, 19] and not index.status().skipped

    (folder / "a.pdf").rename(folder / "moved.pdf")
    index.update(rebuild=True)
    assert "moved.pdf" in ids(index.search("boiler"))
    other = shutil.copytree(folder, tmp_path / "elsewhere")
    with lmdesk.Index(other) as elsewhere:
        assert elsewhere.update().added == 3 and len(ids(elsewhere.search("boiler"))) == 3
    assert pages.take() == []

    write_files(folder, {"moved.pdf": scan(page("boiler"), page("garden"))})
    report = index.update()
    assert (report.added, report.updated, report.removed) == (0, 1, 0)
    assert ids(index.search("garden")) == ["moved.pdf"] and len(pages.take()) == 1


def test_pictures_on_request_with_boxes_until_purged_or_forgotten(indexed, folder, home):
    files = {"a.png": saved("PNG", page("boiler")), "private.tif": saved("TIFF", page("garden"))}
    index = indexed(files, ocr="all")
    assert ids(index.search("boiler")) == ["a.png"]
    renderer = PageRenderer()

    def boxes(name, word):
        return len(renderer.render(str(folder.parent / name), 0, 300, [word]).boxes)

    write_files(folder.parent, files)
    try:
        assert (boxes("a.png", "boiler"), boxes("private.tif", "garden")) == (1, 1)
        (folder / "private.tif").unlink()
        indexing.update(index.workspace, None, purge=True)
        assert (boxes("a.png", "boiler"), boxes("private.tif", "garden")) == (1, 0)
        assert b"private" not in stored_bytes(home)
        index.forget()
        assert boxes("a.png", "boiler") == 0
    finally:
        renderer.close()


def test_a_page_that_crashes_the_engine_costs_only_itself(indexed, pages):
    fatal = page("cellar")
    fatal.paste(0, (0, 0, 9, 9))
    index = indexed({"a.pdf": scan(fatal, page("boiler"))})
    assert ids(index.search("boiler")) == ["a.pdf"] and len(pages.take()) == 2
    ((reason, detail),) = [(one.reason, one.detail) for one in index.update().skipped]
    assert (reason, detail[:7], pages.take()) == ("crashed", "Page 1:", [])
    index.update(retry=True)
    assert len(pages.take()) == 1


def test_a_stopped_update_has_the_other_files_and_the_next_goes_on(folder, pages, monkeypatch):
    write_files(folder, {"a.txt": "boiler", "b.pdf": scan(page("boiler"))})
    cancel = threading.Event()
    with lmdesk.Index(folder) as index:
        report = index.update(
            progress=lambda now: "Recognising" in now.activity and cancel.set(), cancel=cancel
        )
        assert report.cancelled and [one.reason for one in report.skipped] == [WAITING]
        assert ids(index.search("boiler")) == ["a.txt"]
        # A search does not wait for scans that were there before.
        assert indexing.catch_up(index._workspace, None).skipped == report.skipped
        (index.status().store / "recognised.sqlite").write_bytes(b"damaged" * 999)
        report = index.update()
        assert (report.added, report.skipped, report.cancelled) == (1, (), False)


def test_a_saved_file_is_found_while_a_scan_is_being_recognised(watching, folder, pages):  # noqa: F811
    seen = watching({"a.txt": "first"})
    started = threading.Event()
    seen.watcher.recognition.report = lambda news: started.set()
    pages.hold.touch()
    write_files(folder, {"scan.pdf": scan(page("boiler"))})
    assert started.wait(30)
    write_files(folder, {"b.txt": "boiler"})
    seen.until_found("boiler", ["b.txt"])
    pages.hold.unlink()
    seen.until_found("boiler", ["b.txt", "scan.pdf"])


@pytest.mark.parametrize("options", [{"ocr": "some"}, {"ocr_languages": ["klingon"]}])
def test_a_wrong_option_is_refused_at_once(options, folder):
    with pytest.raises(lmdesk.UsageError, match="choose from"):
        lmdesk.Index(folder, **options)
