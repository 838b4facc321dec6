"""The models straight from their formulas, a document and a word at a time.

It shares no code with lmdesk, and reads only texts that ``str.split`` can split, in folders too
small for any bound on work to apply.
"""

from tests.ranking.reference import classical, combined, language_models, recommended
from tests.ranking.reference.folder import Folder

# Each model's function, and the defaults of its keys.
REFERENCES = language_models.MODELS | classical.MODELS | combined.MODELS | recommended.MODELS


class Reference(Folder):
    """A folder that can be ranked by any spec."""

    def rank(self, query, spec):
        model, _, text = spec.partition(":")
        given = {}
        for key, value in (pair.split("=") for pair in text.split(",") if pair):
            given[key] = value if value[0].isalpha() else float(value)
        rank, defaults = REFERENCES[model]
        return rank(self, query, defaults | given)

    def scores(self, query, spec):
        """The score of each retrieved document."""
        return self.rank(query, spec).of_hits()
