"""Runs every check, on the program given or on what ``dev.py package`` built."""

import io
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from subprocess import SubprocessError
from typing import TypeAlias

from bootstrap.shell import require
from bootstrap.system_needs import can_build_deb
from installers import macos, product
from smoke import bundle, command_line, scans, user_installation, window
from smoke.folder import write_folder
from smoke.program import Program, SmokeError
from smoke.windows_installation import WindowsInstallation

Check: TypeAlias = Callable[[Program, Path], None]

_CHECKS: list[Check] = [
    command_line.tells_its_version,
    bundle.holds_every_import,
    command_line.indexes_with_workers,
    command_line.reads_every_format,
    scans.recognises_scans,
    command_line.ranks_with_every_model,
    command_line.answers_every_command,
    command_line.writes_a_trec_run,
    command_line.watches_a_folder,
]
if sys.platform == "linux":
    _CHECKS += [
        command_line.works_without_streams,
        window.says_there_is_no_display,
        window.searches_and_opens_on_x11,
        window.hands_a_second_launch_over,
        window.draws_on_wayland,
    ]
else:
    _CHECKS += [window.indexes_in_the_window]


def main(arguments: list[str]) -> int:
    if len(arguments) > 1:
        sys.exit("Name one program, or none.")
    with tempfile.TemporaryDirectory(prefix="lmdesk-", ignore_cleanup_errors=True) as name:
        scratch = Path(name).resolve()
        folder = write_folder(scratch / "smoke folder")
        plan = _plan_for(Path(arguments[0]), scratch) if arguments else _plan_for_the_build(scratch)
        outcomes = [
            _passes(check, Program(path, scratch), folder)
            for path, checks in plan.items()
            for check in checks
        ]
    print(f"smoke: {outcomes.count(True)} passed, {outcomes.count(False)} failed")
    return 0 if all(outcomes) else 1


def _plan_for(path: Path, scratch: Path) -> dict[Path, list[Check]]:
    if not path.name.endswith("-setup.exe"):
        return {path: _CHECKS}
    setup = WindowsInstallation(path, scratch)
    return {
        setup.program: [setup.installs, *_CHECKS, setup.upgrades_unless_running, setup.uninstalls]
    }


def _plan_for_the_build(scratch: Path) -> dict[Path, list[Check]]:
    if not product.FROZEN.exists():
        sys.exit("Nothing is built yet; run: python3 packaging/dev.py package")
    if sys.platform != "linux":
        in_bundle = macos.APPLICATION / "Contents/MacOS/lmdesk"
        return {product.FROZEN / "lmdesk.exe" if os.name == "nt" else in_bundle: _CHECKS}
    require(["tar", "--extract", "--file", product.TARBALL], cwd=scratch)
    unpacked = scratch / f"lmdesk-{product.VERSION}/lmdesk"
    plan = {unpacked: [*_CHECKS, user_installation.installs_upgrades_and_uninstalls]}
    if can_build_deb():
        require(["dpkg-deb", "--extract", product.deb_file(), scratch / "deb"])
        plan[scratch / "deb/usr/bin/lmdesk"] = [
            command_line.indexes_with_workers,
            scans.recognises_scans,
            window.searches_and_opens_on_x11,
        ]
    return plan


def _passes(check: Check, program: Program, folder: Path) -> bool:
    label = f"{program.path.parent.name}/{program.path.name} {check.__name__.replace('_', ' ')}"
    try:
        check(program, folder)
    except (SmokeError, SubprocessError, OSError) as error:
        print(f"FAILED {label}: {error}", flush=True)
        return False
    print(f"ok     {label}", flush=True)
    return True


if __name__ == "__main__":
    # Windows would give a pipe a code page that lacks the letters of some names.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    sys.exit(main(sys.argv[1:]))
