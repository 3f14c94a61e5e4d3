"""A family's fold, as gates that lead in, gates that add one copy, and gates that finish.

The table has an entry for each combination of states of the vertices that still await an edge. The
gates of one copy take such a table to another, and so are the transfer matrix, in sparse factors.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import attrs
import numpy as np

from gspdom._compile.problem import CompiledProblem, compile_problem
from gspdom._compile.vertex import CLASH, VertexTables
from gspdom._errors import GspdomError, InputError
from gspdom._fold.gates import Gates, one_gate
from gspdom._graph.forest import build_forest
from gspdom._graph.inputs import index_graph
from gspdom._graph.witness import too_wide
from gspdom._kernel import Array
from gspdom._meter import Limits, Meter
from gspdom._problem.registry import ProblemLike
from gspdom.families._family import Family

_BYTES_PER_MOVE = 1_000  # The gates are made several times, and tables may hold long integers.
_WORK_PER_GATE = 1_000  # NumPy's calls cost as much as this many moves.
_LONGEST_LINK = 60

_Vertex = tuple[int, Any]


class Algebra(NamedTuple):
    """A semiring on arrays. `prices` has a factor for each label."""

    add: np.ufunc
    mul: np.ufunc
    zero: Any
    one: Any
    prices: Array

    def apply(self, gates: Iterable[Gates], table: Array) -> Array:
        """Fold a table through gates that each read only one. Their `right` marks a closing."""
        for gate in gates:
            terms = table[gate.left]
            if len(terms) and gate.right[0]:
                terms = self.mul(terms, self.prices[gate.label])
            table = np.full(int(gate.size[0]), self.zero, self.prices.dtype)
            self.add.at(table, gate.state, terms)
        return table


@attrs.define(eq=False)
class Transfer:
    """A family's gates in one algebra. Members with fewer copies than `first` are not served."""

    family: Family
    algebra: Algebra
    meter: Meter
    first: int
    lead: list[Gates]
    step: list[Gates]
    finish: list[Gates]
    advances: int = 0

    def first_table(self) -> Array:
        """The table of `first` copies."""
        return self.algebra.apply(
            self.lead, np.full(1, self.algebra.one, self.algebra.prices.dtype)
        )

    def total(self, table: Array) -> Any:
        """The sum over all solutions of the table's member."""
        return self.algebra.apply(self.finish, table).item(0)

    def advance(self, table: Array, dearness: float = 1) -> Array:
        """The table of one more copy. Its work counts `dearness` times, as for long numbers."""
        if self.meter.stop():
            cause = f"Nothing was proved from the members up to n = {self.first + self.advances}."
            raise _gave_up(self.family, self.first, cause, len(self.family.cell))
        gates, self.advances = (*self.step, *self.finish), self.advances + 1
        self.meter.spend(dearness * sum(len(gate.left) + _WORK_PER_GATE for gate in gates))
        return self.algebra.apply(self.step, table)


def served(family: Family, problem: ProblemLike) -> CompiledProblem:
    """The problem, once it is checked that it and the family can be served."""
    if not isinstance(family, Family):
        raise InputError(f"Expected a Family, such as strip(graph), not a {type(family).__name__}.")
    compiled = compile_problem(problem)
    if compiled.is_by_degree:
        cause = "has no cap, so its states depend on the graph"
    elif compiled.by_rule is None:
        cause = "has no vertex rule"
    elif not compiled.plugin.componentwise:
        cause = "is about the graph as a whole, which no state of a vertex can tell"
    else:
        return compiled
    text = f"A family needs a vertex rule with fixed states, and {compiled.name!r} {cause}."
    raise InputError(text)


def _gave_up(family: Family, n: int, cause: str, width: int) -> GspdomError:
    """A `TooWideError` needs a K4 minor for its witness, and a narrow family has none."""
    graph = index_graph(family.graph(3 * n + 3))
    message = f"{cause} A larger budget= (--budget) may do; how much larger is unknown."
    is_wide = len(build_forest(graph).wide.root)
    return too_wide(graph, message, width, math.inf) if is_wide else GspdomError(message)


def transfer_for(
    family: Family, tables: VertexTables, algebra: Algebra, limits: Limits
) -> Transfer:
    """Make the gates. Copy `first` of a long member stands for all the later ones."""
    reach = max((abs(k) for *_, k in family.links), default=0)
    if reach > _LONGEST_LINK:
        raise InputError(f"A link may span {_LONGEST_LINK} copies, and one spans {reach}.")
    first = 2 * reach + 1
    new_front = partial(_Front, family, first, tables, limits)
    long, size = family.graph(2 * first + 1), len(family.cell)
    turn = {vertex: i for i, vertex in enumerate(long)}
    vertices = list(turn)

    def add_copies(front: _Front, numbers: range) -> None:
        for v in vertices[numbers.start * size : numbers.stop * size]:
            front.open(v, len(long[v]))
            for u in long[v]:
                if turn[u] < turn[v]:
                    front.join(u, v)
            front.close([u for u in front.vertices if not front.awaited[u]])

    lead = new_front([], Counter(), np.zeros((1, 0), np.int8))
    add_copies(lead, range(first))
    rows = lead.rows
    while True:  # until one copy leads to no combination that is new
        step = new_front([*lead.vertices], lead.awaited.copy(), rows)
        add_copies(step, range(first, first + 1))
        entry, every = step.distinct(np.concatenate([lead.rows, step.rows, rows]))
        if len(every) == len(rows):
            break
        rows = every
    for front, place in (
        (lead, entry[: len(lead.rows)]),
        (step, entry[len(lead.rows) :][: len(step.rows)]),
    ):
        front.gates.append(one_gate(len(rows), np.arange(len(place)), 0, place, 0))

    finish = new_front([*lead.vertices], Counter(), rows)
    for u, v in family.graph(first).edges:
        if not long.has_edge(u, v):
            finish.join(u, v)
    finish.close([*finish.vertices])
    return Transfer(family, algebra, Meter(limits), first, lead.gates, step.gates, finish.gates)


@attrs.define(eq=False)
class _Front:
    """The open vertices, each combination of their states, and the gates made so far."""

    family: Family
    first: int
    tables: VertexTables
    meter: Meter = attrs.field(converter=Meter)
    vertices: list[_Vertex]
    awaited: Counter[_Vertex]  # how many edges each has yet to meet
    rows: Array
    gates: list[Gates] = attrs.Factory(list)

    def open(self, vertex: _Vertex, degree: int) -> None:
        self.vertices.append(vertex)
        self.awaited[vertex] = degree
        self.rows = np.pad(self.rows, ((0, 0), (0, 1)), constant_values=self.tables.blank)

    def join(self, u: _Vertex, v: _Vertex) -> None:
        self.awaited.subtract([u, v])
        i, j, merge = self.vertices.index(u), self.vertices.index(v), self.tables.merge
        xs, ys = np.array(sorted({e[3:] for e in self.tables.edges}), np.int64).reshape(-1, 2).T
        fits = (merge[:, xs] != CLASH)[self.rows[:, i]] & (merge[:, ys] != CLASH)[self.rows[:, j]]
        source, outcome = fits.nonzero()
        rows = self.rows[source]
        rows[:, i], rows[:, j] = merge[rows[:, i], xs[outcome]], merge[rows[:, j], ys[outcome]]
        self._move(source, rows, None)

    def close(self, vertices: Sequence[_Vertex]) -> None:
        tables = self.tables
        allowed = tables.closed[:, None] & (tables.label[:, None] == np.arange(256))
        allowed[tables.blank, list(tables.isolated)] = True
        labels = allowed.any(axis=0).nonzero()[0]
        for vertex in vertices:
            i = self.vertices.index(vertex)
            source, which = allowed[:, labels][self.rows[:, i]].nonzero()
            del self.vertices[i]
            self._move(source, np.delete(self.rows[source], i, axis=1), labels[which])

    def distinct(self, rows: Array) -> tuple[Array, Array]:
        """The entry of each row, and the row of each entry."""
        base = self.tables.blank + 1
        if base ** rows.shape[1] >= 2**63:
            raise self._too_wide(rows.shape[1])
        codes = rows @ base ** np.arange(rows.shape[1])
        _, first, entry = np.unique(codes, return_index=True, return_inverse=True)
        return entry, rows[first]

    def _move(self, source: Array, rows: Array, labels: Array | None) -> None:
        self.meter.held += _BYTES_PER_MOVE * len(source)
        if self.meter.stop(is_done=True):
            raise self._too_wide(len(self.vertices))
        entry, self.rows = self.distinct(rows)
        closes = labels is not None
        self.gates.append(one_gate(len(self.rows), source, closes, entry, labels if closes else 0))

    def _too_wide(self, width: int) -> GspdomError:
        cause = f"The family is too wide for the budget, with {width} or more vertices open."
        return _gave_up(self.family, self.first, cause, width)
