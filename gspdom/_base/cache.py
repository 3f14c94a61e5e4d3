"""Our own disk cache of compiled kernels: a numba dispatcher goes in, and gains its machine code.

Each kernel has a file for each signature, which begins with a checksum and is written in one step.
So processes may fill one cache at once, and a damaged file is noticed and replaced. Numba's plain
cache gives neither promise.

Every use of numba's private names is in this file. Importing it fails if one of them is missing,
and `jit.py` then does without it.
"""

from __future__ import annotations

import hashlib
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary, JITCPUCodegen
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.cpu import CPUTargetOptions
from numba.core.dispatcher import Dispatcher
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

# As kernels allocate nothing, references to arrays need not be counted. The other saves time.
PRIVATE_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True}

_CHECKSUM_BYTES = 32

# The members that are used below. Looking each up now makes a missing one fail the import.
for _owner, _members in (
    (CPUTargetOptions, PRIVATE_OPTIONS),
    (CompileResult, ["_rebuild", "_reduce", "library"]),
    (Dispatcher, ["add_overload"]),
    (JITCodeLibrary, ["has_dynamic_globals"]),
    (JITCPUCodegen, ["magic_tuple"]),
    (cpu_target, ["target_context"]),
    (rtsys, ["initialize"]),
):
    for _member in _members:
        getattr(_owner, _member)


def load_or_compile(
    kernel: Any,
    signature: tuple[Any, ...],
    folder: Path | None,
    version: str,
    compile_kernel: Callable[[Any, tuple[Any, ...]], None],
) -> None:
    """Load the kernel's code for this signature, or else call `compile_kernel` and save the result.

    `folder` is where files are saved, if anywhere. `version` identifies the source, and files that
    other versions have left of this kernel are deleted.
    """
    name = _file_name(kernel.py_func, signature, version)
    with global_compiler_lock:
        if not any(_load(kernel, place / name) for place in _places(kernel.py_func, folder)):
            compile_kernel(kernel, signature)
            if folder:
                _save(kernel.overloads[signature], folder / name, version)


def _file_name(function: Any, signature: tuple[Any, ...], version: str) -> str:
    """`module.kernel-version-setting.nbc`, where the setting is all else that shapes the code."""
    machine = cpu_target.target_context.codegen().magic_tuple()
    setting = signature, machine, sys.version, numba.__version__, numba.config.BOUNDSCHECK
    digest = hashlib.sha256(repr(setting).encode()).hexdigest()[:12]
    return f"{Path(function.__code__.co_filename).stem}.{function.__name__}-{version}-{digest}.nbc"


def _places(function: Any, folder: Path | None) -> Iterator[Path]:
    """The folders to read from: the writable one, and then those that may be read-only now.

    A container image is often filled by one user and run by another.
    """
    if folder:
        yield folder
    source = Path(function.__code__.co_filename).parent
    if not numba.config.CACHE_DIR:
        yield source / "__pycache__"
        return
    with suppress(OSError):  # Numba gives each source folder one that starts with its name.
        yield from Path(numba.config.CACHE_DIR).glob(f"{source.name}*")


def _load(kernel: Any, path: Path) -> bool:
    """Give the kernel the code in this file, and say whether the file was there and sound."""
    with suppress(Exception):  # Whatever is wrong, compiling puts it right.
        content = path.read_bytes()
        checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if checksum == _checksum(path, code):
            context = cpu_target.target_context
            rtsys.initialize(context)
            kernel.add_overload(CompileResult._rebuild(context, *pickle.loads(code)))
            return True
    return False


def _save(result: Any, path: Path, version: str) -> None:
    """Write the file, and delete what other versions of the source have left of this kernel."""
    if result.library.has_dynamic_globals:  # The code holds addresses in this process.
        return
    draft = path.with_suffix(f".{uuid.uuid4().hex[:12]}")
    with suppress(Exception):  # The kernel works without its file.
        code = dumps(result._reduce())
        draft.write_bytes(_checksum(path, code) + code)
        draft.replace(path)
    files = path.parent.glob(f"{path.name.partition('-')[0]}[-_]*.nb[ic]")
    for unwanted in draft, *(other for other in files if version not in other.name):
        with suppress(OSError):
            unwanted.unlink()


def _checksum(path: Path, code: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + code).digest()
