"""Rankings and explanations, as they are printed for people."""

import math
import textwrap
from itertools import groupby, zip_longest

from lmdesk.app.compare import Comparison
from lmdesk.app.document_names import id_with_subject
from lmdesk.app.explain import Explanation, LogBase, narration, tables
from lmdesk.app.models import parse_spec
from lmdesk.app.search import Hit, Results
from lmdesk.cli.terminal import bold, columns, wrapped
from lmdesk.display import counted, printable, rank_change, significant

_BAR_CELLS = 8
# Private-use characters that stand for the ends of a highlight until the text is wrapped.
_OPEN, _CLOSE = "\U000ffffc", "\U000ffffd"


def search(results: Results, explained: bool) -> str:
    if not results.hits:
        return "Nothing matches the query."
    lines = [f"{len(results.hits):,} of {counted(results.total, 'hit')} under {_model(results)}"]
    cells = [
        (f"{hit.rank}.", narration.score_text(hit.score, results.model), hit.id)
        for hit in results.hits
    ]
    headings = columns(cells, right={0, 1})
    indent = " " * (len(str(len(results.hits))) + 3)
    for hit, heading in zip(results.hits, headings, strict=True):
        title = "" if hit.id.endswith(hit.title) else f"  ({printable(hit.title)})"
        title += f"  {printable(hit.place)}" if hit.place else ""
        details = _snippet(hit)
        if explained:
            details += ["", *_explanation(hit.explanation)]
        elif hit.score == -math.inf:
            details += wrapped(narration.summary(hit.explanation))
        lines += ["", bold(heading) + title, textwrap.indent("\n".join(details), indent)]
    return "\n".join(lines)


def explain(explanation: Explanation) -> str:
    lines = [f"{bold(printable(id_with_subject(explanation)))} under {explanation.model}", ""]
    lines += [*_explanation(explanation), ""]
    formulas = narration.formula_lines(explanation, LogBase.E)
    lines += columns([(left, f"= {right}") for left, right in formulas], right={0})
    return "\n".join(lines)


def compare(comparison: Comparison) -> str:
    first_ranks = {hit.id: hit.rank for hit in comparison.rankings[0].hits}
    rows = [["", *(cell for one in comparison.rankings for cell in (one.model, "score", ""))]]
    for rank, hits in enumerate(zip_longest(*(one.hits for one in comparison.rankings)), start=1):
        rows.append([f"{rank}."])
        for hit, ranking in zip(hits, comparison.rankings, strict=True):
            if hit is None:
                rows[-1] += [""] * 3
            else:
                rows[-1] += [
                    id_with_subject(hit),
                    narration.score_text(hit.score, ranking.model),
                    rank_change(first_ranks.get(hit.id), hit.rank),
                ]
    pairs = [(p.a, p.b, f"{p.overlap:.0%}", f"{p.rbo:.3f}") for p in comparison.agreement]
    return "\n".join(
        [
            *columns(rows, right={0, *range(2, len(rows[0]), 3)}),
            "",
            *columns([("between", "and", "overlap", "rank-biased"), *pairs], right={2, 3}),
        ]
    )


def _model(results: Results) -> str:
    """With the parameters that matter: the main ones, and any that were given."""
    spec = parse_spec(results.model)
    values = ", ".join(
        f"{one.label} {printable(value) if isinstance(value, str) else significant(value)}"
        for one in spec.parameters
        if not one.secondary or one.name in dict(spec.given)
        for value in [results.parameters.get(one.name, spec.values[one.name])]
    )
    return f"{spec.name}: {values}" if values else spec.name


def _explanation(explanation: Explanation) -> list[str]:
    table = tables.explanation_table(explanation, LogBase.E)
    rows = [(*(column.symbol for column in table.columns), "")]
    rows += [(*row.cells, "█" * round(_BAR_CELLS * max(0, row.bar or 0))) for row in table.rows]
    lines = [
        *wrapped(narration.summary(explanation)),
        *columns(rows, right=range(1, len(table.columns))),
    ]
    return lines + [line for note in narration.query_notes(explanation) for line in wrapped(note)]


def _snippet(hit: Hit) -> list[str]:
    inside = {at for one in hit.marks for at in range(one.start, one.end)}
    text = ""
    for is_inside, run in groupby(range(len(hit.snippet)), inside.__contains__):
        piece = "".join(hit.snippet[at] for at in run)
        text += f"{_OPEN}{piece}{_CLOSE}" if is_inside else piece
    opening, _, closing = bold("|").partition("|")
    return [line.replace(_OPEN, opening).replace(_CLOSE, closing) for line in wrapped(text)]
