"""The job: one request and one problem, with the work on them that the methods share.

`make_job` takes the request and the compiled problem, and parses the graph. All else, such as the
costs, the circuit and the tree decomposition of the core, is computed on first use and then kept.
"""

from __future__ import annotations

from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import attrs

from gspdom._base.kernel import Array
from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Stopped
from gspdom._errors import InputError
from gspdom._fold.circuit.minplus import Costs, CostTables, minimize
from gspdom._fold.circuit.wiring import Circuit, unsolvable, wire
from gspdom._fold.compiled.compiled_problem import CompiledProblem
from gspdom._graph.components import component_numbers
from gspdom._graph.forest import Forest, build_forest
from gspdom._graph.witness import not_gsp
from gspdom._request.request import Request
from gspdom._solve.checker import Checker
from gspdom._solve.incumbent import Incumbent
from gspdom._solve.log import log_progress

if TYPE_CHECKING:
    from gspdom._fold.decomposition.prepare import Decomposed


@attrs.frozen(eq=False)
class Job:
    """A request to solve, with its parsed graph and a cache of what is derived from the two."""

    request: Request[Any]
    given: CompiledProblem  # the problem, in prize-collecting form if a vertex may go unmet
    problem: CompiledProblem  # `given`, with the states that this graph needs
    forest: Forest

    @property
    def size(self) -> int:
        """The number of vertices."""
        return len(self.request.graph.vertices)

    @property
    def has_core(self) -> bool:
        """Whether the graph has a K4 minor."""
        return len(self.forest.core.root) > 0

    @property
    def folded(self) -> CompiledProblem:
        """The problem as the folds take it: its deferred-penalty form, if that applies."""
        return self.problem.for_folds(self.request.penalties is not None)

    @property
    def defers_penalties(self) -> bool:
        """Whether the folds charge a penalty only as its vertex closes."""
        return self.folded is not self.problem

    @cached_property
    def components(self) -> Array:
        """The number of each vertex's component."""
        return component_numbers(self.request.graph)

    @property
    def is_disconnected(self) -> bool:
        """Whether the graph has more than one component."""
        return bool(self.components.any())

    @cached_property
    def costs(self) -> Costs:
        """The cost of each label at each vertex. Every method minimises their sum."""
        return self.request.costs()

    @cached_property
    def incumbent(self) -> Incumbent:
        """The best solution and bound so far, for the methods that run under a time limit."""
        request, costs = self.request, self.costs
        return Incumbent(
            lambda labels: None if request.has_too_many_sites(labels) else costs.of(labels),
            partial(log_progress, request),
        )

    @cached_property
    def checker(self) -> Checker:
        """The check that the incumbent's solution must pass."""
        return Checker(self.given.plugin, self.request.graph, self.incumbent)

    @cached_property
    def paused(self) -> dict[str, Any]:
        """By the name of a method, the state from which its next attempt at this job resumes."""
        return {}

    @cached_property
    def circuit(self) -> Circuit:
        """The circuit of all that is series-parallel in the graph.

        If there is a core, it uses the states of the vertex rule, which the core's folds need.
        """
        pieces = self.folded.rule.pieces if self.has_core else self.folded.pieces
        return wire(self.forest, pieces.operations, self.size)

    @cached_property
    def cost_tables(self) -> CostTables:
        """The min-plus tables of `circuit`. They give the states and costs of the core's pieces."""
        return minimize(self.circuit, self.costs)

    @cached_property
    def decomposed(self) -> Decomposed | Infeasible | Stopped:
        """The core with its tree decomposition and feasible domains.

        If preparing those shows how any fold of the core must end, this is that outcome instead.
        """
        from gspdom._fold.decomposition.prepare import prepare

        may_pay = self.request.may_go_unmet() if self.defers_penalties else None
        return prepare(self.forest, self.cost_tables, self.folded.rule, may_pay)

    @cached_property
    def transitions(self) -> float:
        """An upper bound on the transitions in a fold of the core, or 0 if no fold can start."""
        if isinstance(decomposed := self.decomposed, Infeasible | Stopped):
            return 0
        return float(decomposed.domains.transitions.sum())

    def without_limit(self) -> Job:
        """A new job like this one, but with no limit on the number of sites."""
        return attrs.evolve(self, request=attrs.evolve(self.request, at_most=None))

    def whole_circuit(self, limits: Limits) -> Circuit | Stopped:
        """The circuit of all solutions of the whole graph, its core included.

        The pins may forbid some of those solutions. Return `Stopped` if the core is too wide for
        `limits`.
        """
        if not self.has_core:
            return self.circuit
        from gspdom._fold.decomposition.full_fold import with_joins

        if isinstance(decomposed := self.decomposed, Infeasible):
            return unsolvable(self.circuit)
        if isinstance(decomposed, Stopped):
            return decomposed
        return with_joins(self.circuit, decomposed, limits)


def make_job(request: Request[Any], problem: CompiledProblem) -> Job:
    """Parse the graph, and check that the problem suits it."""
    problem = request.effective_problem(problem)
    sized = problem.for_graph(request.graph)
    job = Job(request, problem, sized, build_forest(request.graph))
    if not sized.plugin.componentwise and job.is_disconnected:
        raise InputError(
            f"The problem {sized.name!r} needs a connected graph, and this one is disconnected. "
            "Solve each connected component on its own."
        )
    if job.has_core and sized.by_rule is None:
        raise not_gsp(
            request.graph,
            "The graph has a K4 minor, which .witness (--draw) shows. Only a problem with a "
            f"vertex rule can be solved on it, and {sized.name!r} has none.",
        )
    return job
