"""The job: one request and one problem, with the work on them that the methods share.

`make_job` takes the request and the compiled problem, and parses the graph. All else, such as the
costs, the circuit and the tree decomposition of the core, is computed on first use and then kept.
"""

from __future__ import annotations

from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Reason, Stopped
from gspdom._errors import InputError, NotGSPError
from gspdom._fold.circuit.minplus import Costs, CostTables, minimize
from gspdom._fold.circuit.wiring import Circuit, unsolvable, wire
from gspdom._fold.compiled.compiled_problem import CompiledProblem
from gspdom._graph.components import component_numbers
from gspdom._graph.forest import Forest, build_forest
from gspdom._graph.indexed import Adjacency, IndexedGraph
from gspdom._graph.witness import not_gsp
from gspdom._problem.protocols import MOST_ENUMERATED
from gspdom._request.knapsack import Knapsack
from gspdom._request.request import Request, plain_costs
from gspdom._request.weights import UNWEIGHTED
from gspdom._solve.checker import Checker
from gspdom._solve.incumbent import Incumbent
from gspdom._solve.log import log_progress
from gspdom._solve.scaled_costs import ScaledCosts, scale

if TYPE_CHECKING:
    from gspdom._fold.compiled.demands import Demands
    from gspdom._fold.compiled.option_tables import OptionTables
    from gspdom._fold.decomposition.prepare import Decomposed, Ordered


@attrs.frozen(eq=False)
class Job:
    """A request to solve, with its parsed graph and a cache of what is derived from the two."""

    request: Request[Any]
    given: CompiledProblem  # the problem, in prize-collecting form if a vertex may go unmet
    problem: CompiledProblem  # `given`, with the states that this graph needs
    forest: Forest
    own_costs: Costs | None = None  # in place of the request's, if presolve has made the job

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
    def knapsack(self) -> Knapsack | None:
        """The request's limit on sites, unless it is so high that every labelling keeps it."""
        knapsack = self.request.knapsack
        return knapsack if knapsack and knapsack.may_bind else None

    @cached_property
    def components(self) -> Array:
        """The number of each vertex's component."""
        return component_numbers(self.request.graph)

    @property
    def is_disconnected(self) -> bool:
        """Whether the graph has more than one component."""
        return bool(self.components.any())

    @cached_property
    def components_with_core(self) -> Array:
        """For each vertex, 0 if its component has no K4 minor, or else its number among those."""
        has_core = np.zeros(self.components.max(initial=0) + 1, np.bool_)
        has_core[self.components[self.forest.core.source]] = True
        numbers: Array = (has_core.cumsum() * has_core)[self.components]
        return numbers

    @property
    def cannot_be_split(self) -> bool:
        """Whether the graph is disconnected or empty, and the problem is not componentwise.

        The empty graph counts only if the problem can evaluate its formula on it (`is_enumerable`).
        """
        if self.problem.plugin.componentwise:
            return False
        return self.is_disconnected if self.size else self.problem.is_enumerable

    @cached_property
    def enumerated(self) -> Array | None:
        """For each vertex, the number of the part whose every labelling must be tried, or 0.

        It is None if there are no such parts, or if one is too large. See `enumerated.py`.
        """
        if not self.problem.is_enumerable or not (self.has_core or self.cannot_be_split):
            return None
        part = np.ones(self.size, np.int64) if self.cannot_be_split else self.components_with_core
        return part if self.problem.enumerates(np.bincount(part)[1:].max(initial=0)) else None

    @property
    def lacks_a_rule(self) -> bool:
        """Whether the graph has a core that only a vertex rule could fold, and there is none."""
        return self.has_core and self.problem.by_rule is None and self.enumerated is None

    @cached_property
    def costs(self) -> Costs:
        """The cost of each label at each vertex. Every method minimises their sum."""
        return self.own_costs or self.request.costs()

    @property
    def brief_costs(self) -> Costs:
        """`costs`; but if all vertices have the same, only one vertex's, which saves memory."""
        request = self.request
        if self.own_costs or not request.has_plain_costs:
            return self.costs
        return plain_costs(1, self.size, request.label_values, request.maximize)

    @property
    def options(self) -> OptionTables | None:
        """The rule as the greedy methods read it, or None if they cannot."""
        from gspdom._fold.compiled.option_tables import options_of

        return options_of(self.problem)

    @property
    def demands(self) -> Demands | None:
        """What the method "subgradient" relaxes, or None if it has nothing."""
        from gspdom._fold.compiled.demands import demands_of

        return demands_of(self.problem)

    @cached_property
    def scaled(self) -> ScaledCosts:
        """The costs as machine integers, rounded down."""
        return scale(self.costs)

    @cached_property
    def adjacency(self) -> Adjacency:
        """The adjacency lists of the graph."""
        return self.request.graph.adjacency()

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
        by_rule = self.has_core and self.problem.by_rule is not None
        pieces = self.folded.rule.pieces if by_rule else self.folded.pieces
        return wire(self.forest, pieces.operations, self.size)

    @cached_property
    def cost_tables(self) -> CostTables:
        """The min-plus tables of `circuit`. They give the states and costs of the core's pieces."""
        return minimize(self.circuit, self.costs)

    @cached_property
    def ordered(self) -> Ordered | Infeasible | Stopped:
        """The core with its rows and a first tree decomposition, or how any fold of it must end."""
        from gspdom._fold.decomposition.core import core_of
        from gspdom._fold.decomposition.prepare import order

        if self.problem.by_rule is None:
            return Stopped(Reason.WIDTH, "no vertex rule")
        may_pay = self.request.may_go_unmet() if self.defers_penalties else None
        return order(core_of(self.forest, may_pay), self.cost_tables, self.folded.rule)

    @property
    def is_narrow(self) -> bool:
        """Whether a fold of the core is sure to be quick, as it is if there is no solution."""
        if isinstance(ordered := self.ordered, Infeasible | Stopped):
            return isinstance(ordered, Infeasible)
        return ordered.is_narrow

    @cached_property
    def decomposed(self) -> Decomposed | Infeasible | Stopped:
        """The core with its tree decomposition and feasible domains.

        If preparing those shows how any fold of the core must end, this is that outcome instead.
        """
        from gspdom._fold.decomposition.prepare import prepare

        if isinstance(ordered := self.ordered, Infeasible | Stopped):
            return ordered
        return prepare(ordered, self.folded.rule, self.costs.are_alike)

    @cached_property
    def transitions(self) -> float:
        """An upper bound on the transitions in a fold of the core, or 0 if no fold can start."""
        if isinstance(decomposed := self.decomposed, Infeasible | Stopped):
            return 0
        return float(decomposed.domains.transitions.sum())

    def without_limit(self) -> Job:
        """A new job like this one, but with no limit on the number of sites."""
        return attrs.evolve(self, request=attrs.evolve(self.request, knapsack=None))

    def with_capacity(self, capacity: int) -> Job:
        """A new job like this one, with a smaller knapsack and what this one has learnt."""
        knapsack = self.request.knapsack and self.request.knapsack.with_capacity(capacity)
        job = attrs.evolve(self, request=attrs.evolve(self.request, knapsack=knapsack))
        job.checker.seconds = self.checker.seconds
        job.paused["subgradient"] = self.paused.get("subgradient")
        return job

    def for_reduced(self, graph: IndexedGraph[Any], problem: CompiledProblem, costs: Costs) -> Job:
        """A job for what presolve has left. It suits the methods that read only graph and costs."""
        request = Request(graph, UNWEIGHTED, problem.label_values, None, maximize=False)
        forest = self.forest if graph is self.request.graph else build_forest(graph)
        return Job(request, problem, problem, forest, costs)

    def whole_circuit(self, limits: Limits) -> Circuit | Stopped:
        """The circuit of all solutions of the whole graph, its core included.

        The pins may forbid some of those solutions. Return `Stopped` if the core is too wide for
        `limits`.
        """
        if self.enumerated is not None:
            from gspdom._solve.enumerated import circuit_with_parts

            return circuit_with_parts(self.request.graph, self.enumerated, self.problem, limits)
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
    if job.cannot_be_split and not sized.enumerates(job.size):
        raise InputError(
            f"The problem {sized.name!r} judges a graph whole, so a disconnected one may have at "
            f"most {MOST_ENUMERATED} vertices. If each component may be judged alone, pass "
            "componentwise=True to from_logic."
            if sized.is_enumerable
            else f"The problem {sized.name!r} needs a connected graph, and this one is "
            "disconnected. Solve each connected component on its own."
        )
    if job.lacks_a_rule and not sized.has_must_hit:
        raise no_rule_error(job)
    return job


def no_rule_error(job: Job, advice: str = "") -> NotGSPError:
    """The error for a job that `lacks_a_rule`. `advice` says what else might answer it."""
    text = (
        "The graph has a K4 minor, which .witness (--draw) shows. Only a problem with a vertex "
        f"rule can be folded on it, and {job.problem.name!r} has none."
    )
    if job.problem.is_enumerable:
        text += f" Its definition is tried only on components of up to {MOST_ENUMERATED} vertices."
        advice = advice or "It has no `must_hit` either, so a time limit would not help."
    return not_gsp(job.request.graph, f"{text} {advice}".rstrip())
