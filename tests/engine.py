"""An index whose engine the tests can reach."""

from lmdesk import Index
from lmdesk.app import caches, compare, folders, indexing
from lmdesk.app.search import Search, finish_word


class OpenIndex(Index):
    """An ``Index`` with its workspace's members, and the use cases that tests need as methods."""

    @classmethod
    def on(cls, workspace):
        index = cls.__new__(cls)
        index._workspace = workspace
        return index

    def __getattr__(self, name):
        return getattr(self._workspace, name)

    @property
    def workspace(self):
        return self._workspace

    @property
    def is_complete(self):
        return folders.is_complete(self._workspace)

    @property
    def document_count(self):
        return folders.document_count(self._workspace)

    def join(self, others):
        self._workspace.join([other.workspace for other in others])

    def number_of(self, id_, searcher):
        return self._workspace.number_of(id_, searcher.collection.snapshot)

    def rank(self, query, model, *, all_words=False):
        return Search(self._workspace, query, all_words=all_words).rank(model)

    def sweep(self, *arguments, **options):
        return compare.sweep(self._workspace, *arguments, **options)

    def finish_word(self, query):
        return finish_word(self.searcher(), query)

    def catch_up(self, progress):
        return indexing.catch_up(self._workspace, progress)

    def watcher(self, progress, **how):
        return indexing.watcher(self._workspace, progress, **how)

    def build_cache(self, recipe, report):
        caches.build_cache(self._workspace, recipe, report)
