"""What the installers are made from, judged by each format's own tools."""

import shutil
import subprocess
import sys

import pytest
from PySide6.QtGui import QImageReader

from bootstrap.shell import CHECKOUT
from installers import icons, product, windows


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def run(*command):
    return subprocess.run(command, capture_output=True, text=True)


@needs("makensis")
def test_the_windows_installer_compiles_without_warnings(tmp_path):
    frozen = tmp_path / "frozen program"
    (frozen / "_internal").mkdir(parents=True)
    for name in ("lmdesk.exe", "lmdeskw.exe", "_internal/python3.dll"):
        (frozen / name).write_text(name)
    installer = windows.build_installer(frozen, tmp_path).read_bytes()
    assert installer.startswith(b"MZ")
    assert b"NullsoftInst" in installer


@needs("desktop-file-validate")
def test_the_desktop_entry_is_valid():
    done = run("desktop-file-validate", product.RESOURCES / "linux/lmdesk.desktop")
    assert (done.returncode, done.stdout) == (0, "")


@needs("appstreamcli")
def test_the_appstream_data_has_no_errors():
    report = run("appstreamcli", "validate", "--no-net", "--no-color", product.METAINFO).stdout
    problems = [line for line in report.splitlines() if line.startswith(("E:", "W:"))]
    assert "Validation" in report
    # The project has no home page to name.
    assert [line for line in problems if "url-homepage-missing" not in line] == []


@needs("shellcheck")
def test_the_shell_scripts_are_clean():
    done = run("shellcheck", CHECKOUT / ".ci/run", *(product.PACKAGING / "linux").glob("*.sh"))
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    ("system", "sizes"),
    [("win32", list(icons.SIZES)), ("darwin", [32, 64, 128, 256, 512, 1024])],
)
def test_qt_reads_every_size_of_the_native_icon(qapp, tmp_path, monkeypatch, system, sizes):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        reader = QImageReader(icons.write_native(tmp_path))
    images = [reader.read() for at in range(reader.imageCount()) if reader.jumpToImage(at)]
    assert sorted(image.width() for image in images) == sizes
    assert all(image.pixelColor(image.rect().center()).alpha() for image in images)
