import io
import struct

import pytest

from lmdesk.readers.compound_file import Storage, stream_names
from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.registry import file_source
from tests.readers.compound_builder import compound_file

TREE = {"Small": b"few", "Large": b"many" * 2000, "Folder": {"Inner": b"deep", "None": b""}}


def source(data, limit=1 << 20):
    return file_source("a", io.BytesIO(data), len(data), limit)


def test_streams_and_storages_are_found_in_any_case():
    top = Storage.of(source(compound_file(TREE)))
    assert top.names() == ["Folder", "Large", "Small"]
    assert (top.stream("small"), top.stream("LARGE")) == (TREE["Small"], TREE["Large"])
    (folder,) = top.storages()
    assert (folder.name, folder.stream("Inner"), folder.stream("None")) == ("Folder", b"deep", b"")
    assert "inner" in folder and "Inner" not in top


@pytest.mark.parametrize("size", [9000, 0xFFFFFF00])
def test_a_stream_shorter_than_it_claims_is_damaged(size):
    data = compound_file(TREE).replace(struct.pack("<Q", 8000), struct.pack("<Q", size))
    with pytest.raises(UnreadableFileError, match="cut short"):
        Storage.of(source(data)).stream("Large")


def test_each_reading_of_a_stream_is_paid_for():
    top = Storage.of(source(compound_file(TREE), 15_000))
    top.stream("Large")
    with pytest.raises(UnreadableFileError, match="over the limit"):
        top.stream("Large")


@pytest.mark.parametrize("length", [8, 100, 600, 9000])
def test_a_file_cut_short_has_no_names(length):
    assert stream_names(source(compound_file(TREE)[:length])) == []
