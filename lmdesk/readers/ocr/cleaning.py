"""Readies a picture for recognition: dark text on even white, in level lines."""

import math
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter, ImageOps

# The letters of a screenshot are too small as they are.
_SMALL_SIDE, _MOST_ENLARGEMENT = 2400, 2.0
_LARGEST_SIDE = 7000
# Wider than any stroke, so that each such square shows some paper.
_PAPER_SQUARE = 32
_DARKEST_PAPER = 80
_INK = 180
_SURVEY_SIDE, _SURVEY_POINTS = 1200, 20_000
_FEWEST_POINTS = 12
# Tesseract follows a slighter slope by itself, and turning blurs.
_SLIGHT_DEGREES = 1.0
_BAND_PIXELS, _BAND_WIDTH = 240, 1400


def cleaned(picture: Image.Image) -> Image.Image:
    """The grey picture at a workable size, without a dark ground, shadows or tinted paper."""
    longest = max(picture.size)
    scale = min(_MOST_ENLARGEMENT, _SMALL_SIDE / longest)
    scale = scale if scale > 1.2 else min(1.0, _LARGEST_SIDE / longest)
    if scale != 1:
        width, height = (max(1, round(side * scale)) for side in picture.size)
        picture = picture.resize((width, height), Image.Resampling.BICUBIC)
    if _is_light_on_dark(picture):
        picture = ImageOps.invert(picture)
    pixels = np.asarray(picture)
    brightest = np.maximum.reduceat(pixels, range(0, picture.height, _PAPER_SQUARE), axis=0)
    brightest = np.maximum.reduceat(brightest, range(0, picture.width, _PAPER_SQUARE), axis=1)
    paper = Image.fromarray(np.maximum(brightest, _DARKEST_PAPER)).filter(ImageFilter.MaxFilter(3))
    light = np.asarray(paper.resize(picture.size, Image.Resampling.BILINEAR))
    even = np.minimum(pixels.astype(np.uint16) * 255 // light, 255)
    return Image.fromarray(even.astype(np.uint8))


def _is_light_on_dark(picture: Image.Image) -> bool:
    """Ink is the lesser part of any patch that has some, whatever surrounds the page."""
    side = _PAPER_SQUARE * 2
    rows, columns = picture.height // side, picture.width // side
    pixels = np.asarray(picture)[: rows * side : 2, : columns * side : 2]
    patches = pixels.reshape(rows, side // 2, columns, side // 2)
    low, high = patches.min((1, 3)).astype(int), patches.max((1, 3)).astype(int)
    is_dark = 2 * patches.mean((1, 3)) < low + high
    has_ink = high - low > 60
    return bool((is_dark & has_ink).sum() > 0.6 * has_ink.sum())


def line_angle(picture: Image.Image) -> float | None:
    """The degrees to turn it anticlockwise for its lines to lie level. ``None`` if it is blank.

    Seen along the lines, the ink falls into sharp stripes. Which way is up, this cannot tell.
    """
    small = picture.reduce(math.ceil(max(picture.size) / _SURVEY_SIDE))
    ink = np.asarray(small) < _INK + 30
    # Only the edges of ink count, so that a black area weighs no more than a word.
    ys, xs = np.nonzero(ink[1:, 1:] & ~(ink[:-1, 1:] & ink[1:, :-1]))
    if len(xs) < _FEWEST_POINTS:
        return None
    random = np.random.default_rng(0)
    chosen = random.permutation(len(xs))[:_SURVEY_POINTS]
    # Without the jitter, the grid of pixels itself would make stripes.
    x, y = (axis[chosen] + random.random(len(chosen)) for axis in (xs, ys))

    def sharpness(degrees: float) -> float:
        across = y * math.cos(math.radians(degrees)) - x * math.sin(math.radians(degrees))
        counts = np.bincount(((across - across.min()) / 2).astype(np.intp))
        return float(np.square(np.diff(counts, prepend=0, append=0)).sum())

    rough = max(np.arange(-45, 135, 0.75).tolist(), key=sharpness)
    angle: float = max((rough + np.arange(-0.5, 0.6, 0.1)).tolist(), key=sharpness)
    square = 90.0 * round(angle / 90)
    is_clear = abs(angle - square) >= _SLIGHT_DEGREES and sharpness(angle) > 1.2 * sharpness(square)
    return angle if is_clear else square


def densest_band(picture: Image.Image) -> Image.Image:
    """A few lines of a level picture, from where it changes most between ink and paper."""
    ink = np.asarray(picture) < _INK
    changes = ink[:, 1:] != ink[:, :-1]
    top = _fullest_window(changes.sum(axis=1), _BAND_PIXELS)
    left = _fullest_window(changes[top : top + _BAND_PIXELS].sum(axis=0), _BAND_WIDTH)
    right, bottom = min(picture.width, left + _BAND_WIDTH), min(picture.height, top + _BAND_PIXELS)
    return ImageOps.expand(picture.crop((left, top, right, bottom)), 10, 255)


def _fullest_window(counts: "np.ndarray", size: int) -> int:
    if len(counts) <= size:
        return 0
    return int(np.convolve(counts, np.ones(size, np.intp), "valid").argmax())


class TurnedPicture(NamedTuple):
    """A picture turned anticlockwise, which knows where its points were before."""

    picture: Image.Image
    degrees: float
    size_before: tuple[int, int]

    @classmethod
    def of(cls, picture: Image.Image, degrees: float) -> "TurnedPicture":
        turned = picture.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
        return cls(turned, degrees, picture.size)

    def place_before(self, x: float, y: float) -> tuple[float, float]:
        """As fractions of the width and the height."""
        x, y = x - self.picture.width / 2, y - self.picture.height / 2
        cos, sin = math.cos(math.radians(self.degrees)), math.sin(math.radians(self.degrees))
        width, height = self.size_before
        return (x * cos - y * sin) / width + 0.5, (x * sin + y * cos) / height + 0.5
