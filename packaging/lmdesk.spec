# PyInstaller's recipe for all three systems. Run it with: python3 packaging/dev.py package
import sys

from PyInstaller.utils.hooks import collect_submodules

sys.path.insert(0, SPECPATH)
from installers import contents, icons, macos, notices, product
from installers.lazy_libraries import LAZY_LIBRARIES

analysis = Analysis(
    [str(product.PACKAGING / "frozen_entry.py")],
    datas=[
        (str(product.RESOURCES), "lmdesk/resources"),
        (str(product.PACKAGING.parent / "docs"), "lmdesk/resources/manual"),
        *contents.recognition_data(),
    ],
    hiddenimports=[*collect_submodules("lmdesk", on_error="raise"), *LAZY_LIBRARIES],
    excludes=contents.excluded_modules(),
)
binaries, datas = contents.pruned(analysis.binaries, analysis.datas)
product.NOTICES.write_text(notices.text([*analysis.pure, *binaries, *datas]), "utf-8")
datas.append((f"lmdesk/resources/{product.NOTICES.name}", str(product.NOTICES), "DATA"))

archive = PYZ(analysis.pure)
icon = icons.write_native(product.BUILD)
# Name: whether it has a console. Only Windows needs a program of each kind.
consoles = {"lmdesk": sys.platform != "darwin"}
if sys.platform == "win32":
    consoles["lmdeskw"] = False
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in consoles.items()
]
folder = COLLECT(*programs, binaries, datas, name="lmdesk")
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name=macos.APPLICATION.name,
        icon=icon,
        bundle_identifier=product.IDENTIFIER,
        version=product.VERSION,
        # The wheels of the OCR engine are built for macOS 15.
        info_plist={"NSHighResolutionCapable": True, "LSMinimumSystemVersion": "15.0"},
    )
