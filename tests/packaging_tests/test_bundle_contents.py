import ast
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from bootstrap.shell import CHECKOUT, SetupError
from installers import contents, gpl, notices
from smoke.bundle import modules_used
from smoke.program import SmokeError, expect_refusal


@pytest.mark.parametrize(
    ("place", "stays"),
    [
        ("PySide6/Qt/plugins/platforms/libqxcb.so", True),
        ("PySide6/Qt/plugins/platforms/libqwayland.so", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        ("PySide6/Qt/plugins/tls/libqopensslbackend.so", False),
        ("PySide6/Qt/lib/libQt6Network.so.6", True),
        ("PySide6/Qt/lib/libQt6Quick.so.6", False),
        ("PySide6/Qt/translations/qt_de.qm", False),
        ("PySide6/plugins/platforms/qwindows.dll", True),
        ("PySide6/Qt6Widgets.dll", True),
        ("PySide6/Qt6Qml.dll", False),
        ("PySide6/opengl32sw.dll", False),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        ("PySide6/Qt/lib/QtGui.framework/Versions/A/QtGui", True),
        ("PySide6/Qt/lib/QtPdf.framework/Versions/A/QtPdf", False),
    ],
)
def test_unused_parts_of_qt_go_with_the_links_to_them(place, stays):
    file = (place, str(Path(sys.prefix, place)), "BINARY")
    link = ("link", place, "SYMLINK")
    assert contents.pruned([file], [link]) == (([file], [link]) if stays else ([], []))


def test_development_tools_are_left_out_and_dependencies_are_not():
    excluded = set(contents.excluded_modules())
    assert {"nltk", "sklearn", "tantivy", "ir_measures", "pytest"} <= excluded
    assert excluded.isdisjoint({"lmdesk", "numpy", "scipy", "PySide6", "shiboken6", "Stemmer"})


@pytest.mark.parametrize(
    ("licence", "refused"),
    [
        ("GPL-3.0-only", True),
        ("AGPL-3.0-or-later", True),
        ("License :: OSI Approved :: GNU General Public License v2 or later (GPLv2+)", True),
        ("LGPL-3.0-only OR GPL-3.0-only", False),
        ("BSD-3-Clause", False),
    ],
)
def test_only_the_gpl_is_refused(licence, refused):
    assert notices.is_gpl_only(licence) == refused


@pytest.mark.parametrize(
    "name", ["libjbig-2504a0c3.so.2.1", "libreadline.8.dylib", "jbig-0a5c.dll", "libgs.so.10"]
)
def test_a_library_under_the_gpl_stops_the_build(name, tmp_path):
    (tmp_path / "a.libs").mkdir()
    for harmless in ("libgssapi_krb5.so.2", "libtiff-76fbcf36.so.5.3.0", "readline.txt"):
        (tmp_path / "a.libs" / harmless).touch()
    gpl.refuse_gpl_libraries(tmp_path)
    (tmp_path / "a.libs" / name).touch()
    with pytest.raises(SetupError, match="under the GPL"):
        gpl.refuse_gpl_libraries(tmp_path)


@pytest.mark.skipif(not shutil.which("patchelf"), reason="It needs Linux with patchelf.")
def test_tesseract_loads_without_libjbig(tmp_path):
    packages = Path(find_spec("tesserocr").origin).parents[1]
    shutil.copytree(packages / "tesserocr", tmp_path / "tesserocr")
    without = shutil.ignore_patterns("libjbig*")
    shutil.copytree(packages / "tesserocr.libs", tmp_path / "tesserocr.libs", ignore=without)

    def loads():
        command = [sys.executable, "-c", "import tesserocr"]
        variables = os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.run(command, env=variables, capture_output=True).returncode == 0

    assert not loads()
    gpl.unlink_jbig(tmp_path)
    assert loads()


def test_the_data_for_recognition_is_bundled():
    names = {Path(file).name for file, _ in contents.recognition_data() if Path(file).is_file()}
    assert names == {"eng.traineddata", "osd.traineddata"}


def test_imports_inside_functions_are_found(tmp_path):
    package = tmp_path / "late"
    package.mkdir()
    (package / "__init__.py").write_text("import of_another_system")
    (package / "reader.py").write_text("def read():\n    from xml import dom, no_module")
    assert modules_used(package) == {"late", "late.reader", "xml", "xml.dom"}


@pytest.mark.parametrize(
    ("status", "said"),
    [(1, "lmdesk: Unexpected error (ImportError).\n"), (1, "Traceback\n  File\n"), (-11, "\n")],
)
def test_a_crash_does_not_pass_for_a_refusal(status, said):
    with pytest.raises(SmokeError):
        expect_refusal(subprocess.CompletedProcess(["lmdesk"], status, "", said))


def test_the_recipe_is_valid_python():
    recipe = CHECKOUT / "packaging" / "lmdesk.spec"
    assert ast.parse(recipe.read_text("utf-8")).body
