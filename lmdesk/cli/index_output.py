"""What ``index`` and ``status`` print. Scripts depend on the JSON's keys: never change one."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import UTC, datetime
from typing import Any

from lmdesk.app.contents import Contents
from lmdesk.app.folders import SkippedFile, Status
from lmdesk.app.indexing import UpdateReport
from lmdesk.cli.json_text import picked
from lmdesk.cli.terminal import columns
from lmdesk.display import byte_size, counted, file_type, printable

_SKIPPED_AFTER_INDEXING = 10
_TYPES_NAMED = 12
_STATUS_KEYS = (
    *("available", "documents", "words", "types", "segments", "size"),
    *("stem", "stopwords", "exclude", "hidden", "follow_links", "limits", "ocr", "ocr_languages"),
)


def update(report: UpdateReport, known: Sequence[SkippedFile] = ()) -> str:
    """The skipped files that are ``known`` are counted, but not named again."""
    contents, lines = Contents.of(report.documents, report.skipped), []
    if report.removed or not contents.has_only_media:
        lines.append(
            f"{counted(report.documents, 'document')}: {report.added:,} added, "
            f"{report.updated:,} updated, {report.removed:,} removed, "
            f"{len(contents.skipped):,} skipped."
        )
    elif contents.skipped:
        lines.append(f"{counted(len(contents.skipped), 'file')} skipped.")
    already_named = set(known)
    new = [file for file in contents.skipped if file not in already_named]
    lines += _skipped(new[:_SKIPPED_AFTER_INDEXING])
    if len(new) > _SKIPPED_AFTER_INDEXING:
        lines.append("  … 'lmdesk status' lists them all.")
    if contents.media:
        lines.append(f"Found by name: {', '.join(contents.media_counts())}.")
    return "\n".join(lines)


def update_json(report: UpdateReport) -> dict[str, Any]:
    counts = picked(report, "documents", "added", "updated", "removed")
    return counts | {"skipped": [asdict(file) for file in report.skipped]}


def status(current: Status) -> str:
    when = current.updated_at
    contents = Contents.of(current.documents, current.skipped)
    retry = "; 'lmdesk index --retry' tries them again" if contents.skipped else ""
    rows = [
        ("Folder", f"{current.source}{'' if current.available else ' (missing or empty)'}"),
        *_counts(current, contents),
        ("Stemming", current.stem),
        ("Stop words", current.stopwords),
        ("Excluded", ", ".join(current.exclude) or "nothing"),
        ("Hidden files", "read" if current.hidden else "left out"),
        ("Links", "followed" if current.follow_links else "not followed"),
        ("OCR", _recognition(current)),
        ("Limits", " ".join(f"{name}={value}" for name, value in current.limits.items())),
        ("Updated", f"{datetime.fromtimestamp(when):%Y-%m-%d %H:%M}" if when else "not finished"),
        ("Index", str(current.store)),
        ("Index size", f"{byte_size(current.size)} in {counted(current.segments, 'segment')}"),
        ("Skipped", counted(len(contents.skipped), "file") + retry),
    ]
    return "\n".join([*columns(rows), *_skipped(contents.skipped)])


def status_json(current: Status) -> dict[str, Any]:
    when = current.updated_at
    return (
        {"source": str(current.source), "store": str(current.store)}
        | picked(current, *_STATUS_KEYS)
        | {
            "updated_at": when and datetime.fromtimestamp(when, UTC).isoformat(timespec="seconds"),
            "skipped": [asdict(file) for file in current.skipped],
        }
    )


def _counts(current: Status, contents: Contents) -> list[tuple[str, str]]:
    types = [f"{file_type(kind)} {count:,}" for kind, count in current.types.items()]
    if len(types) > _TYPES_NAMED:
        others = sum(list(current.types.values())[_TYPES_NAMED:])
        types[_TYPES_NAMED:] = [f"others {others:,}"]
    rows = []
    if not contents.has_only_media:
        rows.append(("Documents", f"{current.documents:,}"))
        rows.append(("By type", ", ".join(types) or "none"))
        rows.append(("Words", f"{current.words:,}"))
    if contents.media:
        rows.append(("Found by name", ", ".join(contents.media_counts())))
    return rows


def _recognition(current: Status) -> str:
    languages = ", ".join([*current.ocr_languages, "eng"])
    return current.ocr if current.ocr == "none" else f"{current.ocr} ({languages})"


def _skipped(files: Sequence[SkippedFile]) -> list[str]:
    return [printable(f"  {file.path}: {file.reason}. {file.detail}") for file in files]
