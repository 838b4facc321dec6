"""Subtitles and lyrics: what is said, without the numbers, times and styles between the words."""

import html
import re
from collections.abc import Iterator

from lmdesk.readers.document import ExtractedText
from lmdesk.readers.flow import LINE, Flow

_TIME = r"(?:(\d{1,3}):)?(\d{1,3}):(\d\d)(?:[.,:]\d{1,3})?"
# SubRip and WebVTT, or YouTube's SubViewer.
_TIMING = re.compile(rf"[ \t]*{_TIME}(?:[ \t]*--?>.*|,\d[\d:.]*[ \t]*)")
# SubStation Alpha, timed lyrics, and MicroDVD, which counts frames.
_ONE_LINE_CUES = (
    re.compile(rf"Dialogue:[^,]*,{_TIME},(?:[^,]*,){{7}}(.*)"),
    re.compile(rf"\[{_TIME}\](?:\[[\d:.]+\])*+(.*)"),
    re.compile(r"\{\d+\}\{\d*\}()()()(.*)"),
)
_SPEAKER = re.compile(r"<v(?:\.[\w.]*)? ([^<>]*)>")
_STYLE = re.compile(r"</?[A-Za-z\d][^<>]*>|\{(?:\\|[A-Za-z]:)[^{}]*\}")
_BREAK = re.compile(r"\\[Nnh]|\||\[br\]")


def shown(text: str) -> ExtractedText:
    flow, minute, previous, speaker = Flow(), -1, "", ""
    for seconds, line in _lines(text.split("\n")):
        if (voice := _SPEAKER.search(line)) and voice[1] != speaker:
            # Named when they begin to speak, so that the name splits no phrase.
            speaker = voice[1]
            line = f"{speaker}: {line}"
        line = html.unescape(_BREAK.sub(" ", _STYLE.sub("", line))).strip()
        # Captions that scroll repeat each line in the next cue.
        if line and line != previous:
            if seconds is not None and seconds // 60 > minute:
                minute = seconds // 60
                flow.place(f"At {seconds // 3600}:{minute % 60:02}:{seconds % 60:02}")
            flow.write_apart(line, LINE)
            previous = line
    found = flow.finish() if flow.text().strip() else ()
    return next(
        (one for one in found if isinstance(one, ExtractedText)), ExtractedText(text, "", "")
    )


def _lines(lines: list[str]) -> Iterator[tuple[int | None, str]]:
    """Each line that is shown, and when."""
    seconds, is_cue = None, False
    for before, line, after in zip(["", *lines], lines, [*lines[1:], ""], strict=False):
        if timing := _TIMING.fullmatch(line):
            seconds, is_cue = _seconds(timing), True
        elif cue := next(filter(None, (one.match(line) for one in _ONE_LINE_CUES)), None):
            yield _seconds(cue), cue[4]
        elif not before.strip() and line.startswith(("NOTE", "STYLE", "REGION")):
            is_cue = False
        elif is_cue:
            is_label = _TIMING.fullmatch(after) and (line.strip().isdecimal() or not before.strip())
            if not is_label:
                yield seconds, line


def _seconds(time: re.Match[str]) -> int | None:
    return 3600 * int(time[1] or 0) + 60 * int(time[2]) + int(time[3]) if time[3] else None
