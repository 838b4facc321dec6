"""Keeps the frozen program's own libraries from the programs that it starts."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def outside_environment() -> dict[str, str]:
    """The environment without the frozen bundle's libraries, which would break other programs."""
    environment = dict(os.environ)
    bundle = getattr(sys, "_MEIPASS", None)
    if bundle is None:
        return environment
    environment.pop("LD_LIBRARY_PATH", None)
    if original := environment.pop("LD_LIBRARY_PATH_ORIG", None):
        environment["LD_LIBRARY_PATH"] = original
    for name, value in list(environment.items()):
        if name.startswith("_PYI_") or (name.startswith(("QT_", "QML")) and bundle in value):
            del environment[name]
    if "PATH" in environment:
        folders = environment["PATH"].split(os.pathsep)
        others = [folder for folder in folders if not Path(folder).is_relative_to(bundle)]
        environment["PATH"] = os.pathsep.join(others)
    return environment


@contextmanager
def outside_the_bundle() -> Iterator[None]:
    """What Windows starts inherits this process's variables, and its folder of libraries too."""
    bundle = getattr(sys, "_MEIPASS", None)
    if sys.platform == "win32" and bundle is not None:
        import ctypes

        inside, outside = dict(os.environ), outside_environment()
        # Other threads may import meanwhile, and a folder that is added so is not inherited.
        with os.add_dll_directory(bundle):
            ctypes.windll.kernel32.SetDllDirectoryW(None)
            os.environ.update(outside)
            for name in inside.keys() - outside.keys():
                del os.environ[name]
            try:
                yield
            finally:
                os.environ.update(inside)
                ctypes.windll.kernel32.SetDllDirectoryW(bundle)
    else:
        yield
