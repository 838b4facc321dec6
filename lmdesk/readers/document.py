"""What a reader gives back, and how it declines a file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ExtractedText:
    """``text`` has ``\\n`` line ends. ``title`` is empty if the file declares none."""

    text: str
    title: str
    encoding: str


class UnreadableFileError(Exception):
    """This file is skipped: ``reason`` is a short fixed label, ``detail`` is for people."""

    def __init__(self, reason: str, detail: str) -> None:
        super().__init__(detail)
        self.reason = reason
        self.detail = detail

    @classmethod
    def from_os_error(cls, error: OSError) -> "UnreadableFileError":
        if isinstance(error, PermissionError):
            return cls("permission", "You are not allowed to read it.")
        return cls("unreadable", f"{error.strerror or error}.")
