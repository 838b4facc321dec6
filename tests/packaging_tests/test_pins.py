from itertools import chain

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from bootstrap.requirements import pin_file, requirements
from bootstrap.shell import CHECKOUT
from wine.setup import windows_pins

LINES = [line for line in pin_file(CHECKOUT).read_text().splitlines() if not line.startswith("#")]


def test_the_pins_satisfy_pyproject():
    pins = [Requirement(line) for line in LINES]
    for wanted in map(Requirement, chain(*requirements(CHECKOUT).values())):
        name = canonicalize_name(wanted.name)
        versions = [str(pin.specifier).removeprefix("==") for pin in pins if pin.name == name]
        assert versions, f"{name} has no pin; run: python3 packaging/dev.py pin"
        assert all(version in wanted.specifier for version in versions), name


def test_wine_downloads_every_pin_that_windows_needs():
    windows = {"sys_platform": "win32", "python_full_version": "3.11.9"}
    pins = map(Requirement, LINES)
    needed = [pin for pin in pins if pin.marker is None or pin.marker.evaluate(windows)]
    wanted = [f"{pin.name}{pin.specifier}" for pin in needed]
    assert windows_pins(pin_file(CHECKOUT).read_text()) == wanted


def test_the_pins_name_no_download_address():
    assert [line for line in LINES if "://" in line or line.startswith("-")] == []
