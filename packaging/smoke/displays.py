"""Linux displays without a screen."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from smoke.program import wait_for

# Well above the numbers of real desktops and forwarded connections.
_FIRST_DISPLAY = 70


@contextmanager
def x11_display(*options: str) -> Iterator[str]:
    number = next(at for at in count(_FIRST_DISPLAY) if not Path(f"/tmp/.X{at}-lock").exists())
    command = ["Xvfb", f":{number}", "-screen", "0", "1280x800x24", "-nolisten", "tcp", "-noreset"]
    with _server([*command, *options], Path(f"/tmp/.X11-unix/X{number}")):
        yield f":{number}"


@contextmanager
def wayland_display(runtime: Path) -> Iterator[str]:
    socket = runtime / "wayland-smoke"
    command = ["weston", "--backend=headless-backend.so", "--no-config", f"--socket={socket.name}"]
    with _server(command, socket, XDG_RUNTIME_DIR=str(runtime)):
        yield socket.name


@contextmanager
def _server(command: list[str], socket: Path, **variables: str) -> Iterator[None]:
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        command, env=os.environ | variables, stdout=quiet, stderr=quiet
    ) as server:
        try:
            wait_for(f"{command[0]} to start", socket.exists)
            yield
        finally:
            server.terminate()
