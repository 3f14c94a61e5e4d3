"""Whether a file of arcs is a graph that domination is solved on."""

from __future__ import annotations

from gspdom._files.draft import Draft
from gspdom._files.evidence import Ambiguity, Choice
from gspdom._files.faults import excerpt
from gspdom._files.options import Options


def undirected(draft: Draft, options: Options) -> Draft:
    """The draft, unless an arc lacks its reverse and the caller has not allowed that."""
    if not draft.directed or options.undirected:
        return draft
    if arc := draft.unpaired_arc():
        tail, head = map(excerpt, arc)
        why = ", as the matrix is not symmetric" * (draft.format in ("matrix", "mtx"))
        raise Ambiguity(
            draft.directed,
            f"the graph is directed{why}, with an arc from {tail} to {head} and none back, and "
            "domination is solved on undirected graphs",
            [Choice("to ignore the directions", {"undirected": True})],
        )
    return draft.with_arcs_merged()
