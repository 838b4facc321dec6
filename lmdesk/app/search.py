"""Searching. Every face, and every other use case, ranks a query through ``Search``."""

from lmdesk.app.workspace import Workspace
from lmdesk.errors import UsageError
from lmdesk.query.completion import finish_last_word
from lmdesk.query.similar import like_query
from lmdesk.query.terms import Reach
from lmdesk.ranking.browse.no_hits import Advice, advise
from lmdesk.ranking.explain.explanation import Explanation
from lmdesk.ranking.registry import DEFAULT_MODEL
from lmdesk.ranking.results import Hit, Ranking, Results
from lmdesk.ranking.searcher import Searcher
from lmdesk.ranking.spec import ModelSpec, parse_spec
from lmdesk.store.snapshot import Snapshot

__all__ = ["Advice", "Explanation", "Hit", "Results", "like_query"]

_VECTOR_MODEL = "tfidf"


class Search:
    """A query, parsed on one commit, to be ranked under any number of models.

    One that ``is_typed`` may end in half a word, which is finished in its ``text``.
    """

    def __init__(
        self,
        workspace: Workspace,
        text: str,
        *,
        all_words: bool = False,
        is_typed: bool = False,
        searcher: Searcher | None = None,
    ) -> None:
        self._workspace, self._all_words = workspace, all_words
        self._searcher = searcher or workspace.searcher()
        self.text = finish_word(self._searcher, text) if is_typed else text
        self._query = self._searcher.parse(self.text, all_words=all_words)
        self._reach = Reach.TEXT

    @property
    def snapshot(self) -> Snapshot:
        return self._searcher.collection.snapshot

    def rank(self, model: ModelSpec | str) -> Ranking:
        spec = parse_spec(model) if isinstance(model, str) else model
        self._reach |= spec.reach
        return self._searcher.rank(self._query, spec)

    def results(self, model: str, k: int) -> Results:
        return self.rank(model).results(checked_depth(k))

    def explain(self, id_: str, model: str) -> Explanation:
        return self.rank(model).explain(self.document(id_))

    def advice(self) -> Advice:
        """Why it has no hits under the models that ranked it, and which looser queries do."""
        return advise(self._searcher, self._query.reaching(self._reach), all_words=self._all_words)

    def document(self, id_: str) -> int:
        return self._workspace.number_of(id_, self.snapshot)


def whole_vectors(model: str) -> str:
    """The spec under which ``like:`` gives the cosine of whole documents."""
    spec = parse_spec(_VECTOR_MODEL if model == DEFAULT_MODEL else model)
    if spec.name != _VECTOR_MODEL:
        raise UsageError(
            f"{spec.name} has no vectors to compare whole; give a spec of {_VECTOR_MODEL}, such as "
            f"{_VECTOR_MODEL}:scheme=ltc.ltc, or no model."
        )
    return str(spec.with_value("whole", "true"))


def similar(workspace: Workspace, id_: str, model: str, k: int) -> Results:
    snapshot = workspace.snapshot()
    query = like_query(snapshot.id_of(workspace.number_of(id_, snapshot)))
    return Search(workspace, query).results(model, k)


def finish_word(searcher: Searcher, typed: str) -> str:
    """The query with its last word completed, if that is only the start of indexed words."""
    collection = searcher.collection
    return finish_last_word(typed, collection.snapshot, collection.analyzer.stop_words)


def checked_depth(k: int) -> int:
    if k < 1:
        raise UsageError(f"Cannot list {k} hits; ask for 1 or more.")
    return k
