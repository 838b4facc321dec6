"""The symbol and the plain meaning of each number that an explanation can show."""

from collections import ChainMap
from collections.abc import Mapping

from lmdesk.ranking.explain.explanation import Explanation, Quantity
from lmdesk.ranking.spec import parse_spec

__all__ = ["QUANTITIES", "Quantity", "quantities_of"]

QUANTITIES = {
    "weight": Quantity("c(w,q)", "How often the word is in the query."),
    "tf": Quantity("tf", "How often the word is in this document."),
    "length": Quantity("|d|", "The number of words in this document."),
    "distinct": Quantity("u", "The number of different terms in this document."),
    "vocabulary": Quantity("|V|", "The number of different terms in the folder."),
    "average_length": Quantity("avg|d|", "The average number of words in a document."),
    "name_tf": Quantity(
        "tfₙ", "How often the word is in the file's name, which counts twice, and its title."
    ),
    "name_length": Quantity("|n|", "The number of words in the file's name, twice, and its title."),
    "p_ml": Quantity("tf/|d|", "The word's share of this document, before smoothing."),
    "p_background": Quantity(
        "P(w|C)",
        "The background: the word's share of the folder, or 1/|V| under Laplace and Lidstone.",
    ),
    "p_document": Quantity("P(w|d)", "The word's probability in this document, after smoothing."),
    "df": Quantity("df", "How many documents hold the word."),
    "idf": Quantity(
        "idf", "How rare the word is: log(1 + (N − df + 0.5)/(df + 0.5)) among N documents.", True
    ),
    "saturation": Quantity("sat", "The count, adjusted for length; each repeat adds less."),
    "contribution": Quantity("adds", "What the word adds to the score.", True),
    "gain": Quantity("gain", "How much higher the score is than without this word.", True),
}


def quantities_of(explanation: Explanation) -> Mapping[str, Quantity]:
    """The model's own, then its parameters, then the common ones."""
    parameters = parse_spec(explanation.model).parameters
    keys = {one.name: Quantity(one.symbol, one.help) for one in parameters}
    return ChainMap(dict(explanation.layout.quantities), keys, QUANTITIES)
