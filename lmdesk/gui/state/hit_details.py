"""What is shown beside the hits, worked out off the window's thread."""

from typing import NamedTuple

from lmdesk.app.browse import HitPage
from lmdesk.app.explain import Explanation
from lmdesk.app.preview import Preview
from lmdesk.gui.state.passage import Passage, with_passage


class HitDetails(NamedTuple):
    """One explanation, or two in the order of their ranks, and the name and text of the first."""

    explanations: list[Explanation]
    name: str
    preview: Preview
    passage: Passage | None


def details_of(page: HitPage, ids: list[str]) -> HitDetails:
    explanations, name, preview = page.inspect(ids)
    return HitDetails(explanations, name, *with_passage(preview))
