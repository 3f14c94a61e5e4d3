"""A separate `sys.path` and set of imported modules for each folder that holds a user's problem.

Python keeps one module of each name, so two problems that each import their own `helper.py` would
share whichever came first. Here a folder's modules are in `sys.modules` only while its problem is
in use. Installed modules are imported once and shared, as ever.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

import numpy as np


class ImportScope:
    """The search path of one folder's code, and the modules it has imported that are not installed.

    `user_folders` are the real paths of all the folders with the user's code. They may be on
    `sys.path` already, as the current one is under `python -m`. That does not make their modules
    installed ones, and the others are searched only after `folder`.
    """

    def __init__(self, folder: str, user_folders: Iterable[str]) -> None:
        # After `pip install --target .`, the current folder is where the packages are installed.
        local = {*user_folders} - {os.path.realpath(os.path.dirname(np.__path__[0]))}
        real = {entry: os.path.realpath(entry) for entry in sys.path}
        others = [entry for entry in sys.path if real[entry] in local - {folder}]
        self._installed_path = [entry for entry in sys.path if real[entry] not in local]
        self._path = [entry for entry in sys.path if entry not in others]
        self._path += others if folder in real.values() else [folder, *others]
        self._modules: dict[str, ModuleType] = {}
        self._outer_names: set[str] = set()  # those in `sys.modules` outside this scope
        self._outer_state: object = None  # `_import_state()` when they were listed

    @contextmanager
    def entered(self) -> Iterator[None]:
        """Put this scope's path and modules in place, and on leaving take them out again."""
        if self._outer_state != _import_state():
            self._outer_names, self._outer_state = set(sys.modules), _import_state()
        hidden = {name: sys.modules[name] for name in self._modules if name in sys.modules}
        outer_path, sys.path = sys.path, self._path
        sys.modules.update(self._modules)
        state = _import_state()
        try:
            yield
        finally:
            self._path = sys.path  # The user's code may have changed it.
            try:
                names = self._modules if state == _import_state() else self._local_names()
                self._modules = {n: sys.modules.pop(n) for n in names if n in sys.modules}
                sys.modules.update(hidden)
            finally:
                sys.path = outer_path

    def _local_names(self) -> list[str]:
        """The modules that are not installed: this scope's own, and any such that are new."""
        new = sys.modules.keys() - self._outer_names - self._modules.keys()
        packages = {name for name in new if "." not in name and self._is_local(name)}
        packages |= self._modules.keys()
        return [name for name in (*self._modules, *new) if name.partition(".")[0] in packages]

    def _is_local(self, name: str) -> bool:
        """Whether an imported top-level module differs from what the installed packages offer."""
        spec = getattr(sys.modules[name], "__spec__", None)
        if spec is None or spec.name != name:  # It was made by hand, or is another's alias.
            return False
        origin, module = _origin(spec), sys.modules.pop(name)  # `find_spec` would look there first.
        sys.path = self._installed_path
        try:
            installed = find_spec(name)
            return installed is None or _origin(installed) != origin
        finally:
            sys.path, sys.modules[name] = self._path, module


def _import_state() -> tuple[int, str]:
    """A value that changes with any import. A scope is entered for each graph, so it is cheap."""
    return len(sys.modules), next(reversed(sys.modules))


def _origin(spec: ModuleSpec) -> str | list[str]:
    """A module's file, or the folders of a namespace package."""
    return spec.origin or list(spec.submodule_search_locations or ())
