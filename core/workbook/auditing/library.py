"""Loads the functions of the `formulas` library, without the second that it would spend on importing SciPy.

Of those that a workbook uses only TINV needs SciPy, which is imported when it is first asked for.
"""

import builtins
import sys
from collections.abc import Mapping, Sequence
from functools import cache
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from types import SimpleNamespace
from typing import Any

from formulas.functions import get_functions

_STATISTICS = "formulas.functions.stat"


class _Deferred:
    """Stands for what `from module import name` would give."""

    def __init__(self, module: str, name: str) -> None:
        self._place = module, name

    def _loaded(self) -> Any:
        return getattr(import_module(self._place[0]), self._place[1])

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loaded(), name)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return self._loaded()(*arguments, **options)


def _import(module: str, outer: Any = None, inner: Any = None, names: Sequence[str] = (), level: int = 0) -> Any:
    if names and module.partition(".")[0] == "scipy":
        return SimpleNamespace(**{name: _Deferred(module, name) for name in names})
    return __import__(module, outer, inner, names, level)


@cache
def functions() -> Mapping[str, Any]:
    if _STATISTICS not in sys.modules and (spec := find_spec(_STATISTICS)) and spec.loader:
        module = module_from_spec(spec)
        vars(module)["__builtins__"] = {**vars(builtins), "__import__": _import}
        spec.loader.exec_module(module)
        sys.modules[_STATISTICS] = module
    found: Mapping[str, Any] = get_functions()
    return found
