"""The files that the .deb and the .tar.xz have in common."""

import gzip
import shutil
import subprocess
from pathlib import Path

from installers import icons, product


def write_share(share: Path) -> None:
    """The menu entry, the icons and the AppStream data, laid out as under ``/usr/share``."""
    desktop_entry = product.RESOURCES / "linux/lmdesk.desktop"
    write(share / "applications/lmdesk.desktop", desktop_entry.read_bytes())
    write(share / "metainfo" / product.METAINFO.name, product.METAINFO.read_bytes())
    write(share / "icons/hicolor/scalable/apps/lmdesk.svg", icons.SOURCE.read_bytes())
    for size in icons.SIZES:
        write(share / f"icons/hicolor/{size}x{size}/apps/lmdesk.png", icons.png(size))
    write(share / "man/man1/lmdesk.1.gz", compressed(_manual_page()))


def copy_program(destination: Path) -> None:
    shutil.copytree(product.FROZEN, destination, symlinks=True)


def set_modes(root: Path, programs: list[Path]) -> None:
    """Readable by all, whatever the builder's umask; only the programs are executable."""
    for path in (root, *root.rglob("*")):
        if not path.is_symlink():
            path.chmod(0o755 if path.is_dir() or path in programs else 0o644)


def write(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)


def compressed(text: str) -> bytes:
    return gzip.compress(text.encode(), mtime=0)


def _manual_page() -> str:
    usage = subprocess.check_output(
        [product.FROZEN / "lmdesk", "--help"], env={"COLUMNS": "72"}, text=True
    )
    lines = [
        f'.TH LMDESK 1 "" "lmdesk {product.VERSION}"',
        *(".SH NAME", rf"lmdesk \- {product.summary()}"),
        *(".SH DESCRIPTION", *product.description_lines()),
        *(".SH USAGE", ".nf"),
        *(r"\&" + line.replace("\\", r"\e").replace("-", r"\-") for line in usage.splitlines()),
        ".fi",
    ]
    return "\n".join(lines) + "\n"
