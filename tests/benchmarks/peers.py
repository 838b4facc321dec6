"""Each engine indexes with stemming and positions, on every core that it can use.

Run as a program, it builds one peer's index: ``peers ENGINE FOLDER STORE``.
"""

import os
import sqlite3
import sys
import warnings
from pathlib import Path

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()


def texts(folder):
    for directory, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in names:
            path = os.path.join(directory, name)
            if not name.startswith(".") and not os.path.islink(path):
                with open(path, encoding="utf-8", errors="replace") as file:
                    yield path, file.read()


class Tantivy:
    def build(self, folder, store):
        import tantivy

        schema = tantivy.SchemaBuilder()
        schema.add_text_field("path", stored=True, tokenizer_name="raw")
        schema.add_text_field("body", tokenizer_name="en_stem", index_option="position")
        writer = tantivy.Index(schema.build(), path=str(store)).writer(CORES * 128_000_000, CORES)
        for path, text in texts(folder):
            writer.add_document(tantivy.Document(path=path, body=text))
        writer.commit()
        writer.wait_merging_threads()

    def open(self, store):
        import tantivy

        index = tantivy.Index.open(str(store))
        searcher = index.searcher()

        def search(query):
            found = searcher.search(index.parse_query(query, ["body"]), 10, count=True)
            return [searcher.doc(address)["path"][0] for _, address in found.hits]

        return search


class Fts5:
    def build(self, folder, store):
        with sqlite3.connect(Path(store, "index.sqlite")) as db:
            db.execute("CREATE VIRTUAL TABLE t USING fts5(body, content='', tokenize='porter')")
            db.executemany("INSERT INTO t VALUES (?)", ((text,) for _, text in texts(folder)))

    def open(self, store):
        db = sqlite3.connect(Path(store, "index.sqlite"))
        statement = "SELECT rowid FROM t WHERE t MATCH ? ORDER BY rank LIMIT 10"
        return lambda query: db.execute(statement, [" OR ".join(query.split())]).fetchall()


class Whoosh:
    """``tuned`` remembers every stem, takes more memory, and leaves its segments unmerged."""

    def __init__(self, tuned):
        self.stemming = {"cachesize": -1} if tuned else {}
        self.writing = {"limitmb": 256, "multisegment": True} if tuned else {}

    def build(self, folder, store):
        warnings.simplefilter("ignore")
        from whoosh import analysis, fields, index

        body = fields.TEXT(analyzer=analysis.StemmingAnalyzer(**self.stemming), phrase=True)
        schema = fields.Schema(path=fields.ID(stored=True), body=body)
        writer = index.create_in(store, schema).writer(procs=CORES, **self.writing)
        for path, text in texts(folder):
            writer.add_document(path=path, body=text)
        writer.commit()

    def open(self, store):
        warnings.simplefilter("ignore")
        from whoosh import index, qparser

        searcher = index.open_dir(store).searcher()
        parser = qparser.QueryParser("body", searcher.schema, group=qparser.OrGroup)
        return lambda query: [hit["path"] for hit in searcher.search(parser.parse(query), limit=10)]


class Recoll:
    """Only its indexing is timed: its command line starts a process for each query."""

    open = None

    def build(self, folder, store):
        settings = [f'topdirs = "{folder}"', "indexstemminglanguages = english", "noaspell = 1"]
        settings += ["loglevel = 0", "thrQSizes = 2 2 2", f"thrTCounts = {CORES} {CORES} 1"]
        Path(store, "recoll.conf").write_text("\n".join(settings) + "\n")
        os.execvp("recollindex", ["recollindex", "-c", str(store)])


PEERS = {
    "Tantivy": Tantivy(),
    "SQLite FTS5": Fts5(),
    "Whoosh": Whoosh(False),
    "Whoosh, tuned": Whoosh(True),
    "Recoll": Recoll(),
}

if __name__ == "__main__":
    PEERS[sys.argv[1]].build(*sys.argv[2:])
