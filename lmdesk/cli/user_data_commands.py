"""``mark``, ``backup`` and ``restore``."""

from argparse import ArgumentParser, Namespace

from lmdesk.app import backups, user_data
from lmdesk.cli.command import Command, add_source, add_update, typed_text
from lmdesk.cli.json_text import dump
from lmdesk.cli.stored_index import searchable
from lmdesk.display import printable


def _describe_mark(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("query", metavar="QUERY", type=typed_text, help="the query, in quotes")
    parser.add_argument("id", metavar="ID", help="a document's path in the folder")
    how = parser.add_mutually_exclusive_group()
    for flag, value, what in (
        ("--not", False, "mark it as not relevant"),
        ("--clear", None, "take its mark back"),
    ):
        how.add_argument(flag, dest="relevant", action="store_const", const=value, help=what)
    parser.set_defaults(relevant=True)
    add_update(parser)


def _mark(options: Namespace) -> str:
    with searchable(options.source, rescan=options.update) as workspace:
        id_ = user_data.mark_document(workspace, options.query, options.id, options.relevant)
    if options.json:
        return dump({"query": options.query, "id": id_, "relevant": options.relevant})
    state = {True: "is marked relevant", False: "is marked not relevant", None: "has no mark"}
    return printable(f"{id_} {state[options.relevant]} for “{options.query}”.")


def _describe_backup(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file to write")


def _backup(options: Namespace) -> str:
    backup = backups.back_up(options.file)
    if options.json:
        return dump(_as_json(backup))
    return printable(backup.as_written())


def _describe_restore(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a file that 'lmdesk backup' wrote")


def _restore(options: Namespace) -> str:
    backup = backups.restore(options.file)
    if options.json:
        return dump(_as_json(backup) | {"replaced": backup.replaced and str(backup.replaced)})
    return printable(backup.as_restored())


def _as_json(backup: backups.Backup) -> dict[str, object]:
    return {"file": str(backup.file), "labels": backup.labels, "marks": backup.marks}


COMMANDS = (
    Command("mark", "mark a document as relevant to a query, or not", _mark, _describe_mark),
    Command("backup", "copy your labels, marks and history to a file", _backup, _describe_backup),
    Command("restore", "replace them by those of a backup", _restore, _describe_restore),
)
