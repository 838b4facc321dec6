"""Checks and tidies the frozen program's ELF files."""

import re
import subprocess
from pathlib import Path

from bootstrap.shell import SetupError, require
from bootstrap.system_needs import QT_LIBRARIES

_ON_EVERY_SYSTEM = re.compile(r"ld-linux|lib(c|m|dl|rt|util|pthread|resolv|gcc_s|stdc\+\+|z)\.so")


def elf_files(folder: Path) -> list[Path]:
    files = (path for path in sorted(folder.rglob("*")) if path.is_file() and not path.is_symlink())
    return list(filter(_is_elf, files))


def needed_libraries(file: Path) -> list[str]:
    return _dynamic_entries(file, "NEEDED")


def check_system_libraries(folder: Path) -> None:
    """Pruning must not have taken a library that something left still needs."""
    available = {path.name for path in folder.rglob("*.so*") if path.exists()} | set(QT_LIBRARIES)
    for file in elf_files(folder):
        for library in needed_libraries(file):
            if library not in available and not _ON_EVERY_SYSTEM.match(library):
                raise SetupError(
                    f"{file.name} needs {library}, which is neither bundled "
                    "(installers/contents.py) nor asked of the system (bootstrap/system_needs.py)."
                )


def clean(folder: Path) -> None:
    """Remove debugging data, and library paths that point into the machine that built them."""
    for file in elf_files(folder / "_internal"):
        # Stripping corrupts the libraries that a wheel's tools have rewritten; Python's are safe.
        if file.name.startswith("libpython") or file.parent.name == "lib-dynload":
            require(["strip", "--strip-unneeded", "--remove-section=.comment", file])
        paths = [
            path for line in _dynamic_entries(file, "R(?:UN)?PATH") for path in line.split(":")
        ]
        relative = [path for path in paths if path.startswith("$ORIGIN")]
        if relative != paths:
            change = ["--set-rpath", ":".join(relative)] if relative else ["--remove-rpath"]
            require(["patchelf", *change, file])


def _is_elf(file: Path) -> bool:
    with file.open("rb") as stream:
        return stream.read(4) == b"\x7fELF"


def _dynamic_entries(file: Path, tag: str) -> list[str]:
    headers = subprocess.check_output(["objdump", "-p", file], text=True)
    return re.findall(rf"^ +{tag} +(\S.*)$", headers, re.MULTILINE)
