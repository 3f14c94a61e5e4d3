"""The words in which a definition is written. Python expressions go in, and a formula comes out.

A quantifier calls the user's function once, on stand-ins for its variables, and binds them in the
`Condition` that comes back. Stored pickles name that class.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from numbers import Integral
from typing import NoReturn

import attrs

from gspdom._errors import PluginError
from gspdom._frozen import brief
from gspdom.logic._syntax import Symbol, Symbols, Variable, new_variable, quantified
from gspdom.logic._text import as_text

_OPERATORS = (
    "Write a & b for `and`, a | b for `or`, ~a for `not`, and implies(a, b) for `if`. Join two "
    "comparisons by & too, each in brackets."
)


@attrs.frozen(repr=False)
class Condition:
    """A formula about a graph's vertices and sets of vertices. It prints as it would be typed.

    Conditions combine by `a & b` (and), `a | b` (or), `a ^ b` (exactly one) and `~a` (not). One has
    no truth value before there is a graph, so Python's `and`, `or`, `not` and `if` raise
    `PluginError`.
    """

    _symbols: Symbols

    def __and__(self, other: Condition) -> Condition:
        return _joined("and", self, other, "Each side of &")

    def __or__(self, other: Condition) -> Condition:
        return _joined("or", self, other, "Each side of |")

    def __xor__(self, other: Condition) -> Condition:
        return _joined("xor", self, other, "Each side of ^")

    # Python calls these only if the left side is no condition, so they always raise.
    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> Condition:
        return Condition((*self._symbols, Symbol("not")))

    def __bool__(self) -> NoReturn:
        raise PluginError(f"The condition {self} is not yet true or false. {_OPERATORS}")

    def __repr__(self) -> str:
        return as_text(self._symbols)


@attrs.frozen(eq=False, repr=False)
class Vertex:
    """A variable for a vertex, as `for_all`, `exists` and `number_of` pass to their function."""

    _variable: Variable

    def __eq__(self, other: object) -> NoReturn:
        raise PluginError("Compare two vertices by same(u, v) or ~same(u, v), and not by == or !=.")

    def __repr__(self) -> str:
        return self._variable.names[0]


@attrs.frozen(eq=False, repr=False)
class VertexSet:
    """A variable for a set of vertices. The condition `S(v)` says that `v` is in the set `S`."""

    _variable: Variable
    _label: int = 1

    def __call__(self, v: Vertex, /) -> Condition:
        return Condition((Symbol("in", (self._variable, _as_vertex(v, self)), self._label),))

    def __contains__(self, v: object) -> NoReturn:
        raise PluginError(f"Write {self}({v}) for `{v} in {self}`, and ~{self}({v}) for `not in`.")

    def __repr__(self) -> str:
        return self._variable.names[self._label - 1]


@attrs.frozen(eq=False, repr=False)
class Count:
    """What `number_of` returns. Compare it with a whole number to get a `Condition`."""

    _variable: Variable
    _body: Symbols

    __array_ufunc__ = None  # So a NumPy integer on the left leaves the comparison to this class.

    def __eq__(self, k: int) -> Condition:  # type: ignore[override]
        return self._compared("==", k)

    def __ne__(self, k: int) -> Condition:  # type: ignore[override]
        return self._compared("!=", k)

    def __lt__(self, k: int) -> Condition:
        return self._compared("<", k)

    def __le__(self, k: int) -> Condition:
        return self._compared("<=", k)

    def __gt__(self, k: int) -> Condition:
        return self._compared(">", k)

    def __ge__(self, k: int) -> Condition:
        return self._compared(">=", k)

    def __bool__(self) -> NoReturn:
        raise PluginError(f"{self} is not yet a number. Compare it with one, as in >= 1.")

    def __repr__(self) -> str:
        return repr(self == 0).removesuffix(" == 0")

    def _compared(self, sign: str, k: object) -> Condition:
        if isinstance(k, bool) or not isinstance(k, Integral):
            raise PluginError(f"number_of can be compared only with a whole number, not {k!r}.")
        return Condition(quantified(sign, self._variable, self._body, int(k)))


def adjacent(u: Vertex, v: Vertex) -> Condition:
    """The condition that an edge joins `u` and `v`. No vertex is adjacent to itself."""
    return Condition((Symbol("adjacent", (_as_vertex(u, "adjacent"), _as_vertex(v, "adjacent"))),))


def same(u: Vertex, v: Vertex) -> Condition:
    """The condition that `u` and `v` are one vertex."""
    return Condition((Symbol("same", (_as_vertex(u, "same"), _as_vertex(v, "same"))),))


def implies(a: Condition, b: Condition) -> Condition:
    """The condition that if `a` holds, so does `b`."""
    return _joined("implies", a, b, "Each argument of implies")


def for_all(f: Callable[..., Condition]) -> Condition:
    """The condition that `f` holds for all vertices. It takes one or more, which may be equal.

    Examples:
        >>> for_all(lambda u, v: same(u, v) | adjacent(u, v))  # The graph is complete.
        for_all(lambda u, v: same(u, v) | adjacent(u, v))
    """
    return _quantify("for_all", f, "for_all", over_vertices=True)


def exists(f: Callable[..., Condition]) -> Condition:
    """The condition that `f` holds for some vertices. It takes one or more, which may be equal."""
    return _quantify("exists", f, "exists", over_vertices=True)


def for_all_sets(f: Callable[..., Condition]) -> Condition:
    """The condition that `f` holds for all sets of vertices. It takes one or more `VertexSet`s."""
    return _quantify("for_all", f, "for_all_sets", over_vertices=False)


def exists_set(f: Callable[..., Condition]) -> Condition:
    """The condition that `f` holds for some sets of vertices. It takes one or more `VertexSet`s."""
    return _quantify("exists", f, "exists_set", over_vertices=False)


def number_of(f: Callable[[Vertex], Condition]) -> Count:
    """How many vertices satisfy `f`. Compare it with a whole number, by ==, !=, <, <=, > or >=.

    Examples:
        >>> for_all(lambda u: number_of(lambda v: adjacent(u, v)) == 3)  # The graph is cubic.
        for_all(lambda u: number_of(lambda v: adjacent(u, v)) == 3)
    """
    names = parameters(f, "number_of")
    if len(names) != 1:
        raise PluginError(f"number_of takes a function of one vertex, not of {len(names)}.")
    variable = new_variable(True, *names)
    return Count(variable, symbols_of(f(Vertex(variable)), "The result of number_of's function"))


def symbols_of(condition: object, role: str = "A definition") -> Symbols:
    """The formula of a condition. For anything else, raise a `PluginError` about `role`."""
    if isinstance(condition, Condition):
        return condition._symbols
    hint = ""
    if isinstance(condition, bool):
        hint = " Python's True and False are not conditions. For a == b, write ~(a ^ b)."
    elif isinstance(condition, Count | int):
        hint = " Put a comparison in brackets, as in a | (number_of(f) >= 2)."
    elif callable(condition):
        hint = " Call it on a vertex, as in S(v), or on the sets that it takes."
    raise PluginError(f"{role} must be a condition, not {brief(condition)}.{hint}")


def parameters(f: object, taker: str) -> list[str]:
    """The names of the arguments that a function needs. `taker` was given it, and is blamed."""
    try:
        found = inspect.signature(f).parameters.values()  # type: ignore[arg-type]
    except (TypeError, ValueError):
        raise PluginError(f"{taker} takes a function, such as a lambda, not {brief(f)}.") from None
    return [p.name for p in found if p.kind <= p.POSITIONAL_OR_KEYWORD and p.default is p.empty]


def _quantify(kind: str, f: Callable[..., Condition], taker: str, over_vertices: bool) -> Condition:
    variables = [new_variable(over_vertices, name) for name in parameters(f, taker)]
    if not variables:
        raise PluginError(f"{taker} takes a function with one or more named arguments.")
    body = f(*(Vertex(v) if over_vertices else VertexSet(v) for v in variables))
    symbols = symbols_of(body, f"The result of {taker}'s function")
    for variable in reversed(variables):
        symbols = quantified(kind, variable, symbols)
    return Condition(symbols)


def _joined(kind: str, a: object, b: object, role: str) -> Condition:
    return Condition((*symbols_of(a, role), *symbols_of(b, role), Symbol(kind)))


def _as_vertex(v: object, taker: object) -> Variable:
    if not isinstance(v, Vertex):
        raise PluginError(
            f"{taker} takes a vertex that for_all, exists or number_of has given, not {brief(v)}."
        )
    return v._variable
