"""Offers an index that reads every file in one language to read each in its own."""

from functools import partial
from pathlib import Path

from lmdesk.display import listed
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.banner import Banner

_AUTOMATIC = {"stem": "auto", "stopwords": "auto"}


class LanguageOffer(Banner):
    """The offer to read each file in its own language.

    It is shown once for a folder, whatever the answer. The Folder tab has the choice too.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._folders: list[Path] = []
        session.indexing.status_changed.connect(self._consider)
        session.folders.members_changed.connect(self._withdraw)

    def _consider(self) -> None:
        session, settled = self._session, self._session.preferences.language_settled
        new = [
            status.source
            for status in session.indexing.statuses.values()
            if status.stem not in ("auto", "none")
            and str(status.source) not in settled
            and status.source.is_dir()
        ]
        if not new:
            return
        settled += map(str, new)
        self._folders = folders = [*self._folders, *new]
        self.offer(
            f"Word forms in {listed([one.name for one in folders])} follow one language. lmdesk "
            "can take each file in its own instead, after reading the files again.",
            "Use each file's language",
            partial(session.folders.set_options, folders, _AUTOMATIC),
        )

    def _withdraw(self) -> None:
        self._folders = []
        self.hide()
