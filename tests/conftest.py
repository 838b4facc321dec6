import gc
import os

import pytest
from hypothesis import HealthCheck, settings

from lmdesk.indexing import maintenance, planning, power, reading
from tests.engine import OpenIndex
from tests.folders import write_files

# The same with or without a display, and no windows flash up.
os.environ["QT_QPA_PLATFORM"] = "offscreen"
if os.name == "nt":
    # Off the screen, Qt would find no font there.
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.join(os.environ["WINDIR"], "Fonts"))

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Or each full garbage collection, as on forgetting an index, would go through every module."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """No test sees the user's own indexes, or another test's."""
    path = tmp_path_factory.mktemp("home").resolve()
    monkeypatch.setenv("LMDESK_HOME", str(path))
    return path


@pytest.fixture(autouse=True)
def plugged_in(monkeypatch):
    """One flag, which a test turns off to run on battery. The computer's own state never counts."""
    state = [True]
    monkeypatch.setattr(power, "_was_on_battery", lambda period: not state[0])
    return state


@pytest.fixture
def folder(tmp_path):
    path = tmp_path.resolve() / "folder"
    path.mkdir()
    return path


@pytest.fixture
def indexed(folder):
    """Writes files into ``folder``, and gives its updated index."""
    opened = []

    def build(files, **options):
        write_files(folder, files)
        opened.append(OpenIndex(folder, **options))
        opened[-1].update()
        return opened[-1]

    yield build
    for index in opened:
        index.close()


@pytest.fixture
def workers(monkeypatch):
    """Real worker processes, and several batches, for a small folder."""
    monkeypatch.setattr(reading, "_IN_PROCESS_BYTES", 0)
    monkeypatch.setattr(maintenance, "IN_PROCESS_WORDS", 0)
    monkeypatch.setattr(planning, "_LARGEST_BATCH", 10_000)
