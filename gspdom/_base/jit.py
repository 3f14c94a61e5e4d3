"""The machine code of a kernel: from the disk if it is there and sound, and otherwise from numba.

Each kernel has a file for each signature, which begins with a checksum and is written in one step.
So processes may fill one cache at once, and a damaged file is noticed and replaced. Numba's own
cache gives neither promise, and notices changes only to the file that a function is in.
"""

from __future__ import annotations

import gc
import hashlib
import logging
import pickle
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, cgutils, compiler, runtime, serialize
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import lower_builtin, register_jitable, type_callable

from gspdom._base.kernel import lowest_bit, popcount

_CHECKSUM_BYTES = 32
_NEWEST = 0, 68  # The short pipeline leans on numba's insides, and is tested up to this release.


class _Compiler:
    """Our short pipeline, or numba's own for a function or a release that ours cannot handle."""

    def __init__(self, *setting: Any) -> None:
        self._setting = setting

    def compile_extra(self, function: Any) -> Any:
        try:
            if numba.version_info.short <= _NEWEST:
                from gspdom._base.pipeline import Pipeline

                return Pipeline(*self._setting).compile_extra(function)
        except Exception:
            logging.getLogger("gspdom.pipeline").debug("passed on %s", function, exc_info=True)
        return compiler.Compiler(*self._setting).compile_extra(function)


# As nothing is allocated, references to arrays need not be counted. The rest saves compiling time.
_OPTIONS = {
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "pipeline_class": _Compiler,
}


def register(helper: Callable[..., Any]) -> None:
    register_jitable(forceinline=True, **_OPTIONS)(helper)


def compiled(function: Any, arguments: tuple[Any, ...]) -> Callable[..., Any] | None:
    """The kernel for arguments of these types, or None if the user has switched numba off."""
    if numba.config.DISABLE_JIT:
        return None
    signature = tuple(map(numba.typeof, arguments))
    with global_compiler_lock:
        kernel: Any = numba.njit(nogil=True, **_OPTIONS)(function)
        path = _cache_file(kernel, signature)
        if not (path and _load(kernel, path)):
            logging.getLogger("gspdom.kernels").debug("compiling %s", function.__name__)
            _compile(kernel, signature)
            if path:
                _save(kernel.overloads[signature], path)
    kernel.disable_compile()
    return kernel  # type: ignore[no-any-return]


def _compile(kernel: Any, signature: tuple[Any, ...]) -> None:
    _teach_instructions()
    was_collecting = gc.isenabled()
    gc.disable()  # Numba makes millions of objects, and few of them are garbage before it ends.
    try:
        kernel.compile(signature)
    finally:
        if was_collecting:
            gc.enable()


@cache
def _teach_instructions() -> None:
    def teach(function: Callable[[int], int], emit: Callable[[Any, Any], Any]) -> None:
        type_callable(function)(lambda _: lambda bits: numba.int64)
        lower_builtin(function, numba.int64)(lambda _, builder, __, given: emit(builder, given[0]))

    teach(popcount, lambda builder, bits: builder.ctpop(bits))
    teach(lowest_bit, lambda builder, bits: builder.cttz(bits, cgutils.true_bit))


def _cache_file(kernel: Any, signature: tuple[Any, ...]) -> Path | None:
    """`module.kernel-source-setting.nbc` in the folder that numba would use, if one is writable."""
    function = kernel.py_func
    try:
        folder = caching.FunctionCache(function).cache_path
    except (RuntimeError, OSError):
        return None
    machine = kernel.targetctx.codegen().magic_tuple()
    setting = signature, machine, sys.version, numba.__version__, numba.config.BOUNDSCHECK
    name = f"{Path(function.__code__.co_filename).stem}.{function.__name__}"
    return Path(folder, f"{name}-{_source_digest()}-{_digest(repr(setting).encode())}.nbc")


def _load(kernel: Any, path: Path) -> bool:
    with suppress(Exception):  # Whatever is wrong, compiling puts it right.
        content = path.read_bytes()
        checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if checksum == _checksum(path, code):
            runtime.rtsys.initialize(kernel.targetctx)
            parts = pickle.loads(code)
            kernel.add_overload(compiler.CompileResult._rebuild(kernel.targetctx, *parts))
            return True
    return False


def _save(result: Any, path: Path) -> None:
    """Write the file, and delete what other versions of the source have left of this kernel."""
    if result.library.has_dynamic_globals:  # The code holds addresses in this process.
        return
    draft = path.with_suffix(f".{uuid.uuid4().hex[:12]}")
    with suppress(Exception):  # The kernel works without its file.
        code = serialize.dumps(result._reduce())
        draft.write_bytes(_checksum(path, code) + code)
        draft.replace(path)
    kin = path.parent.glob(f"{path.name.partition('-')[0]}[-_]*.nb[ic]")
    for unwanted in draft, *(other for other in kin if _source_digest() not in other.name):
        with suppress(OSError):
            unwanted.unlink()


def _checksum(path: Path, code: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + code).digest()


@cache
def _source_digest() -> str:
    return _digest(b"".join(map(Path.read_bytes, sorted(Path(__file__).parents[1].rglob("*.py")))))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
