"""Text such as `distance(2)` goes in, and the problem that this call of a factory makes comes out.

The text is parsed and never evaluated, so its arguments can only be literals or further factories.
"""

from __future__ import annotations

import ast
import inspect
import re
from collections.abc import Callable
from typing import Any

from gspdom._errors import GspdomError, InputError, PluginError
from gspdom._problem.guard import raised

_LONGEST = 1_000  # characters


def make(text: str, load: Callable[[str], Any]) -> Any:
    """Call the factory that `load` finds. An argument is a literal, or such a call on literals."""
    name, bracket, rest = text.strip().partition("(")
    try:
        if len(text) > _LONGEST or not re.fullmatch(r"[\w-]+ ?", name):
            raise SyntaxError
        call = ast.parse(name.replace("-", "_") + bracket + rest, mode="eval").body

        def argument(node: ast.expr) -> Any:
            return (
                _called(node, load, ast.literal_eval)
                if isinstance(node, ast.Call)
                else ast.literal_eval(node)
            )

        return _called(call, load, argument)
    except GspdomError:
        raise
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        raise InputError(
            f"Cannot read the problem {text[:80]!r}. Write a factory with literal arguments, "
            "such as 'distance(2)' or 'interval(1, 3, total=True)'."
        ) from None


def _called(call: ast.expr, load: Callable[[str], Any], read: Callable[[ast.expr], Any]) -> Any:
    """Make one call. `load` finds its factory by name, and `read` gives each argument's value."""
    if not (isinstance(call, ast.Call) and isinstance(call.func, ast.Name)):
        raise SyntaxError
    name, factory = call.func.id, load(call.func.id)
    arguments, keywords = map(read, call.args), {k.arg or "": read(k.value) for k in call.keywords}
    bound, given = inspect.signature(factory), list(arguments)
    try:
        bound.bind(*given, **keywords)
    except TypeError as error:
        raise InputError(f"{usage(name, factory)} cannot take these arguments: {error}.") from None
    try:
        return factory(*given, **keywords)
    except GspdomError:
        raise
    except Exception as error:
        raise PluginError(f"Plugin {name!r}: the factory raised {raised(error)}.") from error


def usage(name: str, factory: Callable[..., Any]) -> str:
    """How a factory is called, without annotations."""
    parameters = inspect.signature(factory).parameters.values()
    return f"{name}({', '.join(str(p.replace(annotation=p.empty)) for p in parameters)})"
