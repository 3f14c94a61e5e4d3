"""The protocols that a plugin implements.

A `Problem` is a finite tree automaton on parse trees: it gives the states of a leaf, and says how
the three operations combine states. A `VertexRule` is a shorter way to describe one.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeGuard, TypeVar

import networkx as nx

if TYPE_CHECKING:
    from gspdom._base.kernel import Array
    from gspdom._graph.batch import Batch

S = TypeVar("S", bound=Hashable)
V = TypeVar("V", bound=Hashable)
R_co = TypeVar("R_co", covariant=True)

MAX_STATES = 2_500  # of a `Problem`, whose tables have an entry for each pair of them
MOST_ENUMERATED = 12  # vertices of a graph on which an `Enumerable` problem tries every labelling


class Problem(Protocol[S]):
    """A labelling problem, told as states of two-terminal pieces of a graph.

    The one law: on every parse tree, each solution has exactly one accepted assignment of states,
    and nothing else has any. `gspdom.testing.check_problem` tests it.

    It may also have these attributes:

    - `vertex_rule`: a `VertexRule` with the same solutions, for graphs with a K4 minor.
    - `values`: what each label is worth, if not itself. There are as many labels as values.
    - `unique = False`: a solution may have several accepted assignments. Questions that this would
      falsify are then refused.
    - `must_hit(graph, chosen)`, for a problem on sets in which every superset of a solution is one.
      For a set that is no solution it yields one or more sets of vertices, each of which every
      solution meets and `chosen` does not. For a solution it yields none. With it, `time_limit`
      answers a graph of any width.
    """

    @property
    def name(self) -> str:
        """The name to use in messages."""

    @property
    def states(self) -> Sequence[S]:
        """Every state that a piece can be in. States are hashable, and not None."""

    @property
    def leaf(self) -> Sequence[S]:
        """The states that a single edge can be in."""

    @property
    def isolated(self) -> Sequence[int]:
        """The labels that a vertex without edges may take."""

    @property
    def componentwise(self) -> bool:
        """Whether components are solved apart. If not, a disconnected graph is an `InputError`."""

    def series(self, left: S, right: S, /) -> S | None:
        """The state of (x, z) followed by (z, y), which closes z; None if they don't fit."""

    def parallel(self, left: S, right: S, /) -> S | None:
        """The state of two pieces on the same terminals; None if they don't fit."""

    def generalized(self, left: S, right: S, /) -> S | None:
        """The state of (x, y) with (y, z) hung on y, which closes z; None if they don't fit."""

    def accepts(self, state: S, /) -> bool:
        """Whether the whole graph may be in this state."""

    def labels(self, state: S, /) -> tuple[int, int]:
        """The labels of the source and the target, each from 0 to 255."""

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int], /) -> bool:
        """The definition. `graph` is simple, and `labels` holds every vertex."""


class _Rule(Protocol[V]):
    """The members that `VertexRule` and `ChoosingRule` share."""

    @property
    def name(self) -> str:
        """The name to use in messages."""

    @property
    def start(self) -> Sequence[V]:
        """The states of a vertex before any edge is seen. States are hashable, and not None."""

    def merge(self, a: V, b: V, /) -> V | None:
        """One vertex as seen from two edge-disjoint pieces; None if the two views don't fit."""

    def closed(self, state: V, /) -> bool:
        """Whether a vertex is met if this is its state once all its edges are seen."""

    def label(self, state: V, /) -> int:
        """The vertex's label, from 0 to 255."""

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int], /) -> bool:
        """The definition. `graph` is simple, and `labels` holds every vertex."""


class VertexRule(_Rule[V], Protocol[V]):
    """A labelling problem, told as states of one vertex. `from_rule` makes it a `Problem`.

    Each edge is first seen alone, between two start states. What a vertex learns from its
    several edges is then merged, in any order.

    It may also have a `Problem`'s `values`, `unique` and `must_hit`, and these members:

    - `choices(u, v)`, in place of `edge`: every pair that two start states may become.
    - `relaxation`: a rule with the same `start` that allows more, such as this one without its
      upper bounds. It changes no answer, and lets `solve` reach wider graphs.
    - `exempt_start`: the start states of a vertex that need not be met, in place of `start`. With
      it, the problem takes `exempt` and `penalty`, and the rule needs `unmet(graph, labels)`: the
      definition of the vertices at which the condition fails.
    """

    def edge(self, u: V, v: V, /) -> tuple[V, V] | None:
        """Two start states after the edge between them; None if they may not be neighbours."""


class ChoosingRule(_Rule[V], Protocol[V]):
    """A `VertexRule` with `choices` in place of `edge`."""

    def choices(self, u: V, v: V, /) -> Iterable[tuple[V, V]]:
        """Every pair that two start states may become after the edge between them."""


class ProblemWithRule(Problem[Any], Protocol[R_co]):
    """A `Problem` that keeps its vertex rule, as those of `from_rule` and `from_counts` do."""

    @property
    def vertex_rule(self) -> R_co:
        """A rule with the same solutions. It serves graphs with a K4 minor, and families."""


class ProblemWithDefinition(Problem[int], Protocol[R_co]):
    """A `Problem` that keeps its definition in logic, as those of `logic.from_logic` do."""

    @property
    def definition(self) -> R_co:
        """The condition on a solution. It prints as the formula."""


class Tabulated(Protocol):
    """A problem whose states are 0, 1, 2, ..., all reachable, with those of a leaf first.

    `from_logic` makes one. It has so many states that calling its combiners would take long. It has
    `values` too.
    """

    def transitions(self) -> Array:
        """A column for each transition. The rows are its operation, left, right and result."""


class Enumerable(Protocol):
    """A problem that can test all labellings of a small graph at once, as one in logic can."""

    def truth_tables(self, graphs: Batch, /) -> Array:
        """Whether each [graph, labelling] is a solution, for one or more graphs of one order.

        The labellings are in lexicographic order, with the label of vertex 0 first.
        """

    def is_quick_to_check(self, order: int, /) -> bool:
        """Whether `is_solution` can be called within a time limit, on so many vertices."""


class ByDegree(Protocol):
    """A problem whose states depend on the graph's largest degree.

    `from_counts` without a `cap` makes one. It has `name`, `values` and `is_solution` too.
    """

    def for_degree(self, degree: int, /) -> Problem[Any]:
        """The problem on graphs whose degrees go no higher. It is the same object each time."""


def is_by_degree(problem: object) -> TypeGuard[ByDegree]:
    """Whether the problem's states depend on the graph's largest degree."""
    return hasattr(problem, "for_degree")


def is_tabulated(problem: object) -> bool:
    """Whether the problem is `Tabulated`. A wrapper of one is not: it may alter a combiner."""
    return hasattr(type(problem), "transitions") and is_enumerable(problem)


def is_enumerable(problem: object) -> bool:
    """Whether the problem is `Enumerable`."""
    return hasattr(problem, "truth_tables") and hasattr(problem, "is_quick_to_check")


def offered(problem: object, member: Literal["values", "unique"]) -> Any:
    """An optional member of the problem, or else of its rule, or None. A method does not count."""
    for owner in problem, None if is_by_degree(problem) else getattr(problem, "vertex_rule", None):
        if (value := getattr(owner, member, None)) is not None and not callable(value):
            return value
    return None
