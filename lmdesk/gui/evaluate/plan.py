"""The models and the files that the tab remembers for each folder."""

from contextlib import suppress
from dataclasses import asdict, dataclass, field

from lmdesk.desk import Desk
from lmdesk.errors import UsageError
from lmdesk.evaluation.sibling_files import judgments_beside, topics_beside
from lmdesk.gui.evaluate.work import Files
from lmdesk.ranking.spec import ModelSpec, parse_spec

_ENTRY = ("evaluation", "plan")
_FIRST_MODELS = ("bm25", "auto", "dirichlet", "jm")


@dataclass
class Plan:
    """The first of the ``specs`` is the baseline."""

    specs: list[ModelSpec] = field(default_factory=lambda: list(map(parse_spec, _FIRST_MODELS)))
    files: Files | None = None

    def load(self, desk: Desk) -> None:
        """A test collection starts with the topics and judgments that lie beside it."""
        stored = desk.user.entries(_ENTRY[0]).get(_ENTRY[1], {})
        specs = []
        for text in stored.get("models", ()):
            with suppress(UsageError):
                specs.append(parse_spec(text))
        self.specs = specs or self.specs
        with suppress(KeyError, TypeError):
            self.files = Files(**stored["files"])
        if self.files is None and desk.source.is_file():
            topics, judgments = topics_beside(desk.source), judgments_beside(desk.source)
            self.files = Files(str(topics), str(judgments)) if topics and judgments else None

    def save(self, desk: Desk) -> None:
        files = self.files and asdict(self.files)
        desk.user.set_entry(*_ENTRY, {"models": list(map(str, self.specs)), "files": files})


def model_title(text: str) -> str:
    """A spec as the model picker would name it, with any keys in brackets."""
    keys = text.partition(":")[2].replace(",", ", ")
    return parse_spec(text).model.title + f" ({keys})" * bool(keys)
