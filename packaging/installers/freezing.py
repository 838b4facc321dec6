"""Freezes the program into one folder, with the Python that runs this."""

import shutil
import sys
from pathlib import Path

from bootstrap.shell import SetupError, require, say
from installers import gpl, product


def freeze() -> None:
    if product.BUILD.exists():
        shutil.rmtree(product.BUILD)
    product.BUILD.mkdir(parents=True)
    say("Freezing the program.")
    command: list[str | Path] = [sys.executable, "-m", "PyInstaller", "--log-level=WARN"]
    command += ["--distpath", product.FROZEN.parent, "--workpath", product.BUILD / "work"]
    # Unzipping the modules would slow every start, and the installers compress them better.
    unzipped = {"PYINSTALLER_ZLIB_COMPRESSION_LEVEL": "0"}
    require([*command, product.PACKAGING / "lmdesk.spec"], variables=unzipped)
    gpl.refuse_gpl_libraries(product.FROZEN)


if __name__ == "__main__":
    try:
        freeze()
    except (SetupError, OSError) as error:
        say(str(error))
        sys.exit(1)
