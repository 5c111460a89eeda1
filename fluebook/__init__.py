"""Fluebook's public Python interface. Everything outside this package may change without notice."""

from typing import TYPE_CHECKING

from core.errors import FileChanged, FluebookError
from core.version import VERSION as __version__

__all__ = [
    "FieldInfo",
    "FileChanged",
    "Finding",
    "FluebookError",
    "Job",
    "__version__",
    "example",
    "methods",
    "new",
    "open",
]

if TYPE_CHECKING:
    from fluebook.api import FieldInfo, Finding, Job, example, methods, new, open
else:
    # On first use: the window starts through this package, and shows itself before it loads NumPy.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'fluebook' has no attribute {name!r}")
        from fluebook import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
