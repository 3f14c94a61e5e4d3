"""The compiled problem: all that the methods know of a plugin, in one frozen value.

`compile_problem` takes a problem or its name, checks it, and returns a `CompiledProblem`. The
result is cached by the plugin's identity, and not by equality. Two plugins that compare equal may
still mean different things, as when a function that both hold reads a global that has changed.
"""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

import attrs

from gspdom._errors import InputError
from gspdom._fold.compiled.piece_tables import PieceTables, piece_tables
from gspdom._graph.indexed import IndexedGraph
from gspdom._problem import guard
from gspdom._problem.connected import ConnectedProblem
from gspdom._problem.extended_labels import ExtendedLabels, extended_labels_of
from gspdom._problem.label_values import LabelValues, checked_label_values
from gspdom._problem.must_hit import has_must_hit, require_two_labels
from gspdom._problem.protocols import (
    MOST_ENUMERATED,
    is_by_degree,
    is_enumerable,
    is_tabulated,
    offered,
)
from gspdom._problem.registry import ProblemLike, resolve
from gspdom._problem.rule import RuleProblem, from_rule

if TYPE_CHECKING:
    from gspdom._fold.compiled.compiled_rule import CompiledRule


@attrs.frozen(eq=False)
class CompiledProblem:
    """A plugin with its tables, each of which is made when it is first read.

    A problem that `is_by_degree` has no tables of states itself. Read them from the problem that
    `for_graph` or `for_degree` returns.
    """

    plugin: Any

    @property
    def name(self) -> str:
        """The name to use in messages."""
        return str(self.plugin.name)

    @cached_property
    def is_by_degree(self) -> bool:
        """Whether the problem's states depend on the graph's largest degree."""
        return is_by_degree(self.plugin)

    @cached_property
    def is_unique(self) -> bool:
        """Whether each solution has exactly one derivation."""
        return (unique := offered(self.plugin, "unique")) is None or bool(unique)

    @cached_property
    def has_must_hit(self) -> bool:
        """Whether the plugin has `must_hit`. It is a fault unless the problem is one on sets."""
        if not has_must_hit(self.plugin):
            return False
        require_two_labels(self.plugin, len(self.label_values.units))
        return True

    @cached_property
    def is_enumerable(self) -> bool:
        """Whether the plugin can try every labelling of a small graph, as one in logic can."""
        return is_enumerable(self.plugin)

    def enumerates(self, order: int) -> bool:
        """Whether the plugin `is_enumerable`, and a graph of this order is small enough."""
        return self.is_enumerable and order <= MOST_ENUMERATED

    @cached_property
    def label_values(self) -> LabelValues:
        """The value of each label, from the plugin's `values`.

        If the plugin has none, each label up to the highest in use is its own value.
        """
        values = offered(self.plugin, "values")
        if self.is_by_degree or is_tabulated(self.plugin):  # The states need not be made for this.
            return checked_label_values(self.plugin, values)
        highest = max([0, *self.pieces.labels.ravel().tolist(), *self.pieces.isolated])
        if self.by_rule is not None:
            tabulated = self.by_rule.tabulated
            highest = max([highest, *(tabulated.label[state] for state in tabulated.states)])
        label_values = checked_label_values(
            self.plugin, range(highest + 1) if values is None else values
        )
        if highest >= len(label_values.units):
            text = f"it uses the label {highest}, and `values` has none for it."
            raise guard.fault(self.plugin, text)
        return label_values

    @cached_property
    def pieces(self) -> PieceTables:
        """The tables of the plugin's own combiners, for series-parallel graphs."""
        return piece_tables(self.plugin)

    @cached_property
    def by_rule(self) -> Any:
        """The problem that `from_rule` makes of the plugin's vertex rule, or None without one."""
        if type(self.plugin) in (RuleProblem, ConnectedProblem):
            return self.plugin
        rule = getattr(self.plugin, "vertex_rule", None)
        return None if rule is None else from_rule(rule)

    @cached_property
    def rule(self) -> CompiledRule:
        """The tables of the vertex rule, for graphs with a K4 minor. `by_rule` must exist."""
        from gspdom._fold.compiled.compiled_rule import CompiledRule

        pieces = self.pieces if self.by_rule is self.plugin else piece_tables(self.by_rule)
        return CompiledRule(self.by_rule, pieces, len(self.label_values.units))

    @cached_property
    def prize_collecting(self) -> CompiledProblem:
        """The variant in which a vertex may go unmet. Raises `InputError` if there is none."""
        from gspdom._problem.prize_collecting import prize_collecting_problem

        return CompiledProblem(prize_collecting_problem(self.plugin))

    @cached_property
    def deferred(self) -> CompiledProblem | None:
        """The deferred-penalty variant of this prize-collecting problem, or None if it has none.

        The variant has the same extended labels and smaller tables, as it decides only when a
        vertex closes whether that vertex pays its penalty.
        """
        from gspdom._problem.deferred_penalty import deferred_penalty_problem

        plugin = deferred_penalty_problem(self.plugin)
        return None if plugin is None else CompiledProblem(plugin)

    @cached_property
    def extended(self) -> ExtendedLabels | None:
        """What the labels of a prize-collecting or deferred-penalty problem mean, or else None."""
        return extended_labels_of(
            self.plugin if self.is_by_degree else getattr(self.by_rule, "vertex_rule", None)
        )

    def for_folds(self, has_penalties: bool) -> CompiledProblem:
        """The problem to fold: with penalties, the deferred-penalty variant if there is one."""
        return (self.deferred or self) if has_penalties else self

    def for_degree(self, degree: int) -> CompiledProblem:
        """The problem with the states that a graph of this largest degree needs."""
        return compile_problem(self.plugin.for_degree(degree)) if self.is_by_degree else self

    def for_graph(self, graph: IndexedGraph[Any]) -> CompiledProblem:
        """The problem with the states that `graph` needs, given its largest degree."""
        return self.for_degree(graph.largest_degree()) if self.is_by_degree else self

    def require_unique(self, question: str) -> None:
        """Raise `InputError` unless each solution has exactly one derivation.

        `question` names, for the message, the question that would count a solution twice.
        """
        if not self.is_unique:
            raise InputError(
                f"The problem {self.name!r} may derive one solution in several ways (unique = False"
                f"), which would falsify {question}. solve, solve_many, tradeoff, verify and "
                "formula work."
            )


def compile_problem(problem: ProblemLike) -> CompiledProblem:
    """Find the plugin, check that it keeps to the protocol, and return it compiled."""
    return _compile_cached(_IdentityKey(resolve(problem)))


class _IdentityKey:
    """A cache key that compares plugins by identity.

    The key keeps its plugin alive, so that no other object can take the plugin's id.
    """

    def __init__(self, plugin: object) -> None:
        self.plugin = plugin

    def __hash__(self) -> int:
        return id(self.plugin)

    def __eq__(self, other: Any) -> bool:
        return self.plugin is other.plugin


@lru_cache(maxsize=64)
def _compile_cached(key: _IdentityKey) -> CompiledProblem:
    guard.require_problem(key.plugin)
    problem = CompiledProblem(key.plugin)
    _ = problem.label_values  # A fault in the tables that every question needs shows here.
    return problem
