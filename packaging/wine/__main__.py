"""``dev.py wine``: sets Wine up, and runs one task under it."""

import sys

from bootstrap.shell import CHECKOUT, SetupError, say
from installers import product, windows
from wine import prefix, setup

# Not dist/: what a repacked Python built is not for release.
_BUILD = product.build_directory("win32")


def _test(arguments: list[str]) -> int:
    return prefix.run([prefix.PYTHON, "-P", "-m", "pytest", *arguments], CHECKOUT)


def _package(arguments: list[str]) -> int:
    prefix.require([prefix.PYTHON, "-m", "installers.freezing"], product.PACKAGING)
    say("Packing it.")
    # NSIS makes 32-bit installers by default, which a 64-bit Wine cannot run.
    installer = windows.build_installer(_BUILD / "frozen" / "lmdesk", _BUILD, "amd64-unicode")
    print(f"{installer}  {installer.stat().st_size / 1e6:.1f} MB")
    return 0


def _smoke(arguments: list[str]) -> int:
    installer = windows.installer_file(_BUILD)
    if not installer.exists():
        raise SetupError("Nothing is built yet; run: python3 packaging/dev.py wine package")
    return prefix.run([prefix.PYTHON, "-m", "smoke", installer], product.PACKAGING)


def main(task: str, *arguments: str) -> int:
    with prefix.booted():
        setup.provide()
        return {"test": _test, "package": _package, "smoke": _smoke}[task](list(arguments))


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except (SetupError, OSError) as error:
        say(str(error))
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
