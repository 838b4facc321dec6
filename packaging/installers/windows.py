"""The Windows installer, compiled by NSIS."""

import os
import shutil
import tempfile
from pathlib import Path

from bootstrap.shell import SetupError, require
from installers import icons, product


def installer_file(folder: Path) -> Path:
    machine = product.MACHINE.replace("x86_64", "amd64")
    return folder / f"lmdesk-{product.VERSION}-windows-{machine}-setup.exe"


def build_installer(frozen: Path, destination: Path, target: str = "x86-unicode") -> Path:
    """``target`` is what the installer itself runs as. NSIS for Windows has only the default."""
    installer = installer_file(destination)
    with tempfile.TemporaryDirectory() as scratch:
        icon = Path(scratch, "lmdesk.ico")
        icon.write_bytes(icons.ico())
        values = {"VERSION": product.VERSION, "FROZEN": frozen, "ICON": icon, "OUTPUT": installer}
        values |= {"TARGET": target, "COMPRESSOR": os.environ.get("NSIS_COMPRESSOR", "lzma")}
        defines = [f"-D{name}={value}" for name, value in values.items()]
        require([_compiler(), "-V2", "-WX", *defines, product.PACKAGING / "windows/installer.nsi"])
    return installer


def _compiler() -> str:
    # NSIS's own installer does not put it on the PATH.
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if found is None:
        raise SetupError("NSIS is missing. To install it, run: winget install NSIS.NSIS")
    return found
