"""A formula goes in, and the minimal tree automaton that accepts its models comes out.

This is the proof of Courcelle's theorem, carried out as in the tool MONA (Klarlund and Møller). An
atom has a small automaton, a connective is a product, a negation swaps the verdicts, and an
existential quantifier is a projection. The automaton is minimised after every step.
"""

from __future__ import annotations

import operator

from gspdom._errors import PluginError
from gspdom.logic._automaton import Automaton
from gspdom.logic._boolean import atom, has_at_least, product
from gspdom.logic._projection import projection
from gspdom.logic._reachable import MAX_TRANSITIONS, TooManyStatesError
from gspdom.logic._syntax import (
    ATOMS,
    COMPARISONS,
    CONNECTIVES,
    Symbol,
    Symbols,
    Variable,
    fold_formula,
    new_variable,
)
from gspdom.logic._text import as_text


def automaton_of(symbols: Symbols, solution: Variable) -> Automaton:
    """The automaton of a formula whose one free variable, if it has any, is `solution`.

    If a part needs too many states, this raises a `PluginError` that shows the part.
    """
    done = 0  # the number of subformulas that have their automata
    try:
        for _, found in fold_formula(symbols, _automaton):
            automaton, done = found, done + 1
        if automaton.sorts.variables:
            return automaton
        return product(operator.and_, automaton, has_at_least(solution, 0))  # to tell the labels
    except TooManyStatesError:
        parts = [part for part, _ in fold_formula(symbols, lambda *_: None)]
        raise PluginError(
            f"This part needs too many states, with over {MAX_TRANSITIONS:,} transitions:\n"
            f"    {as_text(symbols[parts[min(done, len(parts) - 1)]])}\n"
            "It helps to use smaller numbers, and to move each quantifier inwards."
        ) from None


def _automaton(symbol: Symbol, *operands: Automaton) -> Automaton:
    """The automaton of a subformula, from its last symbol and the automata of its operands."""
    if symbol.kind in ATOMS:
        return atom(symbol)
    if symbol.kind in CONNECTIVES:
        return product(CONNECTIVES[symbol.kind], *operands)
    [body] = operands
    if symbol.kind == "not":
        return body.negated()
    [variable] = symbol.variables
    if symbol.kind == "exists":
        return projection(variable, body)
    if symbol.kind == "for_all":
        return _for_all(variable, body)
    return _compared(variable, body, symbol.kind, symbol.constant)


def _for_all(variable: Variable, body: Automaton) -> Automaton:
    return projection(variable, body.negated()).negated()


def _compared(vertex: Variable, body: Automaton, sign: str, k: int) -> Automaton:
    """The automaton that compares the number of vertices for which `body` holds with `k`.

    At least `k` vertices satisfy it if there is a set of `k` or more that all do.
    """
    chosen = new_variable(False, "X")
    member = atom(Symbol("in", (chosen, vertex), 1))
    all_do = _for_all(vertex, product(CONNECTIVES["implies"], member, body))

    def at_least(least: int) -> Automaton:
        size = has_at_least(chosen, min(max(least, 0), MAX_TRANSITIONS))
        return projection(chosen, product(operator.and_, all_do, size))

    below, equal, above = (COMPARISONS[sign](difference, 0) for difference in (-1, 0, 1))
    if below == above:
        found = product(operator.xor, at_least(k), at_least(k + 1))
    else:
        found = at_least(k if equal == above else k + 1)
    return found.negated() if below else found
