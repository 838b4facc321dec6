"""What the window remembers between runs."""

import json
import os
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Self

from lmdesk.locations import data_home, make_private_directory

_FILE_NAME = "window.json"
_RECENT_FOLDERS = 10
_COMPARED = ("dirichlet", "jm", "absolute")
FEWEST_COLUMNS, MOST_COLUMNS = 2, 4


@dataclass
class Preferences:
    """``layout`` holds Qt's own descriptions of the window and its splitters.

    ``model`` is empty until the user chooses one, so that a new default reaches them.
    ``model``, ``compared`` and ``log_base`` can be relied on only after ``check_ranking``.
    """

    recent: list[str] = field(default_factory=list)
    model: str = ""
    compared: list[str] = field(default_factory=list)
    log_base: str = ""
    all_words: bool = False
    keeps_history: bool = True
    folds_copies: bool = True
    paused: list[str] = field(default_factory=list)
    # By folder, the others that are searched with it.
    joined: dict[str, list[str]] = field(default_factory=dict)
    layout: dict[str, str] = field(default_factory=dict)

    @classmethod
    def load(cls) -> Self:
        """A missing or damaged entry gets its default; the others are kept."""
        preferences = cls()
        for key, value in _stored().items():
            if key in vars(preferences) and _is_usable(key, value, getattr(preferences, key)):
                setattr(preferences, key, value)
        return preferences

    @property
    def ranking_model(self) -> str:
        from lmdesk.app.models import DEFAULT_MODEL

        return self.model or DEFAULT_MODEL

    def choose_model(self, spec: str) -> None:
        from lmdesk.app.models import DEFAULT_MODEL

        self.model = "" if spec == DEFAULT_MODEL else spec

    def is_on(self, switch: str) -> bool:
        """Whether the user has unfolded or enlarged this part of the window."""
        return self.layout.get(switch) == "on"

    def turn(self, switch: str, is_on: bool) -> None:
        self.layout[switch] = "on" if is_on else "off"

    def check_ranking(self) -> None:
        """Put the default for what the engine does not know. This loads it; ``load`` does not."""
        from lmdesk.app.explain import LogBase
        from lmdesk.app.models import are_models

        self.choose_model(self.model if are_models(self.model) else "")
        if not (
            FEWEST_COLUMNS <= len(self.compared) <= MOST_COLUMNS and are_models(*self.compared)
        ):
            self.compared = list(_COMPARED)
        if self.log_base not in [base.value for base in LogBase]:
            self.log_base = LogBase.E.value

    def save(self) -> None:
        """Entries that a later version added are kept. Failing to save stops nothing."""
        path = data_home() / _FILE_NAME
        draft = path.with_suffix(f".{os.getpid()}.tmp")
        with suppress(OSError):
            make_private_directory(path.parent)
            draft.touch(0o600)
            draft.write_text(json.dumps(_stored() | vars(self), indent=1))
            os.replace(draft, path)

    def remember_folder(self, folder: str) -> None:
        self.recent = list(dict.fromkeys([folder, *self.recent]))[:_RECENT_FOLDERS]

    def forget_folder(self, folder: str) -> None:
        self.recent = [one for one in self.recent if one != folder]
        self.set_paused(folder, False)
        self.joined.pop(folder, None)
        for main in list(self.joined):
            self.join(main, [one for one in self.joined_to(main) if one != folder])

    def set_paused(self, folder: str, is_paused: bool) -> None:
        self.paused = [one for one in self.paused if one != folder] + [folder] * is_paused

    def joined_to(self, folder: str) -> list[str]:
        return self.joined.get(folder, [])

    def join(self, folder: str, others: list[str]) -> None:
        self.joined[folder] = others
        if not others:
            del self.joined[folder]


def _stored() -> dict[str, Any]:
    try:
        stored = json.loads((data_home() / _FILE_NAME).read_bytes())
    except (OSError, ValueError):
        return {}
    return stored if isinstance(stored, dict) else {}


def _is_usable(key: str, value: Any, default: Any) -> bool:
    if type(value) is not type(default):
        return False
    if key == "joined":
        return all(_is_usable("recent", others, []) for others in value.values())
    if isinstance(value, list | dict):
        items = value.values() if isinstance(value, dict) else value
        return all(isinstance(item, str) for item in items)
    return True
