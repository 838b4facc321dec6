"""The kinds of file that ``type:`` knows, by their extensions."""

_WORD = "doc docx docm dotx dotm"
MARKDOWN = "md markdown mdown mkd mdx qmd rmd"
_KINDS = {
    "picture image photo": "jpg jpeg jfif png gif bmp tif tiff fax webp heic heif avif svg ico psd"
    " dng cr2 cr3 nef arw raf orf rw2",
    "video movie": "mp4 m4v mov avi mkv webm wmv mpg mpeg mts m2ts flv 3gp",
    "recording audio music": "mp3 m4a aac flac wav ogg opus wma aif aiff",
    "document": f"pdf {_WORD} odt ott rtf pages txt {MARKDOWN} tex epub fb2",
    "spreadsheet sheet excel": "xls xlsx xlsm xlsb xlt xltx xltm ods ots numbers csv tsv",
    "presentation slides powerpoint": "ppt pptx pptm pps ppsx ppsm potx potm odp otp key",
    "word": f"{_WORD} dot",
    "text": f"txt {MARKDOWN} rst org log",
    "book ebook": "epub fb2 mobi azw3 djvu",
    "archive": "zip 7z rar tar gz tgz bz2 tbz tbz2 xz txz",
    "mail email message": "eml emlx msg oft",
    "jpg jpeg": "jpg jpeg",
    "tif tiff": "tif tiff",
    "htm html": "htm html",
}
_EXTENSIONS = {name: kind.split() for names, kind in _KINDS.items() for name in names.split()}
_MEDIA = {
    one: medium for medium in ("recording", "video", "picture") for one in _EXTENSIONS[medium]
}


def extensions_of(kind: str) -> list[str]:
    """A kind may be in the plural. What is no kind is taken for an extension."""
    return _EXTENSIONS.get(kind) or [kind, *_EXTENSIONS.get(kind.removesuffix("s"), [])]


def medium_of(name: str) -> str | None:
    """What people call a file that is not meant to be read."""
    return _MEDIA.get(name.rpartition(".")[2].lower())
