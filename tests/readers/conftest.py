import pytest

from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.registry import read_documents

LIMIT = 256 << 20


@pytest.fixture
def write(tmp_path):
    def written(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return written


@pytest.fixture
def read_all(write):
    return lambda name, content, limit=LIMIT: list(read_documents(write(name, content), limit))


@pytest.fixture
def read(read_all):
    """The one document in a file of which nothing is skipped."""

    def only(name, content, limit=LIMIT):
        (document,) = read_all(name, content, limit)
        return document

    return only


@pytest.fixture
def refusal(read_all):
    def refused(name, content, limit=LIMIT):
        with pytest.raises(UnreadableFileError) as caught:
            read_all(name, content, limit)
        return caught.value

    return refused
