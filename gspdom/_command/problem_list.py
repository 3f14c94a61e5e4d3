"""`gspdom problems`: lists the registered problems, or with their definitions the factories too."""

from __future__ import annotations

import ast
import inspect
import sys
from contextlib import suppress
from importlib.metadata import EntryPoint
from itertools import pairwise
from typing import Any

from gspdom import GspdomError
from gspdom._command.console import emit, tell
from gspdom._command.render import printable
from gspdom._command.system_exit import exit_as_error
from gspdom._problem.calls import usage
from gspdom._problem.registry import FACTORIES, PROBLEMS, claims, conflicts, load


def list_problems(*, definitions: bool) -> None:
    """Print the list. Without `definitions`, no plugin is loaded."""
    for group in (PROBLEMS, FACTORIES) if definitions else (PROBLEMS,):
        for name, (point, *_) in sorted(claims(group).items()):
            try:
                with exit_as_error():
                    emit(printable(_defined(group, name, point)) if definitions else name)
            except GspdomError as error:
                tell(str(error))
    for message in () if definitions else conflicts().values():
        tell(message)


def _defined(group: str, name: str, point: EntryPoint) -> str:
    """A line with the plugin's name and the first paragraph of its own documentation."""
    plugin = load(group, name)
    if group == FACTORIES:
        name, text = usage(name, plugin), plugin.__doc__
    else:
        owner = type(getattr(plugin, "vertex_rule", plugin))
        is_built_in = owner.__module__.startswith("gspdom.")
        text = _below_assignment(plugin, point) or (None if is_built_in else owner.__doc__)
    first = inspect.cleandoc(text or "The plugin gives no definition.").partition("\n\n")[0]
    return f"{name}: {' '.join(first.split())}"


def _below_assignment(plugin: Any, point: EntryPoint) -> str | None:
    """The string under the plugin's `NAME = ...`, in any imported module of its package.

    Python does not keep such a string, so it is read from the source.
    """
    package = point.module.partition(".")[0]
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == package and vars(module).get(point.attr) is plugin:
            with suppress(OSError, TypeError, SyntaxError):
                for statement, following in pairwise(ast.parse(inspect.getsource(module)).body):
                    match statement, following:
                        case (
                            ast.Assign([ast.Name(target)]) | ast.AnnAssign(ast.Name(target)),
                            ast.Expr(ast.Constant(str(text))),
                        ) if target == point.attr:
                            return text
    return None
