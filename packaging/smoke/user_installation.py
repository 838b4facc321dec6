"""Checks the unpacked .tar.xz's own installer."""

import os
import subprocess
from pathlib import Path

from smoke.folder import DOCUMENTS
from smoke.program import Program, expect


def installs_upgrades_and_uninstalls(program: Program, folder: Path) -> None:
    local = program.home / ".local"
    installer, target = program.path.with_name("install.sh"), local / "lib/lmdesk"

    def run(script: Path) -> None:
        variables = {"HOME": str(program.home), "PATH": os.environ["PATH"]}
        subprocess.run([script], env=variables, stdout=subprocess.DEVNULL, check=True)

    run(installer)
    entry = (local / "share/applications/lmdesk.desktop").read_text()
    expect(f'Exec="{target}/lmdesk" %f' in entry, f"The menu entry is:\n{entry}")
    expect(any(target.rglob("resources/third-party-notices.txt")), "About has no notices.")
    # The data goes to its usual place, which is beside the installed files.
    del program.environment["LMDESK_HOME"]
    program.path = local / "bin/lmdesk"
    program.output("index", folder)
    data = _files(local / "share/lmdesk")

    (target / "old-library").touch()
    run(installer)
    expect(not (target / "old-library").exists(), "Upgrading left an old file behind.")
    expect(_files(local / "share/lmdesk") == data, "Upgrading changed the user's data.")
    expect(program.json("status", folder)["documents"] == DOCUMENTS, "The index is gone.")

    data = _files(local / "share/lmdesk")
    run(target / "uninstall.sh")
    left = _files(local)
    left.pop(local / "share/applications/mimeinfo.cache", None)
    expect(data and left == data, f"Uninstalling left or took {left.keys() ^ data.keys()}.")


def _files(folder: Path) -> dict[Path, int]:
    return {path: path.lstat().st_mtime_ns for path in folder.rglob("*") if not path.is_dir()}
