"""``index``, ``status``, ``check`` and ``forget``."""

import argparse
from argparse import ArgumentParser, Namespace
from contextlib import closing
from typing import Any

from lmdesk.app import folders, indexing
from lmdesk.app.indexing import UpdateReport
from lmdesk.app.workspace import Workspace
from lmdesk.cli import index_output
from lmdesk.cli.command import Command, add_source
from lmdesk.cli.json_text import dump
from lmdesk.cli.stored_index import searchable, warn_if_repaired
from lmdesk.cli.terminal import progress_bar, warn
from lmdesk.errors import ForgottenIndexError, LmdeskError, NewerIndexError, SourceError
from lmdesk.limits import LIMITS


def _describe_index(parser: ArgumentParser) -> None:
    add_source(parser)
    for flag, what in (("--stem", "the stemmer's"), ("--stopwords", "the stop list's")):
        parser.add_argument(
            flag,
            metavar="LANGUAGE",
            help=f"{what} language, auto for each file's own (at first), or none",
        )
    parser.add_argument(
        "--exclude",
        metavar="GLOB",
        action="append",
        help="leave out what matches, as in .gitignore; replaces the remembered patterns, "
        "and '' clears them",
    )
    parser.add_argument(
        "--hidden", action=argparse.BooleanOptionalAction, help="read hidden files and folders"
    )
    parser.add_argument(
        "--follow-links",
        action=argparse.BooleanOptionalAction,
        help="read the files and folders that symbolic links lead to",
    )
    parser.add_argument(
        "--ocr",
        metavar="none|scans|all",
        help="recognise the text of scans (PDF pages and TIFF; so at first), or of pictures too",
    )
    parser.add_argument(
        "--ocr-language",
        metavar="LANGUAGE",
        action="append",
        dest="ocr_languages",
        help="recognise this language beside English; replaces the remembered ones, "
        "and '' clears them",
    )
    parser.add_argument(
        "--limit",
        metavar="NAME=N",
        action="append",
        type=_limit,
        help=f"change one of {', '.join(LIMITS)}",
    )
    parser.add_argument("--rebuild", action="store_true", help="read every file again")
    parser.add_argument("--retry", action="store_true", help="read the skipped files again")
    parser.add_argument(
        "--purge", action="store_true", help="erase what is left of deleted and excluded files"
    )
    parser.add_argument(
        "--moved-from",
        metavar="OLD",
        help="take over the index, labels, marks and history of the folder's old path",
    )
    parser.add_argument("--watch", action="store_true", help="follow changes until Ctrl+C")


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    if not value.strip().isdecimal():
        raise argparse.ArgumentTypeError(f"“{text}” is not a limit such as file_mb=512")
    return name.strip(), int(value)


def _index(options: Namespace) -> str | None:
    keys = ("stem", "stopwords", "exclude", "hidden", "follow_links", "ocr", "ocr_languages")
    chosen = {key: getattr(options, key) for key in keys}
    chosen["limits"] = options.limit and dict(options.limit)
    with closing(Workspace(options.source, **chosen)) as workspace:
        if options.moved_from is not None:
            folders.take_over(workspace, options.moved_from)
        if options.watch:
            _watch(workspace, options)
            return None
        with progress_bar() as show:
            report = indexing.update(workspace, show, **_how(options))
    warn_if_repaired(report)
    return dump(index_output.update_json(report)) if options.json else index_output.update(report)


def _how(options: Namespace) -> dict[str, Any]:
    return {"rebuild": options.rebuild, "retry": options.retry, "purge": options.purge}


def _watch(workspace: Workspace, options: Namespace) -> None:
    """Prints a report for the first update, and for each later one that changed anything."""
    skipped, last_problem = None, ""
    with progress_bar() as show:
        watcher = indexing.watcher(workspace, show, **_how(options))
        try:
            for news in watcher.run():
                show(None)
                if isinstance(news, NewerIndexError | ForgottenIndexError):
                    raise news
                if not isinstance(news, UpdateReport):
                    if str(news) != last_problem:
                        warn(str(news))
                    last_problem = str(news)
                    continue
                warn_if_repaired(news)
                if news.added or news.updated or news.removed or news.skipped != skipped:
                    as_json = dump(index_output.update_json(news), one_line=True)
                    text = index_output.update(news, known=skipped or ())
                    print(as_json if options.json else text, flush=True)
                if skipped is None:
                    warn("Watching for changes; Ctrl+C stops.")
                skipped, last_problem = news.skipped, ""
        except KeyboardInterrupt:
            return


def _status(options: Namespace) -> str:
    with searchable(options.source) as workspace:
        current = folders.status(workspace)
    return dump(index_output.status_json(current)) if options.json else index_output.status(current)


def _check(options: Namespace) -> str:
    with closing(Workspace(options.source)) as workspace:
        problems = folders.check(workspace)
        is_new = not problems and folders.document_count(workspace) == 0
    if is_new:
        with searchable(options.source):
            pass
    if not problems:
        return dump({"ok": True, "problems": []}) if options.json else "The index is whole."
    if options.json:
        print(dump({"ok": False, "problems": problems}))
    raise LmdeskError(f"The index is damaged: {' '.join(problems)} 'lmdesk index' mends it.")


def _describe_forget(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "--user-data", action="store_true", help="also delete its labels, marks and saved searches"
    )


def _forget(options: Namespace) -> str:
    try:
        workspace = Workspace(options.source)
    except SourceError as error:
        raise SourceError(f"There is no index to forget. {error}") from None
    with closing(workspace):
        folders.forget(workspace, user_data=options.user_data)
    if options.json:
        return dump({"source": str(workspace.source), "user_data_kept": not options.user_data})
    if options.user_data:
        rest = "So are its labels, marks and saved searches."
    else:
        rest = "Labels, marks and saved searches are kept."
    return f"The index and the search history are deleted. {rest} Your files are untouched."


COMMANDS = (
    Command("index", "index a folder, or bring its index up to date", _index, _describe_index),
    Command("status", "show what an index holds and which files it skipped", _status, add_source),
    Command("check", "read a whole index, to find any damage", _check, add_source),
    Command("forget", "delete a folder's index", _forget, _describe_forget),
)
