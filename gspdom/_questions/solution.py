"""Results."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from operator import attrgetter
from typing import Any, Generic, TypeVar

import attrs

from gspdom._frozen import FrozenMap, braces, brief
from gspdom._kernel import Array
from gspdom._numbers import Number
from gspdom._request.request import Request

V = TypeVar("V", bound=Hashable)


@attrs.frozen(repr=False, getstate_setstate=False)
class Solution(Generic[V]):
    """One solution of a problem on a graph.

    Attributes:
        value: The sum of weight × what the label is worth, in the type of the weights.
        vertices: The vertices whose label is above 0.
        labels: A read-only mapping from those vertices to their labels, in the graph's order.
        bound: No solution is better than this. It is the optimum, unless a time limit ran out.
    """

    value: Number
    vertices: frozenset[V]
    labels: Mapping[V, int]
    bound: Number = attrs.field(
        default=attrs.Factory(attrgetter("value"), takes_self=True), kw_only=True, eq=False
    )

    @property
    def optimal(self) -> bool:
        """Whether the value is proved to be the optimum, which is when it equals `bound`."""
        return self.value == self.bound

    def __getstate__(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        Solution.__init__(self, **state)  # A field that a pickle lacks takes its default.

    def __repr__(self) -> str:
        head = f"value={brief(self.value)}" + (
            "" if self.optimal else f", bound={brief(self.bound)}"
        )
        if any(label != 1 for label in self.labels.values()):
            return f"Solution({head}, labels={self.labels!r})"
        vertices = braces(map(brief, self.labels), len(self.labels))
        return f"Solution({head}, vertices={vertices})"


def solution_of(request: Request[V], labels: Array, gap: int = 0) -> Solution[V]:
    """It gives vertex `i` the label `labels[i]`, and costs at most `gap` more than the best."""
    chosen = labels.nonzero()[0]
    names = request.graph.names(chosen)
    if len(request.worth.units) == 2:
        named = dict.fromkeys(names, 1)
    else:
        named = dict(zip(names, labels[chosen].tolist(), strict=True))
    value = request.value(labels)
    bound = request.value(labels, gap) if gap else value
    return Solution(value, frozenset(named), FrozenMap(named), bound=bound)
