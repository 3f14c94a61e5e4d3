"""Turns the value of `--problem` into a problem.

For `FILE.py:NAME` and `MODULE:NAME` the user's code is run, once in each process. Any other value
is left for the library's registry to look up.
"""

from __future__ import annotations

import importlib
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import cache, partial
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from gspdom import InputError, PluginError
from gspdom._command.import_scope import ImportScope
from gspdom._command.system_exit import exit_as_error
from gspdom._problem import calls, guard
from gspdom._problem.registry import PROBLEMS, ProblemLike, claims

_SOURCE_AND_NAME = re.compile(r"(?P<source>.+?\.py|[^(]+):(?P<name>.*)", re.IGNORECASE)
_SITE_FOLDERS = "site-packages", "dist-packages"

# A problem may hold a lambda, which does not pickle. So workers get its name, and load it once.
_loaded: dict[str, ProblemLike] = {}
_files: dict[Path, ModuleType] = {}
_scopes: dict[str, ImportScope] = {}  # by folder


@contextmanager
def problem_named(text: str, all_texts: Sequence[str] = ()) -> Iterator[ProblemLike]:
    """Yield the user's own problem, or else the name, for the library to look up.

    Use the problem only inside the `with` block, where its code can import the modules beside it
    and `sys.exit()` is an error. `all_texts` has the value of every `--problem`, if it is repeated.
    """
    scope = _scope(text, all_texts)
    with scope.entered() if scope else nullcontext(), exit_as_error():
        if text not in _loaded:
            _loaded[text] = _load(text)
        yield _loaded[text]


def forget() -> None:
    """Let the next command in this process read its files anew."""
    _loaded.clear()
    _files.clear()
    _scopes.clear()
    _folder.cache_clear()
    importlib.invalidate_caches()


def _scope(text: str, all_texts: Sequence[str]) -> ImportScope | None:
    """The import scope of the problem's folder, or None for a registered problem."""
    if (folder := _folder(text)) is None:
        return None
    if folder not in _scopes:
        user_folders = folder, os.path.realpath(os.curdir), *filter(None, map(_folder, all_texts))
        _scopes[folder] = ImportScope(folder, user_folders)
    return _scopes[folder]


@cache
def _folder(text: str) -> str | None:
    """The folder of the user's file or module, as a real path; None for a registered problem."""
    if not (found := _parse(text)):
        return None
    source = found["source"]
    if _is_file(source):
        return os.path.dirname(os.path.realpath(os.path.expanduser(source)))
    # A module on PYTHONPATH has a folder of its own. An installed one goes with the current folder.
    package = source.partition(".")[0]
    entry = next((e for e in sys.path if PathFinder.find_spec(package, [e])), os.curdir)
    is_installed = package in sys.stdlib_module_names or Path(entry).name in _SITE_FOLDERS
    return os.path.realpath(os.curdir if is_installed else entry)


def _parse(text: str) -> re.Match[str] | None:
    """Split the text into `source` and `name`, unless it is for the registry to look up."""
    found = _SOURCE_AND_NAME.fullmatch(f"{text}:" if _is_file(text) else text)
    return found if found and text not in claims(PROBLEMS) else None


def _load(text: str) -> ProblemLike:
    """Run the user's code and return the problem. A registered name is returned as it is."""
    if not (found := _parse(text)):
        return text
    member = partial(_member, _run(found["source"]), found["source"])
    problem: ProblemLike = (
        calls.make(found["name"], member) if "(" in found["name"] else member(found["name"])
    )
    try:
        guard.require_problem(problem)
    except PluginError as error:
        raise PluginError(f"{text} is no problem. {error}") from error
    return problem


def _member(module: ModuleType, source: str, name: str) -> Any:
    """The attribute `name` of the user's module. If it has none, the error lists its problems."""
    if hasattr(module, name):
        return getattr(module, name)
    place = source if _is_file(source) else getattr(module, "__file__", None) or source
    cause = f"{place} defines no {name!r}" if name else f"name a problem of {place}"
    names = [f"{source}:{key}" for key, value in vars(module).items() if _may_be_problem(value)]
    advice = f"pass {' or '.join(names)}" if names else "it makes no problem when it is imported"
    raise InputError(f"--problem: {cause}; {advice}")


def _is_file(source: str) -> bool:
    return source.lower().endswith(".py")


def _may_be_problem(value: Any) -> bool:
    return hasattr(type(value), "is_solution")


def _run(source: str) -> ModuleType:
    """Run a file or import a module, and turn any error in it into one that has the line."""
    path = Path(source).expanduser() if _is_file(source) else None
    if not (path.is_file() if path else all(source.split("."))):
        raise _absent("file" if path else "module", source)
    if not path and os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    try:
        return _run_file(path) if path else __import__(source, fromlist=["__name__"])
    except (Exception, SystemExit) as error:
        place, cause = guard.place_of(error), f"{type(error).__name__}: {error}".rstrip(": ")
        if isinstance(error, ModuleNotFoundError) and not place:
            raise _absent("module", source) from None
        if isinstance(error, SyntaxError) and not place:
            place = f"{error.filename or source}, line {error.lineno or 1}"
            cause = f"{type(error).__name__}: {error.msg}"
        cause = str(error) if isinstance(error, PluginError) else cause
        raise PluginError(f"{place or source}: {cause}") from error


def _absent(kind: str, source: str) -> InputError:
    """The error for a file or a module that does not exist."""
    return InputError(
        f"--problem: there is no {kind} {source!r}; write FILE.py:NAME or MODULE:NAME"
    )


def _run_file(path: Path) -> ModuleType:
    """Run a file once, as a module whose name hides no other and is not `__main__`."""
    if (key := path.resolve()) not in _files:
        module = ModuleType(f"_gspdom_own_{len(_files)}")
        module.__file__, sys.modules[module.__name__] = str(key), module
        exec(compile(path.read_bytes(), str(path), "exec", dont_inherit=True), vars(module))
        _files[key] = module
    return _files[key]
