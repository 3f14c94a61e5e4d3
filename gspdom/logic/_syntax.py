"""A formula of monadic second-order logic, as a flat sequence of symbols in postfix order.

An operator follows its operands, so one pass with a stack visits every subformula, and nothing
recurses. `for_all(lambda u: S(u) | T(u))` is

    bind u,  in S u,  in T u,  or,  for_all u

Stored pickles name this module's classes.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any, NamedTuple, TypeAlias, TypeVar

T = TypeVar("T")

CONNECTIVES: dict[str, Callable[[Any, Any], Any]] = {  # what each does to arrays of bits
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "implies": lambda a, b: ~a | b,
}
COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {  # of a number of vertices with a constant
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
ATOMS = "in", "adjacent", "same"
QUANTIFIERS = "for_all", "exists", *COMPARISONS

SOLUTION = 0  # the number of the variable that stands for the solution

_unbound = count(-1, -1)


class Variable(NamedTuple):
    """A vertex, or else a labelling of all vertices: one disjoint set for each label above 0.

    A variable that a quantifier binds has a positive number, greater than those bound inside it.
    Until then it has a negative number that no other variable has.
    """

    number: int
    is_vertex: bool
    names: tuple[str, ...]  # for printing: that of the vertex, or those of the sets

    @property
    def label_count(self) -> int:
        """The number of labels of a labelling, with label 0."""
        return len(self.names) + 1


class Symbol(NamedTuple):
    """One item of a formula."""

    kind: str  # an atom, "not", a connective, "bind" or a quantifier
    variables: tuple[Variable, ...] = ()  # an atom's arguments, or the variable that is bound
    constant: int = 0  # the label that "in" asks for, or the right side of a comparison


Symbols: TypeAlias = tuple[Symbol, ...]


def new_variable(is_vertex: bool, *names: str) -> Variable:
    """A variable that differs from every other."""
    return Variable(next(_unbound), is_vertex, names)


def renumbered(symbols: Symbols, variable: Variable, number: int) -> Symbols:
    """The formula with another number for one of its variables."""
    swap = {variable: variable._replace(number=number)}
    return tuple(s._replace(variables=tuple(swap.get(v, v) for v in s.variables)) for s in symbols)


def quantified(kind: str, variable: Variable, body: Symbols, constant: int = 0) -> Symbols:
    """The formula in which a quantifier of this kind binds `variable` in `body`."""
    inner = max((s.variables[0].number for s in body if s.kind == "bind"), default=SOLUTION)
    whole = Symbol("bind", (variable,)), *body, Symbol(kind, (variable,), constant)
    return renumbered(whole, variable, inner + 1)


def fold_formula(symbols: Symbols, visit: Callable[..., T]) -> Iterator[tuple[slice, T]]:
    """Yield the place of each subformula in `symbols` and its value, the whole formula last.

    A value is `visit(symbol, *operands)`, of the subformula's last symbol and operands' values.
    """
    starts: list[int] = []
    values: list[T] = []
    for i, symbol in enumerate(symbols):
        if symbol.kind in ("bind", *ATOMS):
            starts.append(i)
        elif symbol.kind != "not":
            starts.pop()
        if symbol.kind != "bind":
            arity = 0 if symbol.kind in ATOMS else 2 if symbol.kind in CONNECTIVES else 1
            operands = [values.pop() for _ in range(arity)][::-1]
            values.append(visit(symbol, *operands))
            yield slice(starts[-1], i + 1), values[-1]
