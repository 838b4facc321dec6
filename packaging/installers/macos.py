"""The macOS disk image: the application, beside a link to drag it onto."""

from pathlib import Path

from bootstrap.shell import require
from installers import product

APPLICATION = product.FROZEN.with_suffix(".app")


def build_disk_image() -> Path:
    volume = product.BUILD / "volume"
    volume.mkdir()
    # ditto keeps the links and attributes on which the bundle's signature depends.
    require(["ditto", APPLICATION, volume / APPLICATION.name])
    (volume / "Applications").symlink_to("/Applications")
    image = product.DIST / f"lmdesk-{product.VERSION}-macos-{product.MACHINE}.dmg"
    command = ["hdiutil", "create", "-ov", "-volname", "lmdesk", "-fs", "HFS+", "-format", "ULMO"]
    require([*command, "-srcfolder", volume, image])
    return image
