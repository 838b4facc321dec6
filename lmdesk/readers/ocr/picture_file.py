"""Decodes the pages of a picture file, with Pillow."""

import warnings
from contextlib import suppress
from typing import BinaryIO, Self

import numpy as np
from PIL import Image, ImageOps, UnidentifiedImageError

from lmdesk.readers.document import UnreadableFileError

# Pillow knows many more, and would start other programs for some.
_FORMATS = ("TIFF", "PNG", "JPEG", "GIF", "BMP", "WEBP")
_MOST_PIXELS = 150_000_000
_MOST_PAGES = 10_000
# An icon holds no text worth a worker's time.
_SMALLEST_SIDE, _SMALLEST_AREA = 12, 65 * 65
_SUBFILE_TYPE, _IS_THUMBNAIL_OR_MASK = 254, 0b101

# Our own limit is checked for every page, and with a clearer message.
Image.MAX_IMAGE_PIXELS = None
warnings.filterwarnings("ignore", module=r"PIL\.")


class PictureFile:
    """A TIFF has any number of pages. Another picture has one, even if it is animated."""

    def __init__(self, file: BinaryIO) -> None:
        file.seek(0)
        try:
            self._image = Image.open(file, formats=_FORMATS)
        except UnidentifiedImageError as error:
            raise UnreadableFileError(
                "damaged", "It is broken, cut short or of a rare kind."
            ) from error
        self._frames = self._tiff_pages() if self._image.format == "TIFF" else [0]
        width, height = self._image.size
        self.page_count = len(self._frames)
        is_small = min(width, height) < _SMALLEST_SIDE or width * height < _SMALLEST_AREA
        self.is_icon = is_small and self.page_count == 1

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        # Unlike close(), this leaves the file to its owner.
        self._image.__exit__(None, None, None)

    def shown(self, number: int) -> Image.Image:
        """A page as a viewer shows it, in grey or in RGB."""
        self._image.seek(self._frames[number])
        if self._image.width * self._image.height > _MOST_PIXELS:
            limit = f"{_MOST_PIXELS // 10**6} million pixels"
            raise UnreadableFileError("too large", f"It is over the limit of {limit}.")
        page = _opaque(ImageOps.exif_transpose(self._image))
        across, down = map(float, self._image.info.get("dpi", (0, 0)))
        # A fax has half as many rows to the inch as columns.
        if self._image.format == "TIFF" and 1.2 * down < across < 5 * down:
            page = page.resize((page.width, round(page.height * across / down)))
        return page

    def grey(self, number: int) -> Image.Image:
        return self.shown(number).convert("L")

    def _tiff_pages(self) -> list[int]:
        frames = []
        with suppress(EOFError):
            for frame in range(_MOST_PAGES):
                self._image.seek(frame)
                if not self._image.getexif().get(_SUBFILE_TYPE, 0) & _IS_THUMBNAIL_OR_MASK:
                    frames.append(frame)
        return frames or [0]


def _opaque(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith(("I", "F")):
        # Pillow would cut these off at 255.
        levels = np.nan_to_num(np.asarray(picture, np.float32), posinf=0, neginf=0).clip(0)
        return Image.fromarray((levels * (255 / max(1, levels.max()))).astype(np.uint8))
    if not picture.has_transparency_data:
        return picture.convert("L" if picture.mode in ("1", "L") else "RGB")
    picture = picture.convert("RGBA")
    grey, alpha = np.asarray(picture.convert("L")), np.asarray(picture.getchannel("A")) > 127
    # White lettering on nothing is meant for a dark ground.
    is_lettering = 0 < alpha.mean() < 0.4 and grey[alpha].mean() > 200
    ground = Image.new("RGBA", picture.size, "black" if is_lettering else "white")
    return Image.alpha_composite(ground, picture).convert("RGB")
