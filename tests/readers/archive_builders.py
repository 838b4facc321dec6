"""Builds archives. Each function takes the members' bytes by their names."""

import bz2
import io
import lzma
import struct
import tarfile
import zipfile
import zlib

MODIFIED = 1_393_840_800


def tarred(members, encoding="utf-8", form=tarfile.GNU_FORMAT):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w", encoding=encoding, format=form) as archive:
        for name, content in members.items():
            info = tarfile.TarInfo(name)
            info.size, info.mtime = len(content), MODIFIED
            archive.addfile(info, io.BytesIO(content))
    return buffer.getvalue()


def seven_zipped(members, method=None, **options):
    import py7zr

    filters = [{"id": py7zr.FILTER_LZMA2, "preset": 0} if method is None else method]
    buffer = io.BytesIO()
    if "password" in options:
        filters.append({"id": py7zr.FILTER_CRYPTO_AES256_SHA256})
    with py7zr.SevenZipFile(buffer, "w", filters=filters, **options) as archive:
        for number, (name, content) in enumerate(members.items()):
            # The library refuses to write some of the names that others do.
            archive.writestr(content, str(number))
            archive.header.files_info.files[-1].update(
                filename=name, lastwritetime=py7zr.helpers.ArchiveTimestamp.from_datetime(MODIFIED)
            )
    return buffer.getvalue()


def raw_zip(members, encoding="utf-8", method=0, pack=bytes, flags=0, extra=b""):
    """A zip as older programs write it, which does not say how its names are encoded."""
    body = directory = b""
    for name, content in members.items():
        raw, packed = name.encode(encoding), pack(content)
        fields = struct.pack(
            "<5H3I2H",
            *(20, flags, method, 10 << 11, (34 << 9) + (3 << 5) + 3),
            *(zlib.crc32(content), len(packed), len(content), len(raw), len(extra)),
        )
        directory += b"PK\1\2\x14\0" + fields + struct.pack("<10xI", len(body)) + raw + extra
        body += b"PK\3\4" + fields + raw + extra + packed
    end = struct.pack("<4x2H2I2x", len(members), len(members), len(directory), len(body))
    return body + directory + b"PK\5\6" + end


def deflate64_zip(members):
    import inflate64

    def pack(content):
        deflater = inflate64.Deflater()
        return deflater.deflate(content) + deflater.flush()

    return raw_zip(members, method=9, pack=pack)


def _zip_by(method):
    def build(members):
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, content in members.items():
                info = zipfile.ZipInfo(name)
                info.extra = struct.pack("<HHBI", 0x5455, 5, 1, MODIFIED)
                archive.writestr(info, content, method)
        return buffer.getvalue()

    return build


ARCHIVES = {
    "a.zip": _zip_by(zipfile.ZIP_DEFLATED),
    "bzip2.zip": _zip_by(zipfile.ZIP_BZIP2),
    "lzma.zip": _zip_by(zipfile.ZIP_LZMA),
    "a.tar": tarred,
    "a.tgz": lambda members: zlib.compress(tarred(members), wbits=31),
    "a.tar.bz2": lambda members: bz2.compress(tarred(members, form=tarfile.PAX_FORMAT)),
    "a.tar.xz": lambda members: lzma.compress(tarred(members), preset=0),
    "a.7z": seven_zipped,
}
