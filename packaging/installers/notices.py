"""The licences of what the frozen program really holds. It refuses a package under the GPL."""

import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from bootstrap.shell import SetupError
from installers import product
from installers.contents import Entry, is_system_library
from installers.distributions import runtime_distributions

_LICENCES = product.PACKAGING / "licences"
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|legal code", re.IGNORECASE)
_NOT_TEXTS = (".py", ".pyc", ".docx", ".rtf")
_GPL = re.compile(r"(?<!L)GPL|GNU (Affero )?General Public")
# Their wheels hold no licence text, so the section on Qt speaks for them.
_QT_PACKAGES = {"pyside6-essentials", "shiboken6"}


def text(entries: list[Entry]) -> str:
    sections = [
        f"{title}\n{'=' * len(title)}\n\n{body.strip()}" for title, body in _sections(entries)
    ]
    return "\n\n\n".join(["lmdesk includes the following work of others.", *sections]) + "\n"


def is_gpl_only(licence: str) -> bool:
    return all(_GPL.search(choice) for choice in re.split(r" or ", licence, flags=re.IGNORECASE))


def _sections(entries: list[Entry]) -> Iterator[tuple[str, str]]:
    yield f"Python {platform.python_version()}", _python_licence()
    qt_texts = [_read(_LICENCES / name) for name in ("Qt.txt", "LGPL-3.0.txt", "GPL-3.0.txt")]
    yield f"Qt, PySide6 and Shiboken {distribution('shiboken6').version}", "\n\n".join(qt_texts)
    if any(Path(place).name.startswith("libicu") for place, _, _ in entries):
        yield "ICU", _read(_LICENCES / "ICU.txt")
    sources = {Path(source) for _, source, _ in entries if source}
    for name, package in sorted(runtime_distributions().items()):
        if name not in _QT_PACKAGES and not sources.isdisjoint(_files(package)):
            licence = _licence_name(package)
            if is_gpl_only(licence):
                raise SetupError(f"{package.name} is under {licence}, and may not be bundled.")
            yield f"{package.name} {package.version}", _licence_texts(package)
    yield "PyInstaller's bootloader", _licence_texts(distribution("pyinstaller"))
    for place, source, _ in sorted(filter(is_system_library, entries)):
        if not place.startswith("libpython"):
            yield place, _system_licence(Path(source))


def _files(package: Distribution) -> list[Path]:
    return [Path(os.path.normpath(file.locate())) for file in package.files or []]


def _licence_name(package: Distribution) -> str:
    metadata = package.metadata
    classifiers = [one for one in metadata.get_all("Classifier", []) if one.startswith("License")]
    # The old License field may hold a whole text, whose first line is its name.
    field = "".join(metadata.get_all("License", [])).partition("\n")[0]
    return "".join(metadata.get_all("License-Expression", [])) or " OR ".join(classifiers) or field


def _licence_texts(package: Distribution) -> str:
    files = [
        Path(str(file.locate()))
        for file in package.files or []
        if _LICENCE_FILE.search(str(file)) and file.suffix.lower() not in _NOT_TEXTS
    ]
    files.sort(key=lambda file: (len(file.parts), file))
    # What the wheel leaves out: its own licence, or that of a library compiled into it.
    ours = _LICENCES / f"{package.name.lower()}.txt"
    if ours.exists():
        files.append(ours)
    if not files:
        raise SetupError(f"{package.name} comes without its licence; put the text in {ours}.")
    return "\n\n".join(dict.fromkeys(map(_read, files)))


def _python_licence() -> str:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (file := Path(folder, "LICENSE.txt")).is_file():
            return _read(file)
    raise SetupError(f"The Python in {sys.base_prefix} has no LICENSE.txt; build with another.")


def _system_licence(library: Path) -> str:
    for folder in _licence_folders(library.resolve()):
        files = [*folder.glob("copyright"), *folder.glob("COPYING*"), *folder.glob("LICENSE*")]
        if files:
            return "\n\n".join(map(_read, sorted(files)))
    return "Copied unchanged from the system that built lmdesk, which holds no licence for it."


def _licence_folders(library: Path) -> Iterator[Path]:
    for folder, question in (
        ("/usr/share/doc", ["dpkg-query", "--search", f"*/{library.parent.name}/{library.name}"]),
        ("/usr/share/licenses", ["rpm", "--query", "--qf=%{NAME}", "--file", str(library)]),
        ("/usr/share/licenses", ["pacman", "-Qqo", str(library)]),
    ):
        if shutil.which(question[0]):
            answer = subprocess.run(question, capture_output=True, text=True)
            if answer.returncode == 0:
                yield Path(folder, answer.stdout.partition(":")[0].strip())


def _read(file: Path) -> str:
    return file.read_text("utf-8", errors="replace").replace("\f", "")
