import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lmdesk.errors import SourceError
from lmdesk.evaluation.ids import KnownIds, escaped
from lmdesk.evaluation.judgments import read_judgments
from lmdesk.evaluation.query_sets import as_files, as_marks, from_files
from lmdesk.evaluation.topics import Topic, read_topics

TOPICS = {
    "beir": '{"_id": "7", "text": "café war", "metadata": {}}\n{"_id": 8, "text": "R&D"}\n',
    "tsv": "7\tcafé war\n8\tR&D\n",
    "tsv with a header": "query-id\ttext\n7\tcafé war\n8\tR&D\n",
    "smart": ".I 007\n.W\ncafé\nwar\n.N\n 7. Somebody\n.I 008\n.W\nR&D\n",
    "old trec": "<top>\n<num> Number: 007\n<title> Topic: café\nwar\n<desc> Description:\nNo.\n"
    "</top>\n<top>\n<num> Number: 008\n<title> R&D\n<narr> No.\n</top>\n",
    "closed trec": "<top>\n<num>7</num><title>\ncafé war\n</title>\n</top>\n"
    "<TOP><NUM>8</NUM><TITLE>R&amp;D</TITLE></TOP>",
    "xml": '<topics>\n<topic number="7" type="x"><query>café war</query></topic>\n'
    '<topic number="8"><query>R&amp;D</query></topic></topics>',
}
JUDGMENTS = {
    "trec": "7 0 café.txt 2\n7 Q0  b 0\n8 0 b -1\n",
    "trec with tabs": "7\t0\tcafé.txt\t2\n7\t0\tb\t0\n8\t0\tb\t-1\n",
    "beir": "query-id\tcorpus-id\tscore\n7\tcafé.txt\t2\n7\tb\t0\n8\tb\t-1\n",
    "beir without a header": "7\tcafé.txt\t2\n7\tb\t0\n8\tb\t-1",
    "spreadsheet": '"query";"document";"relevance"\n"7";"café.txt";2,0\n;;\n7;b;0\n8;b;-1\n',
    "data frame": "\tqid\tdocno\tlabel\n0\t7\tcafé.txt\t2.0\n1\t7\tb\t0.0\n2\t8\tb\t-1.0\n",
    "title": "Judged in May 2024\n,7,café.txt,,2,\n,7,b,,0,\n,8,b,,-1,\n",
    "named columns": "Judged in May 2024;;;\n;;;\nRelevance;;Note;File name;Query;Query ID\n"
    '2;;"two\nlines";café.txt;war;7\n0;;5" disk;b;war;7\n-1;;;b;R&D;8\n',
    "repeated": "# by hand\n7,café.txt,2.0\n7,b,0\n8,b,-1\n7,b,0\n",
}
SAVED_AS = {
    "plain": str.encode,
    "notepad": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "powershell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n") + "\n").encode(),
    "gzipped": lambda text: gzip.compress(text.encode()),
}


@pytest.fixture
def saved(tmp_path):
    def save(content, name="file"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize("form", TOPICS)
def test_topics_read_alike_however_they_are_saved(saved, form):
    for save in SAVED_AS.values():
        topics = read_topics(saved(save(TOPICS[form])))
        assert topics == [Topic("7", "café war"), Topic("8", "R&D")]


@pytest.mark.parametrize("form", JUDGMENTS)
def test_judgments_read_alike_however_they_are_saved(saved, form):
    for save in SAVED_AS.values():
        judgments = [one[:3] for one in read_judgments(saved(save(JUDGMENTS[form])))]
        assert judgments == [("7", "café.txt", 2), ("7", "b", 0), ("8", "b", -1)]


def test_a_trec_topic_has_a_description_too(saved):
    path = saved("<top>\n<num> Number: 1\n<title> a\n<desc> Description:\nb c\n<narr> d\n</top>")
    assert read_topics(path, "description") == [Topic("1", "b c")]


@pytest.mark.parametrize(
    ("read", "content", "line"),
    [
        (read_topics, "1\ta\n\nno tab\n", 3),
        (read_topics, "1\ta\n1\tb\n", 2),
        (read_topics, '{"_id": "1", "text": "a"}\n{"_id": "2"\n', 2),
        (read_topics, '{"_id": "1", "text": "a"}\n{"_id": "2"}\n', 2),
        (read_topics, "\n<top><num>1<title>a</top>\n\n<top><num>2<desc>b</top>", 4),
        (read_topics, "<top><title>a</top>", 1),
        (read_judgments, "1 0 a 1\n1 0 17\n", 2),
        (read_judgments, "1 0 a high\n1 0 b 1\n", 1),
        (read_judgments, "1 0 a 1\r\n\r\n1 0 b 0.5\r\n", 3),
        (read_judgments, "query,score,document\n7,1,a\n7,,b\n", 3),
        (read_judgments, 'query,document,score,note\n7,a,1,"open\n7,b,1,\n', 2),
        (read_judgments, "1 0 a 1\n1 0 a 0\n", 2),
        (read_judgments, "1 Q0 a 1 -3.2 auto\n", 1),
    ],
)
def test_a_bad_line_is_named_by_file_and_number(saved, read, content, line):
    with pytest.raises(SourceError, match=f"mine.txt, line {line}: "):
        read(saved(content, "mine.txt"))


@pytest.mark.parametrize("read", [read_topics, read_judgments])
@pytest.mark.parametrize("content", [b"", b"\n\n", bytes(range(32)) * 9])
def test_a_file_with_nothing_to_read_is_refused(saved, read, content):
    with pytest.raises(SourceError, match=r"mine\.txt"):
        read(saved(content, "mine.txt"))


ODD_IDS = st.text(st.sampled_from('a2 0%\t\n\xa0é",;#\udce9\ud800'), min_size=1, max_size=6)


@given(st.sets(ODD_IDS, min_size=1, max_size=8))
def test_any_id_survives_a_file_of_judgments(saved, ids):
    marks = {"war": dict.fromkeys(ids, 1), '"exact words" -not': {min(ids): 0}}
    topics, judgments = as_files(marks)
    assert all(len(line.split()) == 4 for line in judgments.splitlines())
    read = read_topics(saved(topics, "topics")), read_judgments(saved(judgments, "qrels"))
    assert as_marks(from_files(*read, ids)) == marks


def test_an_id_is_found_with_or_without_escapes():
    known = KnownIds({"a b", "a%20b", "100%", "café", "7"})
    assert [escaped(one) for one in ("a b", "a%20b", "100%")] == ["a%20b", "a%2520b", "100%"]
    assert known.find("a%20b", is_literal=False) == "a b"
    assert known.find("a%20b", is_literal=True) == "a%20b"
    spellings = ("100%25", "caf%C3%A9", "007", "7.0", "other")
    assert [known.find(one, is_literal=True) for one in spellings] == [
        "100%",
        "café",
        "7",
        "7",
        None,
    ]


@pytest.mark.parametrize(
    ("written", "meant"),
    [(b"caf\xe9", "caf\udce9"), (b"th\xe9", "thé"), ("мир".encode("cp1251"), "мир")],
)
def test_ids_that_are_not_utf8_are_matched_with_the_documents(saved, written, meant):
    judgments = read_judgments(saved(b"1 0 " + written + b" 1"))
    queries = from_files([Topic("1", "war")], judgments, {"caf\udce9", "café", "thé", "мир"})
    assert queries.judgments == {"1": {meant: 1}}


def test_what_matches_nothing_is_counted(saved):
    judgments = read_judgments(saved("1 0 a 1\n1 0 x 1\n1 0 y 0\n9 0 a 1\n"))
    queries = from_files([Topic("1", "war"), Topic("2", "unjudged")], judgments, {"a"})
    assert queries.judgments == {"1": {"a": 1, "x": 1, "y": 0}}
    assert [topic.id for topic in queries.topics] == ["1"]
    assert "2 judgments for unknown ids" in queries.warnings[0]
    assert "1 judged query with no topic" in queries.warnings[1]
    with pytest.raises(SourceError, match="No topic is judged"):
        from_files([Topic("q1", "war")], judgments, {"a"})


def test_judgments_that_go_by_position_are_noticed(saved):
    judgments = read_judgments(saved("1 0 a 1\n2 0 a 1\n3 0 a 1\n"))
    topics = [Topic(id_, "war") for id_ in "134"]
    assert "by position" in from_files(topics, judgments, {"a"}).warnings[0]


def test_a_topic_as_a_query_means_the_same_words(indexed):
    searcher = indexed({"a.txt": "war and peace, not name or size"}).searcher()
    pieces = [*' "“«」()*~^:+-.2', "war", "peace", "AND", "OR", "NOT", "name", "Size", " ", " "]

    @given(st.lists(st.sampled_from(pieces), max_size=10).map("".join))
    def check(text):
        plain, typed = searcher.parse(text, plain=True), searcher.parse(Topic("1", text).as_query)
        assert [(t.term, t.weight) for t in typed.terms] == [
            (t.term, t.weight) for t in plain.terms
        ]
        assert typed.allowed is None
        assert all("is no filter" in hint for hint in typed.hints)

    check()
