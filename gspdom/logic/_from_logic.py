"""`from_logic`: a definition goes in, and a `Problem` on two-terminal pieces comes out.

Its states are those of the definition's automaton from which a solution can still come. Stored
pickles name the class `LogicProblem`, and hold only the definition, from which the states are made
again.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import attrs
import networkx as nx
import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.numbers import Number
from gspdom._errors import GspdomError, PluginError
from gspdom._graph.batch import Batch, batch_of
from gspdom._graph.forest import GENERALIZED, PARALLEL, SERIES
from gspdom._graph.indexed import IndexedGraph
from gspdom._graph.inputs import index_graph
from gspdom._problem import guard
from gspdom._problem.label_values import checked_label_values, listed
from gspdom._problem.must_hit import require_two_labels
from gspdom._problem.protocols import MAX_STATES, MOST_ENUMERATED, ProblemWithDefinition
from gspdom.logic._condition import Condition, VertexSet, parameters, symbols_of
from gspdom.logic._syntax import SOLUTION, Symbols, Variable, new_variable, renumbered
from gspdom.logic._translation import automaton_of
from gspdom.logic._truth_tables import Evaluation, every_labelling, work

# The entries of truth tables for one labelling that take about a minute, and a tenth of a second
_MOST_WORK, _QUICK_WORK = 10**11, 2 * 10**8

_USAGE = (
    " A set can only be called, as in S(v): its complement is lambda v: ~S(v), and its size is "
    "number_of(S), which can only be compared. exists_set and for_all_sets give sets, and exists "
    "and for_all give vertices. Conditions are joined by &, |, ^ and implies(a, b)."
)


class _Tables(NamedTuple):
    """An automaton without the states that never accept. The states of a leaf come first."""

    labels: list[tuple[int, int]]
    leaf_count: int
    accepts: Array
    transitions: Array  # as in `Tabulated.transitions`


@attrs.frozen(repr=False, slots=False, getstate_setstate=True)
class LogicProblem:
    """The `Problem` of a definition in logic. A state is a number."""

    name: str
    definition: Condition
    values: tuple[Number, ...] = attrs.field(eq=repr)
    componentwise: bool
    _is_solution: Callable[[nx.Graph[Any], Mapping[Hashable, int]], bool] | None = None
    must_hit: Callable[[nx.Graph[Any], Set[Hashable]], Iterable[Iterable[Hashable]]] | None = None

    @property
    def states(self) -> range:
        return range(len(self._tables.labels))

    @property
    def leaf(self) -> range:
        return range(self._tables.leaf_count)

    @cached_property
    def isolated(self) -> tuple[int, ...]:
        lone_vertex = IndexedGraph(range(1), *np.empty((2, 0), np.int32))
        return tuple(self.truth_tables(batch_of([lone_vertex]))[0].nonzero()[0].tolist())

    def series(self, left: int, right: int) -> int | None:
        return self._combined(SERIES, left, right)

    def parallel(self, left: int, right: int) -> int | None:
        return self._combined(PARALLEL, left, right)

    def generalized(self, left: int, right: int) -> int | None:
        return self._combined(GENERALIZED, left, right)

    def accepts(self, state: int) -> bool:
        return bool(self._tables.accepts[state])

    def labels(self, state: int) -> tuple[int, int]:
        return self._tables.labels[state]

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        if self._is_solution:
            return bool(self._is_solution(graph, labels))
        indexed, symbols = index_graph(graph), symbols_of(self.definition)
        own = np.array([labels[v] for v in indexed.vertices], np.int64)
        if len(own) > MOST_ENUMERATED and work(symbols, len(own)) > _MOST_WORK:
            raise guard.fault(
                self,
                f"reading the definition on {len(own):,} vertices would take too long, as each "
                "quantifier tries every vertex or set. Give from_logic an is_solution of your own.",
            )
        members = np.packbits(np.arange(len(self.values))[:, None, None] == own[:, None], axis=2)
        verdicts = Evaluation(symbols, batch_of([indexed]), len(own), members).verdicts()
        return bool(verdicts[0, 0] >> 7)

    def is_quick_to_check(self, order: int) -> bool:
        """See `Enumerable`."""
        return bool(self._is_solution) or work(symbols_of(self.definition), order) <= _QUICK_WORK

    def transitions(self) -> Array:
        """See `Tabulated`."""
        return self._tables.transitions

    def truth_tables(self, graphs: Batch) -> Array:
        """See `Enumerable`."""
        order, label_count = int(graphs.sizes[0]), len(self.values)
        members = every_labelling(order, label_count)
        verdicts = Evaluation(symbols_of(self.definition), graphs, order, members).verdicts()
        return np.unpackbits(verdicts, axis=1, count=label_count**order).view(np.bool_)

    @cached_property
    def _tables(self) -> _Tables:
        try:
            return _tables_of(symbols_of(self.definition), len(self.values))
        except PluginError as error:
            raise guard.fault(self, str(error)) from None

    @cached_property
    def _results(self) -> Array:
        """The result of each [operation, left state, right state], or -1 if they don't fit."""
        results = np.full((3, len(self.states), len(self.states)), -1, np.int16)
        operation, left, right, result = self._tables.transitions
        results[operation, left, right] = result
        return results

    def _combined(self, operation: int, left: int, right: int) -> int | None:
        result: int = self._results.item(operation, left, right)
        return None if result < 0 else result

    def __repr__(self) -> str:
        return f"<problem {self.name!r}>"


@lru_cache(maxsize=16)
def _tables_of(symbols: Symbols, label_count: int) -> _Tables:
    """The tables of a definition. They are kept, as a worker process gets many copies of one."""
    solution = next(
        (v for s in symbols for v in s.variables if v.number == SOLUTION),
        Variable(SOLUTION, False, ("",) * (label_count - 1)),
    )
    automaton = automaton_of(symbols, solution)
    is_leaf = np.isin(np.arange(len(automaton.sort)), automaton.leaf)
    is_live = automaton.may_accept()
    kept = np.concatenate([(is_live & is_leaf).nonzero()[0], (is_live & ~is_leaf).nonzero()[0]])
    if len(kept) > MAX_STATES:
        raise PluginError(
            f"The whole definition needs {len(kept):,} states, and the limit is {MAX_STATES:,}:\n"
            f"    {Condition(symbols)}"
        )
    number = np.zeros(len(is_live), np.int32)
    number[kept] = np.arange(len(kept))
    transitions = []
    for operation, (_, *columns) in enumerate(automaton.transitions):
        states = number[np.array(columns)[:, is_live[columns[-1]]]]
        transitions.append(np.vstack([np.full_like(states[0], operation), states]))
    source, target = (x[automaton.sort[kept]].tolist() for x in automaton.sorts.labels(solution))
    labels = list(zip(source, target, strict=True))
    leaf_count = int((is_live & is_leaf).sum())
    return _Tables(labels, leaf_count, automaton.accepts[kept], np.hstack(transitions))


def from_logic(
    name: str,
    definition: Callable[..., Condition],
    *,
    values: Iterable[Number] = (0, 1),
    componentwise: bool = False,
    is_solution: Callable[[nx.Graph[Any], Mapping[Hashable, int]], bool] | None = None,
    must_hit: Callable[[nx.Graph[Any], Set[Hashable]], Iterable[Iterable[Hashable]]] | None = None,
    lazy: bool = False,
) -> ProblemWithDefinition[Condition]:
    """Derive a problem's states and combiners from its definition in monadic second-order logic.

    Every question takes the result, on any series-parallel graph and on any graph of up to 12
    vertices. It keeps the formula as `.definition`, and pickles even if `definition` is a lambda.

    Args:
        name: The name to use in messages.
        definition: A function from the solution to the `Condition` that it must meet. It takes a
            `VertexSet` for each label above 0, so those sets are disjoint.
        values: What each label is worth. There are as many labels as values.
        componentwise: Whether each component of a graph may be judged alone, which `check_problem`
            tests. Without it, a disconnected graph of more than 12 vertices is refused.
        is_solution: The same definition as a function of a graph and its labels, for `verify`. By
            default the formula is read, which tries every vertex or set at each quantifier.
        must_hit: For a problem in which every superset of a solution is one: a function that, given
            a graph and a set that is no solution, yields sets which it misses and every solution
            meets. With it, `solve` answers a graph of any width under a time limit.
        lazy: Make the states only when a question first needs them, so that a module of problems is
            quick to import.

    Raises:
        PluginError: The definition is faulty, or a part of it needs too many states.

    Examples:
        >>> from gspdom import solve
        >>> from gspdom.logic import adjacent, for_all, implies
        >>> cover = from_logic(
        ...     "vertex-cover", lambda S: for_all(lambda u, v: implies(adjacent(u, v), S(u) | S(v)))
        ... )
        >>> solve(nx.cycle_graph(101), cover).value
        51
    """
    if not isinstance(name, str):
        raise PluginError(f"from_logic takes the problem's name first, as a string, not {name!r}.")
    named = _Named(name)
    label_count = len(checked_label_values(named, values := listed(values)).units)
    for member, function in ("is_solution", is_solution), ("must_hit", must_hit):
        if function is not None and not callable(function):
            raise guard.fault(named, f"`{member}` must be a function, but is {function!r}.")
    if must_hit is not None:
        require_two_labels(named, label_count)
    try:
        condition = _condition_of(definition, label_count)
    except GspdomError as error:
        place = guard.place_of(error)
        raise guard.fault(named, f"{f'at {place}: ' if place else ''}{error}") from error
    problem = LogicProblem(
        name, condition, tuple(values), bool(componentwise), is_solution, must_hit
    )
    if not lazy:
        _ = problem.states
    return problem


class _Named(NamedTuple):
    """A stand-in for a problem that is not yet made, for the errors that name it."""

    name: str


def _condition_of(definition: Callable[..., Condition], label_count: int) -> Condition:
    """Call the definition on a set for each label above 0, and check what it returns."""
    names = parameters(definition, "from_logic")
    try:
        inspect.signature(definition).bind(*range(1, label_count))
    except TypeError:
        remedy = f" For that, pass values={tuple(range(len(names) + 1))}." if names else ""
        raise PluginError(
            f"`values` has {label_count} labels, so the definition must take {label_count - 1} "
            f"set{'s' * (label_count != 2)}: one for each label above 0. It takes {len(names)}."
            + remedy
        ) from None
    names += [f"S{label}" for label in range(len(names) + 1, label_count)]
    solution = new_variable(False, *names)
    try:
        made = definition(*(VertexSet(solution, label) for label in range(1, label_count)))
    except GspdomError:
        raise
    except Exception as error:
        hint = _USAGE * isinstance(error, TypeError)
        raise PluginError(f"The definition raised {guard.raised(error)}.{hint}") from error
    symbols = renumbered(symbols_of(made, "The definition's result"), solution, SOLUTION)
    if stray := next((v for s in symbols for v in s.variables if v.number < 0), None):
        raise PluginError(f"{stray.names[0]} is used outside the function that it was given to.")
    return Condition(symbols)
