"""The models' keys and choices in plain words, for those who have not read the formulas."""

from lmdesk.ranking.base.parameters import Parameter
from lmdesk.ranking.registry import MODELS

# By key, or by model and key where one model means something else by it.
_NAMES = {
    "added_weight": "Weight of added words",
    "adjacent": "Adjacent pairs",
    "alpha": "Added count",
    "b": "Length penalty",
    "background": "Background counts",
    "backoff": "Back off",
    "compounds": "Joined words",
    "context": "Context weight",
    "delta": "Discount",
    "docs": "Hits to learn from",
    "focus": "Passage weight",
    "folds": "Parts of a document",
    "half_life": "Half-life in days",
    "k": "Similar documents",
    "rrf k": "Rank damping",
    "k1": "Repeats",
    "lambda": "Document weight",
    "mu": "Smoothing",
    "n": "Words in a run",
    "name_b": "Name length penalty",
    "name_boost": "Name weight",
    "name_weight": "Name weight",
    "nearby": "Nearby pairs",
    "noise": "Query noise",
    "of": "Models combined",
    "original": "Query weight",
    "original_marked": "Query weight, with marks",
    "own": "Own text weight",
    "penalty": "Penalty on weights",
    "power": "Size penalty",
    "prior": "Favour",
    "query_mu": "History weight",
    "rank": "Topics kept",
    "reverse": "Reverse the direction",
    "scheme": "Weighting scheme",
    "self": "Own word weight",
    "size": "Passage length",
    "slope": "Length penalty",
    "smoothing": "Smoothing method",
    "table": "Word list",
    "terms": "Words to add",
    "topic_weight": "Topic weight",
    "topical": "Favour repeated words",
    "topics": "Topics",
    "whole": "Compare whole files",
    "window": "Window in words",
    "without": "Never add",
}
_CHOICES = {
    "true": "Yes",
    "false": "No",
    "cf": "Occurrences (cf)",
    "df": "Documents (df)",
    "uniform": "No file",
    "length": "Long files",
    "recency": "Recent files",
    "opens": "Files that I open",
    "links": "Files that others link to",
}
_LONGEST_SYMBOL = 2


def parameter_name(model: str, parameter: Parameter) -> str:
    """With the symbol that the formulas use, if it has one. A new key goes by its label."""
    name = _NAMES.get(f"{model} {parameter.name}") or _NAMES.get(parameter.name)
    if name is None:
        return parameter.label
    is_symbol = len(parameter.symbol) <= _LONGEST_SYMBOL and parameter.text is None
    return f"{name} {parameter.symbol}" if is_symbol else name


def choice_name(choice: str) -> str:
    return MODELS[choice].title if choice in MODELS else _CHOICES.get(choice, choice)
