"""Calls into a plugin's code, and checks on what comes back.

A plugin and a member's name go in, and a checked result comes out. Any slip of the plugin becomes a
`PluginError` that names the plugin, the member and, where it is known, the line.
"""

from __future__ import annotations

import os
import reprlib
from collections.abc import Collection, Iterable
from textwrap import shorten
from traceback import walk_tb
from types import FunctionType
from typing import Any

import numpy as np

from gspdom._errors import PluginError
from gspdom._problem.protocols import is_by_degree, is_tabulated

MAX_LABEL = 255

_OURS = os.path.join(os.path.dirname(os.path.dirname(__file__)), "")
_PROBLEM_VALUES = ("name", "states", "leaf", "isolated", "componentwise")
_PROBLEM_METHODS = ("series", "parallel", "generalized", "accepts", "labels", "is_solution")
PROBLEM_MEMBERS = (*_PROBLEM_VALUES, *_PROBLEM_METHODS, "vertex_rule")
_RULE_METHODS = ("merge", "closed", "label", "is_solution")


def fault(plugin: object, text: str) -> PluginError:
    """The error for something that `plugin` does wrong."""
    try:
        name = plugin.name  # type: ignore[attr-defined]
    except Exception:
        name = type(plugin).__name__
    return PluginError(f"Plugin {name!r}: {text}")


def require_problem(plugin: object) -> None:
    """Check that every member of the Problem protocol is there."""
    if is_by_degree(plugin) or is_tabulated(plugin):  # Its members are made on demand.
        return
    if not hasattr(plugin, "series") and all(hasattr(plugin, m) for m in _RULE_METHODS):
        raise fault(plugin, "it is a VertexRule, with no `series`. Wrap it in gspdom.from_rule.")
    require_members(plugin, "Problem", _PROBLEM_VALUES, _PROBLEM_METHODS)


def require_rule(plugin: object) -> None:
    """Check that every member of the VertexRule protocol is there."""
    edge = "choices" if has_choices(plugin) else "edge"
    require_members(plugin, "VertexRule", ("name", "start"), (edge, *_RULE_METHODS))


def has_choices(rule: object) -> bool:
    """Whether the rule has `choices`, with several outcomes for an edge, in place of `edge`."""
    return callable(getattr(rule, "choices", None))


def call(plugin: object, member: str, *arguments: object) -> Any:
    """Call a method of the plugin."""
    try:
        return getattr(plugin, member)(*arguments)
    except PluginError:
        raise
    except Exception as error:
        raise fault(plugin, f"{spell(member, *arguments)} raised {raised(error)}.") from error


def raised(error: BaseException) -> str:
    """The error, with the line of the plugin's file that it came from."""
    return f"{error!r} at {place}" if (place := place_of(error)) else repr(error)


def place_of(error: BaseException) -> str:
    """Where in the user's code an error arose, as `path, line n`, or else an empty string.

    That is the last line that ran in the traceback's first file from outside this library.
    """
    frames = ((frame.f_code.co_filename, line) for frame, line in walk_tb(error.__traceback__))
    places = [(path, line) for path, line in frames if not path.startswith((_OURS, "<frozen "))]
    return next((f"{path}, line {line}" for path, line in places[::-1] if path == places[0][0]), "")


def call_for_pair(plugin: object, member: str, *arguments: object) -> Any:
    """Call a method that gives a pair or None."""
    result = call(plugin, member, *arguments)
    if result is None or (isinstance(result, tuple | list) and len(result) == 2):
        return result
    raise fault(plugin, f"{spell(member, *arguments)} must give a pair, but gave {result!r}.")


def spell(member: str, *arguments: object) -> str:
    """The text of a call with these arguments, for a message. Each is cut to about a line."""
    return f"{member}({', '.join(shorten(repr(x), 100, placeholder=' ...') for x in arguments)})"


def as_label(plugin: object, member: str, label: object) -> int:
    """Check a label that the plugin's `member` gave, and return it as an int."""
    if isinstance(label, int | np.integer | np.bool_) and 0 <= int(label) <= MAX_LABEL:
        return int(label)
    raise fault(plugin, f"{member} gave the label {label!r}, not an integer from 0 to {MAX_LABEL}.")


def labels(problem: object, state: object) -> tuple[int, int]:
    """The labels of a state's source and target."""
    source, target = call_for_pair(problem, "labels", state) or (None, None)
    return as_label(problem, "labels", source), as_label(problem, "labels", target)


def as_state(plugin: object, member: str, state: Any) -> Any:
    """Check that a state which the plugin's `member` gave is hashable and not None; return it."""
    try:
        hash(state)
    except TypeError:
        raise fault(plugin, f"{member} gave the state {state!r}, which is not hashable.") from None
    if state is None:
        raise fault(plugin, f"{member} gave None as a state, but None means 'does not fit'.")
    return state


def distinct_items(plugin: object, member: str, limit: int) -> tuple[Any, ...]:
    """The items of a sequence member, which may not repeat."""
    items = getattr(plugin, member)
    if not isinstance(items, Collection):
        raise fault(plugin, f"`{member}` must be a sequence, but is {reprlib.repr(items)}.")
    if len(items) > limit:
        raise fault(plugin, f"`{member}` has {len(items):,} items, and the limit is {limit:,}.")
    seen = set()
    for item in items:
        if as_state(plugin, f"`{member}`", item) in seen:
            raise fault(plugin, f"`{member}` lists {item!r} twice.")
        seen.add(item)
    # A set's order may differ between processes, and the order of states decides ties.
    return tuple(sorted(items, key=repr) if isinstance(items, set | frozenset) else items)


def require_members(
    plugin: object, protocol: str, values: Iterable[str], methods: Iterable[str]
) -> None:
    """Check that the plugin has these values and methods. Errors say that `protocol` needs them."""
    if isinstance(plugin, type):
        raise PluginError(f"Plugin {plugin.__name__!r}: it is a class. Pass an instance of it.")
    if isinstance(plugin, FunctionType):
        raise PluginError(
            f"Plugin {plugin.__name__!r}: it is a function. Call it, and pass the result; or if it "
            "is a `holds`, make a problem of it with gspdom.from_counts, and if it is a definition "
            "in logic, with gspdom.logic.from_logic."
        )
    for member in (*values, *methods):
        try:
            value = getattr(plugin, member)
        except AttributeError as error:
            raise fault(plugin, f"a {protocol} needs `{member}`, which is missing.") from error
        except Exception as error:
            raise fault(plugin, f"reading `{member}` raised {raised(error)}.") from error
        if member in methods and not callable(value):
            raise fault(plugin, f"`{member}` must be a method, but is {reprlib.repr(value)}.")
        if member in values and callable(value):
            raise fault(plugin, f"`{member}` must be a value or a property, but is a method.")
