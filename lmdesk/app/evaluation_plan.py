"""The models and the files that are remembered for evaluating each folder."""

from contextlib import suppress
from dataclasses import asdict, dataclass, field

from lmdesk.app.evaluate import TopicFiles
from lmdesk.app.workspace import Workspace
from lmdesk.errors import UsageError
from lmdesk.evaluation.sibling_files import judgments_beside, topics_beside
from lmdesk.ranking.spec import ModelSpec, parse_spec

__all__ = ["judgments_beside", "topics_beside"]

_ENTRY = ("evaluation", "plan")
_FIRST_MODELS = ("bm25", "auto", "dirichlet", "jm")


@dataclass
class Plan:
    """What to evaluate, and on which files. The first of the ``specs`` is the baseline."""

    specs: list[ModelSpec] = field(default_factory=lambda: list(map(parse_spec, _FIRST_MODELS)))
    files: TopicFiles | None = None

    def load(self, workspace: Workspace) -> None:
        """A test collection starts with the topics and judgments that lie beside it."""
        stored = workspace.user.entries(_ENTRY[0]).get(_ENTRY[1], {})
        specs = []
        for text in stored.get("models", ()):
            with suppress(UsageError):
                specs.append(parse_spec(text))
        self.specs = specs or self.specs
        with suppress(KeyError, TypeError):
            self.files = TopicFiles(**stored["files"])
        if self.files is None and workspace.source.is_file():
            topics, judgments = topics_beside(workspace.source), judgments_beside(workspace.source)
            self.files = TopicFiles(str(topics), str(judgments)) if topics and judgments else None

    def save(self, workspace: Workspace) -> None:
        files = self.files and asdict(self.files)
        workspace.user.set_entry(*_ENTRY, {"models": list(map(str, self.specs)), "files": files})
