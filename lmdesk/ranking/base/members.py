"""For a model that is made of other models: ``of=bm25(k1=0.9,b=0.4)+dirichlet``.

The table of models imports this module, so specs are imported only when one is read.
"""

import re
from typing import TYPE_CHECKING

from lmdesk.errors import UsageError
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.parameters import FreeText, Parameter
from lmdesk.ranking.base.scorer import Scorer

if TYPE_CHECKING:
    from lmdesk.ranking.spec import ModelSpec

_MEMBER = re.compile(r"(?:\([^()]*\)|[^+])+")
_MOST_MEMBERS = 12


def bind_spec(collection: Collection, text: str) -> Scorer:
    spec = _parsed(text)
    return spec.model.bind(collection, spec.values)


def members_parameter(default: str, help: str) -> Parameter:
    accepted = "models or presets joined by +, with any keys in brackets: bm25(b=0.4)+dirichlet"
    return Parameter("of", "of", default, help, text=FreeText(accepted, _read))


def member_specs(value: str) -> list[str]:
    """The spec of each member, for ``bind_spec``."""
    members = filter(None, map(str.strip, _MEMBER.findall(value)))
    return [re.sub(r"^([^(:]*)\((.*)\)$", r"\1:\2", member) for member in members]


def _read(value: str) -> str:
    specs = list(map(_parsed, member_specs(value)))
    if not 1 <= len(specs) <= _MOST_MEMBERS:
        raise UsageError(f"of takes 1 to {_MOST_MEMBERS} models, as in of=bm25+dirichlet.")
    for spec in specs:
        if "of" in spec.values:
            raise UsageError(f"{spec.name} is itself made of models; name its members instead.")
    parts = [str(spec).partition(":") for spec in specs]
    return "+".join(f"{name}({keys})" if keys else name for name, _, keys in parts)


def _parsed(text: str) -> "ModelSpec":
    from lmdesk.ranking.spec import parse_spec

    return parse_spec(text)
