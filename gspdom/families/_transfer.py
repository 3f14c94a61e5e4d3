"""A family's fold, as a list of turns. Each gives one member's answer, and the next one's table.

The table has an entry for each combination of states of the vertices that still await an edge. The
gates of one copy take such a table to another, and so are the transfer matrix, in sparse factors.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.meter import Limits, Meter
from gspdom._errors import GspdomError, InputError
from gspdom._fold.compiled.compiled_problem import CompiledProblem, compile_problem
from gspdom._fold.compiled.compiled_rule import CompiledRule
from gspdom._fold.compiled.transitions import TransitionTables, transition_table
from gspdom._graph.forest import build_forest
from gspdom._graph.inputs import index_graph
from gspdom._graph.witness import too_wide
from gspdom._problem.registry import ProblemLike
from gspdom.families._array_semiring import Algebra
from gspdom.families._family import Family
from gspdom.families._frontier_table import Front, TooWide, Vertex, distinct

_WORK_PER_OPERATION = 1_000  # NumPy's calls cost as much as this many moves.
_LONGEST_LINK = 60


class Turn(NamedTuple):
    """From the table of one member: the gates to its answer, and those to the next table."""

    finish: Sequence[TransitionTables]
    step: Sequence[TransitionTables]


@attrs.define(eq=False)
class Transfer:
    """The first members take their turns `once`, and then the `cycle` repeats for ever.

    They start at member 0, which is given no solution.
    """

    family: Family
    meter: Meter
    once: Sequence[Turn]
    cycle: Sequence[Turn]
    reached: int = 0  # how many members have been looked at, for a message

    def walk(
        self, algebra: Algebra, turns: Iterable[Turn], table: Array, dearness: float = 1
    ) -> tuple[list[Any], Array]:
        """The answer of each turn, and the last table. A move counts `dearness` times as work."""
        answers = []
        for finish, step in turns:
            self.spend(sum(dearness * len(g.left) + _WORK_PER_OPERATION for g in (*finish, *step)))
            answers.append(algebra.apply(finish, table).item(0))
            table = algebra.apply(step, table)
        return answers, table

    def within(self, limits: Limits) -> Transfer:
        """The same turns, with a fresh allowance of work."""
        return attrs.evolve(self, meter=Meter(limits))

    def spend(self, work: float, memory: float = 0) -> None:
        """Give up, unless the budget allows this much more."""
        self.meter.spend(work, memory)
        if self.meter.stop():
            cause = f"Nothing was proved from the members up to n = {max(self.reached - 1, 1)}."
            raise _gave_up(self.family, cause, len(self.family.cell))


def served(family: Family, problem: ProblemLike) -> CompiledProblem:
    """The problem with the states that the family needs, once both are checked."""
    if not isinstance(family, Family):
        raise InputError(f"Expected a Family, such as strip(graph), not a {type(family).__name__}.")
    if (reach := _reach(family)) > _LONGEST_LINK:
        raise InputError(f"A link may span {_LONGEST_LINK} copies, and one spans {reach}.")
    compiled = compile_problem(problem)
    if compiled.is_by_degree:  # No later member has a new kind of vertex.
        members = (index_graph(family.graph(n + 1)) for n in range(2 * reach + 1))
        compiled = compiled.for_degree(max(member.largest_degree() for member in members))
    if compiled.by_rule is None:
        cause = "has none"
    elif not (compiled.plugin.componentwise or compiled.rule.connected):
        cause = "is about the graph as a whole, which its rule cannot tell"
    else:
        return compiled
    raise InputError(f"A family needs a vertex rule, and {compiled.name!r} {cause}.")


def transfer_for(family: Family, rule: CompiledRule, limits: Limits) -> Transfer:
    """Make the gates. A member that is so short that its links may coincide has its own."""
    first, nothing = 2 * _reach(family) + 1, np.empty(0)
    try:
        lead, turn = _copy_by_copy(family, first, Front(rule, limits))
        once = [Turn([transition_table(1, nothing, 0, 0, 0)], ())]
        for graph in map(family.graph, range(1, first)):
            front = Front(rule, limits)
            front.add(graph, graph)
            once.append(Turn(front.finished(), ()))
    except TooWide as error:
        [width] = error.args
        cause = f"The family is too wide for the budget, with {width} or more vertices open."
        raise _gave_up(family, cause, width) from None
    return Transfer(family, Meter(limits), [*once[:-1], Turn(once[-1].finish, lead)], [turn])


def _copy_by_copy(family: Family, first: int, lead: Front) -> tuple[list[TransitionTables], Turn]:
    """The gates of the first copies, and the turn of each later one, as a long member has them."""
    long, size = family.graph(2 * first + 1), len(family.cell)
    vertices = list(long)
    wraps = [
        sorted(e, key=lambda v: v[0]) for e in family.graph(first).edges if e not in long.edges
    ]
    stay = Counter[Any]()  # for how many copies a vertex may yet be asked to close the ring
    for _, (i, v) in wraps:
        stay[v] = max(stay[v], first - i)

    def is_kept(u: Vertex, newest: Vertex) -> bool:
        return newest[0] - u[0] < stay[u[1]]

    lead.add(long, vertices[: first * size], is_kept)
    rows = lead.rows
    while True:  # until one copy leads to no combination that is new
        step = lead.resumed(rows)
        step.add(long, vertices[first * size :][:size], is_kept)
        entry, every = distinct(np.concatenate([lead.rows, step.rows, rows]))
        if len(every) == len(rows):
            break
        rows = every
    lead.renumber(entry[: len(lead.rows)], len(rows))
    step.renumber(entry[len(lead.rows) :][: len(step.rows)], len(rows))
    finish = lead.resumed(rows)
    for u, v in wraps:
        finish.join(u, v)
    return lead.operations, Turn(finish.finished(), step.operations)


def _reach(family: Family) -> int:
    return max((abs(k) for *_, k in family.links), default=0)


def _gave_up(family: Family, cause: str, width: int) -> GspdomError:
    """A `TooWideError` needs a K4 minor for its witness, and a narrow family has none.

    That gets a plain `GspdomError`, which has `width` and `estimate` all the same.
    """
    graph = index_graph(family.graph(6 * _reach(family) + 6))
    message = f"{cause} A larger budget= (--budget) may do; how much larger is unknown."
    has_core = len(build_forest(graph).core.root)
    if has_core:
        return too_wide(graph, message, width, math.inf)
    error = GspdomError(message)
    vars(error).update(width=width, estimate=math.inf)
    return error
