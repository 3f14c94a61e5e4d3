"""A short pipeline for numba, which compiles the few things that kernels do in half the time.

Numba optimises a helper and makes its machine code, and then does both again wherever it is
inlined. It types `a[i]` afresh at each use, and spells it out in dozens of instructions for LLVM to
throw away. Here each is done once. Only kernels and helpers come this way, and nothing in numba is
altered, so other numba code in the process is compiled as ever.
"""

# mypy: allow-subclassing-any, disable-error-code=attr-defined
from __future__ import annotations

import copy
from collections import Counter
from functools import partial
from types import CodeType, FunctionType
from typing import Any

from numba.core import cgutils, ir, typed_passes, types, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase
from numba.core.compiler_machinery import PassManager, register_pass
from numba.core.lowering import Lower

_signatures: dict[tuple[Any, ...], Any] = {}  # of each function and argument types met so far


class Pipeline(CompilerBase):
    """It has no passes for what kernels lack: generators, array expressions, things to free."""

    def define_pipelines(self) -> list[Any]:
        state = self.state
        state.typingctx, shared = copy.copy(state.typingctx), state.typingctx
        state.typingctx.resolve_function_type = partial(_signature, shared)
        is_helper = state.flags.no_cpython_wrapper
        library = _HelperLibrary if is_helper else _KernelLibrary
        state.library = library(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        if is_helper:  # Its entry point is only a key, for which any new built-in method will do.
            state.targetctx = state.targetctx.subtarget(get_executable=lambda *_: [].copy)
        has_closures = any(isinstance(c, CodeType) for c in state.func_id.code.co_consts)
        manager = PassManager("gspdom")
        for step in (
            untyped_passes.TranslateByteCode,
            untyped_passes.FixupArgs,
            untyped_passes.IRProcessing,
            *([untyped_passes.InlineClosureLikes] if has_closures else []),
            untyped_passes.ReconstructSSA,
            typed_passes.NopythonTypeInference,
            typed_passes.PreLowerStripPhis,
            _Lowering,
            typed_passes.NoPythonBackend,
        ):
            manager.add_pass(step)
        manager.finalize()
        return [manager]


def _signature(context: Any, function: Any, arguments: Any, keywords: Any) -> Any:
    """The types of a call. A helper takes signed integers as int64, so it is compiled only once."""
    if keywords:
        return context.resolve_function_type(function, arguments, keywords)
    key = function, *arguments
    if key not in _signatures:
        callee, plain = _callee(function), [types.unliteral(a) for a in arguments]
        if isinstance(callee, FunctionType):
            arguments = tuple(types.int64 if a in types.signed_domain else a for a in plain)
        if _is_integer_extreme(callee, plain):
            _signatures[key] = max(plain)(*plain)
        else:
            _signatures[key] = context.resolve_function_type(function, arguments, {})
    return _signatures[key]


def _callee(function_type: Any) -> Any:
    return getattr(function_type, "typing_key", None)


def _is_integer_extreme(callee: Any, kinds: Any) -> bool:
    return callee in (min, max) and all(kind in types.signed_domain for kind in kinds)


class _Lower(Lower):
    """Writes the commonest operations in the few instructions that they need."""

    def init(self) -> None:
        """Arguments, and whatever else is set only at the top, need no place in memory."""
        super().init()
        assigned = {
            label: [assignment.target.name for assignment in block.find_insts(ir.Assign)]
            for label, block in self.blocks.items()
        }
        times = Counter(name for names in assigned.values() for name in names)
        self._singly_assigned_vars |= {name for name in assigned[min(assigned)] if times[name] == 1}

    def lower_getitem(self, result: Any, expr: Any, array: Any, index: Any, signature: Any) -> Any:
        if (address := self._address(array, index)) is None:
            return super().lower_getitem(result, expr, array, index, signature)
        dtype = self.typeof(array.name).dtype
        item = self.context.unpack_value(self.builder, dtype, address)
        return self.context.cast(self.builder, item, dtype, result)

    def lower_setitem(self, array: Any, index: Any, item: Any, signature: Any) -> Any:
        if (address := self._address(array, index)) is None:
            return super().lower_setitem(array, index, item, signature)
        dtype = self.typeof(array.name).dtype
        return self.context.pack_value(self.builder, dtype, self._cast_var(item, dtype), address)

    def lower_call(self, result: Any, expr: Any) -> Any:
        callee, signature = _callee(self.typeof(expr.func.name)), self.fndesc.calltypes[expr]
        if expr.vararg or not _is_integer_extreme(callee, signature.args):
            return super().lower_call(result, expr)
        best, *others = (self._cast_var(given, signature.return_type) for given in expr.args)
        for other in others:
            wins = self.builder.icmp_signed("<" if callee is min else ">", other, best)
            best = self.builder.select(wins, other, best)
        return self.context.cast(self.builder, best, signature.return_type, result)

    def _address(self, array: Any, index: Any) -> Any:
        """Where `array[index]` lies, or None unless it is one item of a contiguous array."""
        builder, kind, index_kind = self.builder, self.typeof(array.name), self.typeof(index.name)
        is_tuple = isinstance(index_kind, types.BaseTuple)
        axes = list(index_kind) if is_tuple else [index_kind]
        is_plain = isinstance(kind, types.Array) and kind.layout == "C" and kind.aligned
        is_item = is_plain and [isinstance(a, types.Integer) for a in axes] == [True] * kind.ndim
        if not is_item or self.context.enable_boundscheck:
            return None
        fields, given = self.loadvar(array.name), self.loadvar(index.name)
        field = self.context.data_model_manager[kind].get_field_position
        offset = cgutils.intp_t(0)
        for axis, value in enumerate(cgutils.unpack_tuple(builder, given) if is_tuple else [given]):
            i = self.context.cast(builder, value, axes[axis], types.intp)
            size = builder.extract_value(fields, [field("shape"), axis])
            if axes[axis].signed:
                i = builder.select(cgutils.is_neg_int(builder, i), builder.add(i, size), i)
            offset = builder.add(builder.mul(offset, size), i) if axis else i
        return builder.gep(builder.extract_value(fields, field("data")), [offset])


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name = "gspdom_lowering"
    lowering_class = _Lower


class _KernelLibrary(JITCodeLibrary):
    """Optimised once, with its helpers in it."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        passes = self._codegen._module_pass_manager()
        manager, *builder = passes if isinstance(passes, tuple) else [passes]  # as of numba 0.62
        manager.run(self._final_module, *builder)


class _HelperLibrary(_KernelLibrary):
    """Left as it was written, for the kernels that take it in."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True
