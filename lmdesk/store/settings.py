"""The options of one index. They are remembered in its catalog."""

from dataclasses import dataclass

from lmdesk.text.languages import DEFAULT_LANGUAGE


@dataclass(frozen=True)
class Settings:
    stem: str = DEFAULT_LANGUAGE
    stopwords: str = DEFAULT_LANGUAGE
    exclude: tuple[str, ...] = ()
