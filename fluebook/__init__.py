"""Fluebook's public Python interface. Everything outside this package may change without notice."""

from core.errors import FluebookError
from core.version import VERSION as __version__
from fluebook.api import FieldInfo, Finding, Job, example, methods, new, open

__all__ = ["FieldInfo", "Finding", "FluebookError", "Job", "__version__", "example", "methods", "new", "open"]
