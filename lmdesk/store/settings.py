"""The options of one index. They are remembered in its catalog."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from lmdesk.limits import Limits
from lmdesk.text.languages import AUTO_LANGUAGE


@dataclass(frozen=True)
class Settings:
    stem: str = AUTO_LANGUAGE
    stopwords: str = AUTO_LANGUAGE
    exclude: tuple[str, ...] = ()
    hidden: bool = False
    limits: Limits = field(default_factory=Limits)
    follow_links: bool = False
    ocr: str = "scans"
    ocr_languages: tuple[str, ...] = ()

    def changed(self, options: Mapping[str, Any]) -> Self:
        """With these options, as JSON has them. ``limits`` may name only some of the limits."""
        values = asdict(self) | dict(options)
        values["exclude"] = tuple(values["exclude"])
        values["ocr_languages"] = tuple(values["ocr_languages"])
        values["limits"] = replace(self.limits, **values["limits"])
        return type(self)(**values)
