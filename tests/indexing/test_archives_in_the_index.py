"""Members and messages, from the folder to the hit."""

import pytest

from lmdesk.indexing.meter import Meter
from lmdesk.indexing.scan import FoundFile
from lmdesk.indexing.workers.shared_progress import SharedProgress
from tests.readers import builders as build
from tests.readers.archive_builders import seven_zipped, tarred
from tests.readers.outlook_builders import item, msg, recipient, tnef
from tests.readers.pst_builder import pst
from tests.readers.test_formats import FILM

# Python runs this as each worker starts. A member's text then says what its reader does.
SABOTAGE = """
import os, time
from lmdesk.readers.plain import plain_text

read = plain_text.read

def sabotaged(source):
    if source.head == b"crash":
        os._exit(139)
    time.sleep({b"hang": 600, b"slow": 0.3}.get(source.head, 0))
    return read(source)

plain_text.read = sabotaged
"""


@pytest.fixture
def sabotage(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(SABOTAGE)
    monkeypatch.syspath_prepend(tmp_path)


def found(index, query):
    return sorted(hit.id for hit in index.search(query, k=50).hits)


def reasons(index):
    return {file.path: file.reason for file in index.status().skipped}


def test_a_member_is_found_by_its_words_its_name_its_type_and_its_date(indexed):
    index = indexed({"old.tar": tarred({"d/plan.txt": b"ferry", "d/sunset.mp4": FILM})})
    (hit,) = index.search("ferry").hits
    assert (hit.id, hit.path, hit.snippet) == ("old.tar#d/plan.txt", "old.tar", "ferry")
    assert found(index, "ferry type:txt modified:2014") == [hit.id]
    assert found(index, "sunset") == ["old.tar#d/sunset.mp4"]
    assert "old.tar" in found(index, "old")


def test_an_encrypted_archive_is_listed_once_and_its_members_are_found_by_name(indexed):
    locked = seven_zipped({"plan.txt": b"secret", "map.txt": b"secret"}, password="p")
    index = indexed({"a.7z": locked, "b.tar": tarred({"c.7z": locked, "d.txt": b"ferry"})})
    listed = [(file.path, file.reason) for file in index.status().skipped]
    assert listed == [("a.7z", "password"), ("b.tar#c.7z", "password")]
    assert found(index, "plan") == ["a.7z#plan.txt", "b.tar#c.7z#plan.txt"]


def test_the_filters_of_mail_hold_for_every_format(indexed):
    letter = (
        b"From: Robin <r@x.org>\nCc: lee@x.org\nSubject: Trip\nDate: 3 Mar 2014 10:00 GMT\n\nferry"
    )
    other = b"From: pat@x.org\nSubject: Robin\nDate: 5 May 2020 10:00 GMT\n\nferry trip for lee"
    outlook = item("ferry", "Trip", None, [recipient("Lee", "l@x.org")], {0x0C1A: "Robin"})
    files = {
        "a.eml": letter,
        "b.emlx": build.emlx(letter),
        "c.zip": build.zipped({"d.eml": letter}),
    }
    files |= {"e.msg": msg(outlook), "f.pst": pst(outlook), "winmail.dat": tnef(outlook)}
    index = indexed(files | {"Inbox": build.mbox(letter, other), "g.txt": "ferry robin lee trip"})
    robins = ["Inbox#1", "a.eml", "b.emlx", "c.zip#d.eml", "e.msg", "f.pst#1", "winmail.dat"]
    for condition in ("from:robin", "to:lee", "subject:trip", "modified:2014"):
        assert found(index, f"ferry {condition}") == robins, condition
    assert found(index, "ferry type:mail") == sorted([*robins, "Inbox#2"])


def test_thunderbirds_summaries_are_no_hits(indexed):
    index = indexed({"Inbox.msf": "// <!-- <mdb:mork:z v='1.4'/> --> ferry", "a.txt": "other"})
    assert (found(index, "ferry"), found(index, "inbox"), reasons(index)) == ([], [], {})


def test_the_time_limit_is_for_each_member_and_a_bad_one_costs_only_itself(indexed, sabotage):
    members = {"a": b"hang", "b": b"crash", **dict.fromkeys("cdefg", b"slow")}
    index = indexed({"a.tar": tarred(members)}, limits={"read_seconds": 1})
    assert reasons(index) == {"a.tar#a": "timeout", "a.tar#b": "crashed"}
    assert found(index, "slow") == [f"a.tar#{name}" for name in "cdefg"]


def test_an_archive_with_too_many_bad_members_is_given_up(indexed, sabotage, monkeypatch):
    monkeypatch.setattr("lmdesk.indexing.reading._MOST_REFUSED_PARTS", 1)
    index = indexed({"a.tar": tarred(dict.fromkeys("ab", b"crash"))})
    assert reasons(index) == {"a.tar": "crashed"}


def test_progress_moves_within_one_large_file():
    files, progress = [FoundFile("a.pst", "", 8 << 30)], SharedProgress()
    meter = Meter(files)
    for share in (0.1, 0.5, 0.9):
        progress.show_share(share)
        meter.read(files, progress.read())
        assert meter.progress().fraction == pytest.approx(share, abs=0.01)
