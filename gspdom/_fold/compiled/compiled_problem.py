"""The compiled problem: all that the methods know of a plugin, in one frozen value.

It is remembered for the very object that it was made from. Two plugins that compare equal may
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
from gspdom._problem.protocols import is_by_degree, offered
from gspdom._problem.registry import ProblemLike, resolve
from gspdom._problem.rule import RuleProblem, from_rule

if TYPE_CHECKING:
    from gspdom._fold.compiled.compiled_rule import CompiledRule


@attrs.frozen(eq=False)
class CompiledProblem:
    """Each table is made when it is first read. If it `is_by_degree`, only `for_graph` has them."""

    plugin: Any

    @property
    def name(self) -> str:
        """The name to use in messages."""
        return str(self.plugin.name)

    @cached_property
    def is_by_degree(self) -> bool:
        """Whether its states depend on the graph's largest degree."""
        return is_by_degree(self.plugin)

    @cached_property
    def is_unique(self) -> bool:
        """Whether each solution has exactly one derivation."""
        return (unique := offered(self.plugin, "unique")) is None or bool(unique)

    @cached_property
    def label_values(self) -> LabelValues:
        """From `values`; or else each label up to the highest in use is worth itself."""
        values = offered(self.plugin, "values")
        if self.is_by_degree:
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
        """The tables of its own combiners, for series-parallel graphs."""
        return piece_tables(self.plugin)

    @cached_property
    def by_rule(self) -> Any:
        """The same problem with the combiners of its vertex rule, or None if it has no rule."""
        if type(self.plugin) in (RuleProblem, ConnectedProblem):
            return self.plugin
        rule = getattr(self.plugin, "vertex_rule", None)
        return None if rule is None else from_rule(rule)

    @cached_property
    def rule(self) -> CompiledRule:
        """The tables of that rule, for all other graphs."""
        from gspdom._fold.compiled.compiled_rule import CompiledRule

        pieces = self.pieces if self.by_rule is self.plugin else piece_tables(self.by_rule)
        return CompiledRule(self.by_rule, pieces, len(self.label_values.units))

    @cached_property
    def prize_collecting(self) -> CompiledProblem:
        """The problem in which a vertex may go unmet. It is an `InputError` if there is none."""
        from gspdom._problem.prize_collecting import prize_collecting_problem

        return CompiledProblem(prize_collecting_problem(self.plugin))

    @cached_property
    def deferred(self) -> CompiledProblem | None:
        """For such a problem, one with the same marks and smaller tables, if there is one."""
        from gspdom._problem.deferred_penalty import deferred_penalty_problem

        return (
            None
            if (plugin := deferred_penalty_problem(self.plugin)) is None
            else CompiledProblem(plugin)
        )

    @cached_property
    def extended(self) -> ExtendedLabels | None:
        """What its labels stand for, if it is lenient or late."""
        return extended_labels_of(
            self.plugin if self.is_by_degree else getattr(self.by_rule, "vertex_rule", None)
        )

    def for_folds(self, has_penalties: bool) -> CompiledProblem:
        """The problem whose tables are to be folded."""
        return (self.deferred or self) if has_penalties else self

    def for_degree(self, degree: int) -> CompiledProblem:
        """The problem with the states that a graph of this largest degree needs."""
        return compile_problem(self.plugin.for_degree(degree)) if self.is_by_degree else self

    def for_graph(self, graph: IndexedGraph[Any]) -> CompiledProblem:
        """The same for this graph."""
        return self.for_degree(graph.largest_degree()) if self.is_by_degree else self

    def require_unique(self, question: str) -> None:
        """Refuse a question that counts derivations, unless each solution has only one."""
        if not self.is_unique:
            raise InputError(
                f"The problem {self.name!r} may derive one solution in several ways (unique = False"
                f"), which would falsify {question}. solve, solve_many, verify and formula work."
            )


def compile_problem(problem: ProblemLike) -> CompiledProblem:
    """Find the plugin, and check that it keeps to the protocol."""
    return _remembered(_Itself(resolve(problem)))


class _Itself:
    """A key that is equal only for the same object. It keeps that alive, so no id is used twice."""

    def __init__(self, plugin: object) -> None:
        self.plugin = plugin

    def __hash__(self) -> int:
        return id(self.plugin)

    def __eq__(self, other: Any) -> bool:
        return self.plugin is other.plugin


@lru_cache(maxsize=64)
def _remembered(key: _Itself) -> CompiledProblem:
    guard.require_problem(key.plugin)
    problem = CompiledProblem(key.plugin)
    _ = problem.label_values  # A fault in the tables that every question needs shows here.
    return problem
