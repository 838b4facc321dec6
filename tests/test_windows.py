"""What only Windows can show: its pipes, paths, open files, launchers and registry."""

import ctypes
import json
import os
import string
import subprocess
import sys
import uuid
from pathlib import Path

import pytest

import lmdesk
from lmdesk.app import opening
from lmdesk.gui import desktop
from lmdesk.gui.state import login_item
from lmdesk.locations import long_path
from tests.folders import WARS, files_holding, ids, write_files
from tests.readers.builders import zipped

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows")


def test_piped_output_is_utf_8(indexed, folder, monkeypatch):
    indexed({"Отчёт.txt": "war and peace"})
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    command = [sys.executable, "-m", "lmdesk", "search", folder, "war", "--model", "mle"]
    assert "−1.099  Отчёт.txt" in subprocess.check_output(command).decode()


def test_forgetting_after_a_search_leaves_nothing(indexed, home):
    index = indexed(WARS)
    index.search("plague", "lsi")
    index.forget()
    assert files_holding(home, b"plague") == []
    assert list(home.glob("indexes/*")) == []


def test_forgetting_blanks_what_another_has_mapped(indexed, folder, home):
    results = indexed(WARS).search("plague", "lsi")
    with lmdesk.Index(folder) as other:
        other.forget()
    assert results.hits and files_holding(home, b"plague") == []


def test_a_file_past_260_characters_is_read(indexed, folder):
    name = "a rather long name for a folder/" * 10 + "deep.txt"
    write_files(Path(long_path(folder)), {name: "an abyssal fish"})
    (hit,) = indexed({}).search("abyssal").hits
    assert (hit.id, hit.snippet) == (name, "an abyssal fish")


def test_a_data_directory_on_a_missing_drive_is_named(folder, monkeypatch):
    drive = next(one for one in string.ascii_uppercase[3:] if not os.path.exists(f"{one}:\\"))
    monkeypatch.setenv("LMDESK_HOME", f"{drive}:\\data")
    with pytest.raises(lmdesk.StoreError, match="LMDESK_HOME"), lmdesk.Index(folder) as index:
        index.update()


def test_a_folder_typed_in_another_case_has_the_same_index(indexed, folder):
    indexed(WARS)
    with lmdesk.Index(str(folder).swapcase()) as index:
        assert ids(index.search("plague")) == ["plague.txt"]


def test_a_quote_that_a_backslash_kept_is_explained(folder):
    with pytest.raises(lmdesk.SourceError, match="before the closing quote"):
        lmdesk.Index(f'{folder}"')


def test_a_private_copy_of_a_download_is_marked_as_one(indexed, folder):
    write_files(folder, {"a.zip": zipped({"plan.txt": "a pier"})})
    mark = b"[ZoneTransfer]\r\nZoneId=3\r\n"
    Path(f"{folder}/a.zip:Zone.Identifier").write_bytes(mark)
    workspace = indexed({}).workspace
    location = opening.locate(workspace, "a.zip#plan.txt")
    copy = opening.private_copy(workspace, location, lambda *_: None)
    assert Path(f"{copy}:Zone.Identifier").read_bytes() == mark


def test_the_entry_for_login_is_written_to_the_registry(monkeypatch):
    import winreg

    monkeypatch.setattr(login_item, "_RUN_KEY", key := f"Software\\lmdesk-test-{uuid.uuid4()}")
    login_item.set_starts_at_login(True)
    try:
        assert login_item.starts_at_login()
        login_item.set_starts_at_login(False)
        assert not login_item.starts_at_login()
    finally:
        winreg.DeleteKey(winreg.HKEY_CURRENT_USER, key)


def test_a_viewer_inherits_nothing_of_the_bundle(tmp_path, monkeypatch):
    def library_folder():
        ctypes.windll.kernel32.GetDllDirectoryW(999, name := ctypes.create_unicode_buffer(999))
        return name.value

    def startfile(path):
        seen.append(json.dumps([library_folder(), dict(os.environ)]))

    seen, bundle = [], tmp_path / "the-bundle"
    write_files(tmp_path, {"a.txt": "", "the-bundle/Qt6Core.dll": ""})
    monkeypatch.setattr(sys, "_MEIPASS", str(bundle), raising=False)
    monkeypatch.setenv("QT_PLUGIN_PATH", str(bundle / "plugins"))
    monkeypatch.setenv("PATH", str(bundle), prepend=os.pathsep)
    monkeypatch.setattr(os, "startfile", startfile)
    ctypes.windll.kernel32.SetDllDirectoryW(str(bundle))
    try:
        desktop.open_file(tmp_path / "a.txt")
        assert bundle.name not in seen[0]
        assert (library_folder(), os.environ["QT_PLUGIN_PATH"]) == (
            str(bundle),
            str(bundle / "plugins"),
        )
    finally:
        ctypes.windll.kernel32.SetDllDirectoryW(None)
