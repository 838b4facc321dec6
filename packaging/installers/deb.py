"""The Debian package."""

import hashlib
import os
import subprocess
from email.utils import formatdate
from pathlib import Path

from bootstrap.shell import CHECKOUT, SetupError, require
from installers import linux_tree, product
from installers.contents import CARRIED_SYSTEM_LIBRARIES
from installers.linux_binaries import elf_files
from installers.linux_tree import compressed, write

# No library names these: xdg-open opens a result, and the icons need their theme's index.
_OTHER_DEPENDENCIES = ["xdg-utils", "hicolor-icon-theme"]
_SIZE_LIMIT = 120_000_000


def build() -> Path:
    root = product.BUILD / "debian/lmdesk"
    program = root / "usr/lib/lmdesk/lmdesk"
    linux_tree.copy_program(program.parent)
    # A package can depend on these instead, and so gets the system's security updates.
    for file in (program.parent / "_internal").iterdir():
        if CARRIED_SYSTEM_LIBRARIES.match(file.name):
            file.unlink()
    linux_tree.write_share(root / "usr/share")
    (root / "usr/bin").mkdir()
    (root / "usr/bin/lmdesk").symlink_to("../lib/lmdesk/lmdesk")
    maintainer = _maintainer()
    _write_documentation(root / "usr/share", maintainer)
    _write_control(root, maintainer)
    linux_tree.set_modes(root, [program])
    package = product.deb_file()
    require(["dpkg-deb", "--root-owner-group", "-Zxz", "--build", root, package])
    if package.stat().st_size > _SIZE_LIMIT:
        raise SetupError(f"{package} has grown beyond {_SIZE_LIMIT / 1e6:.0f} MB.")
    return package


def _write_documentation(share: Path, maintainer: str) -> None:
    templates = product.PACKAGING / "linux"
    changelog = (
        f"lmdesk ({product.VERSION}) unstable; urgency=medium\n\n"
        f"  * Version {product.VERSION}.\n\n -- {maintainer}  {formatdate(localtime=True)}\n"
    )
    write(share / "doc/lmdesk/changelog.gz", compressed(changelog))
    write(share / "doc/lmdesk/copyright", (templates / "copyright").read_bytes())
    write(share / "doc/lmdesk" / product.NOTICES.name, product.NOTICES.read_bytes())
    write(share / "lintian/overrides/lmdesk", (templates / "lintian-overrides").read_bytes())


def _write_control(root: Path, maintainer: str) -> None:
    files = [path for path in sorted(root.rglob("*")) if path.is_file() and not path.is_symlink()]
    sums = (
        f"{hashlib.md5(file.read_bytes()).hexdigest()}  {file.relative_to(root)}\n"
        for file in files
    )
    write(root / "DEBIAN/md5sums", "".join(sums).encode())
    fields = {
        "Package": "lmdesk",
        "Version": product.VERSION,
        "Architecture": product.deb_architecture(),
        "Maintainer": maintainer,
        "Installed-Size": sum(-(-file.stat().st_size // 1024) for file in files),
        "Depends": ", ".join([_library_dependencies(root), *_OTHER_DEPENDENCIES]),
        "Section": "utils",
        "Priority": "optional",
        "Description": "\n ".join([product.summary(), *product.description_lines()]),
    }
    control = "".join(f"{name}: {value}\n" for name, value in fields.items())
    write(root / "DEBIAN/control", control.encode())


def _library_dependencies(root: Path) -> str:
    # dpkg-shlibdeps insists on a source package around the tree.
    write(root.parent / "control", b"Source: lmdesk\n\nPackage: lmdesk\nArchitecture: any\n")
    binaries = elf_files(root)
    private = sorted({f"-l{file.parent}" for file in binaries})
    command = ["dpkg-shlibdeps", "-O", "--warnings=0", "--ignore-missing-info", *private]
    answer = subprocess.run(
        [*command, *map(str, binaries)], cwd=root.parents[1], capture_output=True, text=True
    )
    if answer.returncode:
        raise SetupError(answer.stderr)
    return answer.stdout.strip().removeprefix("shlibs:Depends=")


def _maintainer() -> str:
    name, address = os.environ.get("DEBFULLNAME"), os.environ.get("DEBEMAIL")
    if name and address:
        return f"{name} <{address}>"
    if not (CHECKOUT / ".git").exists():
        raise SetupError("The .deb needs a maintainer: set DEBFULLNAME and DEBEMAIL.")
    last_author = ["git", "log", "-1", "--format=%an <%ae>"]
    return subprocess.check_output(last_author, cwd=CHECKOUT, text=True).strip()
