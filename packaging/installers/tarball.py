"""The .tar.xz: runs where it is unpacked, and installs itself for one user."""

import shutil
from pathlib import Path

from bootstrap.shell import require
from installers import linux_tree, product


def build() -> Path:
    root = product.BUILD / f"lmdesk-{product.VERSION}"
    linux_tree.copy_program(root)
    linux_tree.write_share(root / "share")
    shutil.copy(product.NOTICES, root)
    scripts = [Path(shutil.copy(file, root)) for file in (product.PACKAGING / "linux").glob("*.sh")]
    linux_tree.set_modes(root, [root / "lmdesk", *scripts])
    command = ["tar", "--create", "--xz", "--sort=name", "--owner=root:0", "--group=root:0"]
    require(
        [*command, "--file", product.TARBALL, root.name],
        cwd=root.parent,
        variables={"XZ_DEFAULTS": "--threads=0"},
    )
    return product.TARBALL
