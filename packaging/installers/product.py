"""The names and places that every installer shares."""

import platform
import runpy
import subprocess
import sys
import textwrap
from pathlib import Path
from xml.etree import ElementTree

from bootstrap.shell import CHECKOUT


def build_directory(system: str) -> Path:
    """One for each system, since Wine builds in the same checkout."""
    return CHECKOUT / "build" / system


VERSION: str = runpy.run_path(str(CHECKOUT / "lmdesk/version.py"))["__version__"]
# AppStream and macOS want a reversed domain name, and the project has no domain.
IDENTIFIER = "local.lmdesk.lmdesk"
MACHINE = platform.machine().lower()

PACKAGING = CHECKOUT / "packaging"
RESOURCES = CHECKOUT / "resources"
METAINFO = RESOURCES / "linux" / f"{IDENTIFIER}.metainfo.xml"
BUILD = build_directory(sys.platform)
FROZEN = BUILD / "frozen" / "lmdesk"
NOTICES = BUILD / "third-party-notices.txt"
DIST = CHECKOUT / "dist"
TARBALL = DIST / f"lmdesk-{VERSION}-linux-{MACHINE}.tar.xz"


def deb_architecture() -> str:
    return subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()


def deb_file() -> Path:
    return DIST / f"lmdesk_{VERSION}_{deb_architecture()}.deb"


def summary() -> str:
    return ElementTree.parse(METAINFO).findtext("summary", "")


def description_lines() -> list[str]:
    paragraph = ElementTree.parse(METAINFO).findtext("description/p", "")
    return textwrap.wrap(" ".join(paragraph.split()), 76)
