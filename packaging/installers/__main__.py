"""Builds this system's installers into ``dist/``."""

import sys
from collections.abc import Iterator
from pathlib import Path

from bootstrap.shell import SetupError, say
from bootstrap.system_needs import can_build_deb
from installers import deb, freezing, gpl, linux_binaries, macos, product, tarball, windows


def build() -> Iterator[Path]:
    freezing.freeze()
    say("Packing it.")
    product.DIST.mkdir(exist_ok=True)
    if sys.platform == "win32":
        yield windows.build_installer(product.FROZEN, product.DIST)
    elif sys.platform == "darwin":
        yield macos.build_disk_image()
    else:
        gpl.unlink_jbig(product.FROZEN)
        linux_binaries.check_system_libraries(product.FROZEN)
        linux_binaries.clean(product.FROZEN)
        yield tarball.build()
        if can_build_deb():
            yield deb.build()
        else:
            say("The .deb is left out: it can be built only on Debian and its relatives.")


if __name__ == "__main__":
    try:
        for installer in build():
            print(f"{installer}  {installer.stat().st_size / 1e6:.1f} MB", flush=True)
    except (SetupError, OSError) as error:
        say(str(error))
        sys.exit(1)
