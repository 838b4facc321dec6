"""Recognises the words of a picture, with Tesseract. It is given pixels, and never opens a file."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import chdir
from functools import cache, cached_property
from itertools import pairwise
from statistics import fmean
from typing import Any, NamedTuple

from PIL import Image

from lmdesk.errors import UsageError
from lmdesk.readers.ocr.cleaning import TurnedPicture, cleaned, densest_band, line_angle
from lmdesk.readers.ocr.languages import BUILT_IN, ORIENTATION, installed_data, missing_language
from lmdesk.readers.ocr.scans import BOX_UNITS, RecognisedPage, RecognisedWord
from lmdesk.readers.pdf.typesetting import UNSPACED

# Each worker is one thread. The library reads this as it loads.
os.environ["OMP_THREAD_LIMIT"] = "1"
import tesserocr

# Tesseract's confidence, from 0 to 100. Specks and photographs give words below the first.
_DOUBTFUL, _SURE = 40, 75
# So many letters of sure words show that a page is the right way up.
_CONVINCING_LETTERS = 24
_DPI = 300
_RUNS_ON = re.compile(f"-|{UNSPACED}")
_UNSPACED_PAIR = re.compile(f"(?:{UNSPACED}|[、。]){{2}}")


class _ReadWord(NamedTuple):
    text: str
    confidence: float
    box: tuple[int, int, int, int]


class Engine:
    """Tesseract, loaded with some languages and English. For one thread, in a worker process."""

    def __init__(self, languages: Sequence[str]) -> None:
        tesserocr.set_leptonica_log_level(tesserocr.LeptLogLevel.NONE)
        self._api = _loaded([*languages, BUILT_IN], tesserocr.OEM.LSTM_ONLY)

    def recognise(self, picture: Image.Image) -> RecognisedPage:
        """The words of a grey picture that lies at any angle."""
        picture = cleaned(picture)
        angle = line_angle(picture)
        if angle is None:
            return RecognisedPage([])
        turned = self._upright(picture, angle)
        lines = self._read(turned.picture, tesserocr.PSM.AUTO)
        if _sure_letters(lines) < _CONVINCING_LETTERS:
            # The search for columns and paragraphs can pass over a few scattered words.
            scattered = self._read(turned.picture, tesserocr.PSM.SPARSE_TEXT)
            lines = max(lines, scattered, key=_sure_letters)
        if not _sure_letters(lines):
            return RecognisedPage([])
        return RecognisedPage(
            [
                [_placed(word, turned) for word in _with_spaces(line)]
                for line in lines
                if not line or fmean(word.confidence for word in line) >= _DOUBTFUL
            ]
        )

    def _upright(self, picture: Image.Image, angle: float) -> TurnedPicture:
        """Tries a few lines each way up, which is quicker and surer than the orientation data."""
        scores: dict[float, int] = {}
        for level in dict.fromkeys([angle, (angle + 135) % 180 - 45, 0.0]):
            turned = TurnedPicture.of(picture, level)
            band = densest_band(turned.picture)
            for half_turn in (0, 180):
                lines = self._read(band.rotate(half_turn), tesserocr.PSM.SINGLE_BLOCK)
                scores[level + half_turn] = sure = _sure_letters(lines)
                letters = sum(len(word.text) for line in lines for word in line)
                if sure >= max(_CONVINCING_LETTERS, 0.6 * letters):
                    return TurnedPicture.of(picture, level + 180) if half_turn else turned
        best = max(scores, key=scores.__getitem__)
        if scores[best] < _CONVINCING_LETTERS:
            # The band may have missed the text.
            turn = self._turn_needed(TurnedPicture.of(picture, angle).picture)
            if turn is not None:
                best = angle + turn
            elif not scores[best]:
                best = 0
        return TurnedPicture.of(picture, best)

    def _turn_needed(self, picture: Image.Image) -> int | None:
        if self._orientation is None:
            return None
        _set_picture(self._orientation, picture, tesserocr.PSM.OSD_ONLY)
        found = self._orientation.DetectOrientationScript()
        return int(found["orient_deg"]) if found and found["orient_conf"] >= 2 else None

    @cached_property
    def _orientation(self) -> Any:
        if ORIENTATION not in installed_data():
            return None
        return _loaded([ORIENTATION], tesserocr.OEM.TESSERACT_ONLY)

    def _read(self, picture: Image.Image, layout: int) -> list[list[_ReadWord]]:
        _set_picture(self._api, picture, layout)
        self._api.Recognize()
        lines = list(_lines(self._api.GetIterator()))
        self._api.Clear()
        return lines


@cache
def engine_for(languages: tuple[str, ...]) -> Engine:
    return Engine(languages)


def _loaded(codes: list[str], kind: int) -> Any:
    installed = installed_data()
    for code in codes:
        if code not in installed:
            raise missing_language(code)
    # Tesseract takes its data from one folder, and on Windows only by a path in ASCII.
    with tempfile.TemporaryDirectory(prefix="lmdesk-") as folder, chdir(folder):
        for code in codes:
            shutil.copyfile(installed[code], installed[code].name)
        api: Any = tesserocr.PyTessBaseAPI(init=False)
        api.SetVariable("debug_file", os.devnull)
        try:
            api.InitFull("./", "+".join(codes), kind, variables={"debug_file": os.devnull})
            loaded = api.GetLoadedLanguages()
        except RuntimeError:
            loaded = []
    for code in codes:
        if code not in loaded:
            raise UsageError(f"{installed[code]} is no data that Tesseract can load; replace it.")
    return api


def _set_picture(api: Any, picture: Image.Image, layout: int) -> None:
    api.SetPageSegMode(layout)
    api.SetImageBytes(picture.tobytes(), picture.width, picture.height, 1, picture.width)
    api.SetSourceResolution(_DPI)


def _lines(results: Any) -> Iterator[list[_ReadWord]]:
    """With an empty line between paragraphs."""
    level = tesserocr.RIL
    line: list[_ReadWord] = []
    while results is not None:
        if line and results.IsAtBeginningOf(level.TEXTLINE):
            yield line
            # Tesseract often ends a paragraph in the middle of a sentence.
            if results.IsAtBeginningOf(level.PARA) and not _RUNS_ON.match(line[-1].text[-1]):
                yield []
            line = []
        if not results.Empty(level.WORD) and (text := _text(results)):
            line.append(
                _ReadWord(text, results.Confidence(level.WORD), results.BoundingBox(level.WORD))
            )
        if not results.Next(level.WORD):
            break
    if line:
        yield line


def _text(results: Any) -> str:
    try:
        return "".join(results.GetUTF8Text(tesserocr.RIL.WORD).split())
    except RuntimeError:
        # The library's way to say that the word is empty.
        return ""


def _sure_letters(lines: list[list[_ReadWord]]) -> int:
    """A lone Latin letter or two can be anything, but a Chinese word is no longer than that."""
    return sum(
        letters
        for line in lines
        for word in line
        if word.confidence >= _SURE
        and (letters := sum(map(str.isalnum, word.text)))
        and (letters > 2 or max(word.text) > "\u2e80")
    )


def _with_spaces(line: list[_ReadWord]) -> Iterator[_ReadWord]:
    """Tesseract cuts Japanese or Chinese into words too, though no space stands between them."""
    for word, following in pairwise(line):
        is_joined = _UNSPACED_PAIR.fullmatch(word.text[-1] + following.text[0])
        yield word if is_joined else word._replace(text=word.text + " ")
    yield from line[-1:]


def _placed(word: _ReadWord, turned: TurnedPicture) -> RecognisedWord:
    left, top, right, bottom = word.box
    corners = [turned.place_before(x, y) for x in (left, right) for y in (top, bottom)]
    xs, ys = ([round(BOX_UNITS * corner[axis]) for corner in corners] for axis in (0, 1))
    return RecognisedWord(word.text, min(xs), min(ys), max(xs), max(ys))
