"""Halves the time of compilation: numba would optimise each kernel anew in every caller up the chain."""

from typing import Any

from numba.core import codegen, compiler


class _UnoptimisedLibrary(codegen.JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class LinkOnly(compiler.Compiler):
    """Compiles to LLVM code and no further. The entry that links it in optimises the whole, once."""

    def compile_extra(self, func: Any) -> Any:
        state = self.state
        state.library = _UnoptimisedLibrary(state.targetctx.codegen(), func.__name__)
        state.flags.no_compile = True
        result = super().compile_extra(func)
        # numba finds a callee by its machine code's builtin function; any other builtin serves as that key.
        key = object().__sizeof__
        state.targetctx.insert_user_function(key, result.fndesc, [result.library])
        return result._replace(entry_point=key)
