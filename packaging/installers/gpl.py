"""Keeps libraries under the GPL out, which a wheel can hold whatever its own licence is."""

import re
import struct
from pathlib import Path

from bootstrap.shell import SetupError, require
from installers.linux_binaries import elf_files, needed_libraries

GPL_LIBRARY = re.compile(
    r"(lib)?(jbig|jbig85|jbig2dec|readline|gdbm|gs|mupdf|poppler|imagequant|x26[45]|fftw3f?)"
    r"\d*([-_.].*)?\.(so[.\d]*|dll|dylib)",
    re.IGNORECASE,
)
_DYNAMIC_SYMBOLS, _WEAK = 11, 2
_SYMBOL = struct.Struct("<IBBHQQ")


def refuse_gpl_libraries(folder: Path) -> None:
    for file in sorted(folder.rglob("*")):
        if GPL_LIBRARY.fullmatch(file.name):
            raise SetupError(f"{file} is under the GPL, and may not be bundled.")


def unlink_jbig(folder: Path) -> None:
    """Let Tesseract's libtiff load without libjbig, which is left out.

    Tesseract is only ever given pixels, so nothing calls that library.
    """
    for file in elf_files(folder):
        for library in needed_libraries(file):
            if library.startswith("libjbig"):
                _make_optional(file, b"jbg_")
                require(["patchelf", "--remove-needed", library, file])


def _make_optional(file: Path, prefix: bytes) -> None:
    """Mark as weak the symbols with this prefix that a 64-bit ELF file takes from others."""
    data = bytearray(file.read_bytes())
    table, entry_size, count = struct.unpack_from("<Q10xHH", data, 0x28)
    # Each section's type, offset and size, and the section that it links to.
    sections = [
        struct.unpack_from("<4xI16xQQI", data, table + at * entry_size) for at in range(count)
    ]
    for kind, start, size, link in sections:
        if kind == _DYNAMIC_SYMBOLS:
            names = sections[link][1]
            for at in range(start, start + size, _SYMBOL.size):
                name, info, _, section, _, _ = _SYMBOL.unpack_from(data, at)
                if section == 0 and data.startswith(prefix, names + name):
                    data[at + 4] = _WEAK << 4 | info & 0xF
    file.write_bytes(data)
