"""A formula goes in, and the Python expression that makes it comes out, for people to read."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from toolz import last

from gspdom.logic._syntax import (
    ATOMS,
    COMPARISONS,
    QUANTIFIERS,
    Symbol,
    Symbols,
    Variable,
    fold_formula,
)

_OPERATORS = {"and": "&", "or": "|", "xor": "^"}


class _Text(NamedTuple):
    """A subformula as text."""

    text: str
    outermost: str = ""  # its operator or the name of its quantifier, if it has one

    def operand(self, beside: str = "") -> str:
        """The text, in brackets unless it binds tightly or its own operator is `beside`."""
        is_loose = self.outermost in (*_OPERATORS.values(), *COMPARISONS)
        return f"({self.text})" if is_loose and self.outermost != beside else self.text


def as_text(symbols: Symbols) -> str:
    """The formula as it would be typed."""
    text: str = last(fold_formula(tuple(_with_distinct_names(symbols)), _spell))[1].text
    return text


def _with_distinct_names(symbols: Symbols) -> Iterator[Symbol]:
    """Yield the symbols, with a suffix for each bound name that would hide another variable's."""
    bound = {s.variables[0] for s in symbols if s.kind == "bind"}
    visible: dict[Variable, Variable] = {v: v for s in symbols for v in {*s.variables} - bound}
    hidden: list[dict[Variable, Variable]] = []
    for symbol in symbols:
        if symbol.kind == "bind":
            [variable], taken = symbol.variables, {n for v in visible.values() for n in v.names}
            name = variable.names[0]
            while name in taken:
                name += "_"
            hidden.append(visible)
            visible = {**visible, variable: variable._replace(names=(name,))}
        yield symbol._replace(variables=tuple(visible.get(v, v) for v in symbol.variables))
        if symbol.kind in QUANTIFIERS:
            visible = hidden.pop()


def _spell(symbol: Symbol, *operands: _Text) -> _Text:
    kind, names = symbol.kind, [variable.names[0] for variable in symbol.variables]
    if kind == "in":
        return _Text(f"{symbol.variables[0].names[symbol.constant - 1]}({names[1]})")
    if kind in (*ATOMS, "implies"):
        return _Text(f"{kind}({', '.join(names or (each.text for each in operands))})")
    if kind == "not":
        return _Text(f"~{operands[0].operand()}")
    if sign := _OPERATORS.get(kind):
        return _Text(f"{operands[0].operand(sign)} {sign} {operands[1].operand()}", sign)
    [body] = operands
    if kind in COMPARISONS:
        return _Text(f"number_of(lambda {names[0]}: {body.text}) {kind} {symbol.constant}", kind)
    if not symbol.variables[0].is_vertex:
        kind = {"for_all": "for_all_sets", "exists": "exists_set"}[kind]
    opening = f"{kind}(lambda "
    if body.outermost == kind:  # One call takes both variables.
        return _Text(f"{opening}{names[0]}, {body.text.removeprefix(opening)}", kind)
    return _Text(f"{opening}{names[0]}: {body.text})", kind)
