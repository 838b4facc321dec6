"""The OLE compound file ([MS-CFB]) around Outlook's messages and Office's formats before 2007."""

import struct
from dataclasses import dataclass, replace

import olefile
from olefile.olefile import OleDirectoryEntry

from lmdesk.readers.document import UnreadableFileError, failures_as_damage
from lmdesk.readers.source import COMPOUND_FILE_SIGNATURE, Source

# The powers of two of a sector and a small sector, then the sectors of each one's table.
_HEADER = struct.Struct("<30xHH10xI16xI")


def is_compound_file(source: Source) -> bool:
    return source.head.startswith(COMPOUND_FILE_SIGNATURE)


def stream_names(source: Source) -> list[str]:
    """What a compound file holds at its top: nothing if it is broken, or over the limit."""
    try:
        with failures_as_damage():
            return Storage.of(source).names()
    except UnreadableFileError:
        return []


@dataclass(frozen=True)
class Storage:
    """A folder of a compound file. Names are found without regard to case."""

    source: Source
    _file: olefile.OleFileIO
    _file_size: int
    _entry: OleDirectoryEntry
    _path: tuple[str, ...] = ()

    @classmethod
    def of(cls, source: Source) -> "Storage":
        """The top of the file."""
        if isinstance(source.storage, Storage):
            return replace(source.storage, source=source)
        source.check_size()
        if not is_compound_file(source) or len(source.head) < _HEADER.size:
            raise UnreadableFileError("damaged", "It is cut short, or not what its name says.")
        # olefile follows a chain of sectors as far as a size tells it to, even round a loop.
        shift, small_shift, *table_sectors = _HEADER.unpack_from(source.head)
        if shift not in (9, 12) or small_shift != 6 or sum(table_sectors) << shift > source.size:
            raise UnreadableFileError.cut_short()
        file = olefile.OleFileIO(source.file)
        if file.root.size > source.size:
            raise UnreadableFileError.cut_short()
        return cls(source, file, source.size, file.root)

    @property
    def name(self) -> str:
        return str(self._entry.name)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._entry.kids_dict

    def names(self) -> list[str]:
        """Of its streams and its storages."""
        return [entry.name for entry in self._entry.kids]

    def stream(self, name: str) -> bytes:
        """The whole of a stream, paid for from the budget."""
        if "EncryptedPackage" in self:
            # A protected file of Office's newer formats. Any other stream in it is a stand-in.
            raise UnreadableFileError.password()
        size = self._child(name).size
        if size > self._file_size:
            raise UnreadableFileError.cut_short()
        self.source.budget.spend(size)
        data: bytes = self._file.openstream([*self._path, name]).read()
        if len(data) < size:
            raise UnreadableFileError.cut_short()
        return data

    def storage(self, name: str) -> "Storage":
        return replace(self, _entry=self._child(name), _path=(*self._path, name))

    def storages(self) -> list["Storage"]:
        """In the order of their names."""
        folders = (kid for kid in self._entry.kids if kid.entry_type == olefile.STGTY_STORAGE)
        return [self.storage(folder.name) for folder in folders]

    def as_file(self, name: str) -> Source:
        """For the table of formats to read as if it were a compound file by itself."""
        return replace(self.source.inner(name, COMPOUND_FILE_SIGNATURE), storage=self)

    def _child(self, name: str) -> OleDirectoryEntry:
        if name not in self:
            raise UnreadableFileError("damaged", f"Its part {name.strip()} is missing.")
        return self._entry.kids_dict[name.lower()]
