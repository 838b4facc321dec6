"""What the window remembers between runs."""

from copy import deepcopy
from dataclasses import MISSING, asdict, dataclass, field, fields
from typing import Any, Self

from lmdesk.app import preferences_file

_RECENT_FOLDERS = 10
_COMPARED = ("dirichlet", "jm", "absolute")
FEWEST_COLUMNS, MOST_COLUMNS = 2, 4
# What another process sets of these counts here too. The rest is what this window is showing.
_SHARED = ("recent", "paused", "joined", "language_settled", "keeps_history")


@dataclass
class Preferences:
    """What the window remembers between runs.

    ``layout`` holds Qt's own descriptions of the window and its splitters. ``model`` is empty until
    the user chooses one, so that a new default reaches them. ``model``, ``compared`` and
    ``log_base`` can be relied on only after ``check_ranking``.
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
    in_tray: bool = False
    # Folders whose one language the user has chosen, or has been asked about.
    language_settled: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        # The values as they were last loaded or saved, to tell what this process has changed.
        self._saved = _defaults()

    @classmethod
    def load(cls) -> Self:
        """A missing or damaged entry gets its default; the others are kept."""
        preferences = cls(**_usable(preferences_file.stored()))
        preferences._saved = asdict(preferences)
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

        before = asdict(self)
        self.choose_model(self.model if are_models(self.model) else "")
        if not (
            FEWEST_COLUMNS <= len(self.compared) <= MOST_COLUMNS and are_models(*self.compared)
        ):
            self.compared = list(_COMPARED)
        if self.log_base not in [base.value for base in LogBase]:
            self.log_base = LogBase.E.value
        # A default is no choice of the user's, and must not be saved over one.
        self._saved |= {key: now for key, now in asdict(self).items() if now != before[key]}

    def refresh(self) -> None:
        """Take in what another process has changed of the folders, and of keeping a history."""
        self._take_in(_usable(preferences_file.stored()))

    def save(self) -> None:
        """Write only what this process has changed. Entries that a later version added are kept."""
        self.refresh()
        if asdict(self) == self._saved:
            return
        with preferences_file.changing() as entries:
            theirs = _usable(entries)
            self._take_in(theirs)
            saved, self._saved = self._saved, asdict(self)
            for key, ours in asdict(self).items():
                if ours != saved[key]:
                    is_map = isinstance(ours, dict)
                    entries[key] = _merged(saved[key], ours, theirs[key]) if is_map else ours

    def _take_in(self, theirs: dict[str, Any]) -> None:
        for key in _SHARED:
            setattr(self, key, _merged(self._saved[key], getattr(self, key), deepcopy(theirs[key])))
            self._saved[key] = theirs[key]

    def remember_folder(self, folder: str) -> None:
        self.refresh()
        self.recent = list(dict.fromkeys([folder, *self.recent]))[:_RECENT_FOLDERS]

    def set_paused(self, folder: str, is_paused: bool) -> None:
        self.paused = [one for one in self.paused if one != folder]
        if is_paused:
            self.paused.append(folder)

    def joined_to(self, folder: str) -> list[str]:
        return self.joined.get(folder, [])

    def join(self, folder: str, others: list[str]) -> None:
        self.joined[folder] = others
        if not others:
            del self.joined[folder]


def _merged(saved: Any, ours: Any, theirs: Any) -> Any:
    """Their value, with the changes that led from the saved one to ours."""
    if ours == saved:
        return theirs
    if isinstance(ours, dict):
        kept = {key: one for key, one in theirs.items() if key in ours or key not in saved}
        return kept | {key: one for key, one in ours.items() if one != saved.get(key)}
    if isinstance(ours, list):
        kept_items = [one for one in ours if one in theirs or one not in saved]
        return kept_items + [one for one in theirs if one not in ours and one not in saved]
    return ours


def _defaults() -> dict[str, Any]:
    return {
        one.name: one.default if one.default_factory is MISSING else one.default_factory()
        for one in fields(Preferences)
    }


def _usable(entries: dict[str, Any]) -> dict[str, Any]:
    """Every preference, with the default for what is missing or damaged."""
    return {
        key: entries[key] if _is_usable(key, entries.get(key), default) else default
        for key, default in _defaults().items()
    }


def _is_usable(key: str, value: Any, default: Any) -> bool:
    if type(value) is not type(default):
        return False
    if key == "joined":
        return all(_is_usable("recent", others, []) for others in value.values())
    if isinstance(value, list | dict):
        items = value.values() if isinstance(value, dict) else value
        return all(isinstance(item, str) for item in items)
    return True
