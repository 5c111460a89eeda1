"""The test methods. Each is a package that is found by looking, so adding one changes nothing here.

<key>/__init__.py        INFO, a FormInfo; nothing else, so that listing the methods stays quick
<key>/form.py            FORM
<key>/example.fluebook   a simulated job
<key>/validation.json    cases for the tests and the self-test (see core.validation)
<key>/real_tests.json    more of them, if published tests have been entered
"""

from __future__ import annotations

import importlib
import pkgutil
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from core.errors import FluebookError
from core.model.info import FormInfo

if TYPE_CHECKING:
    from core.jobs.job import Job
    from core.model.form import Form
    from core.validation import Case


@cache
def _packages() -> dict[str, tuple[FormInfo, str]]:
    names = (f"{__name__}.{found.name}" for found in pkgutil.iter_modules(__path__) if found.ispkg)
    infos = ((getattr(importlib.import_module(name), "INFO", None), name) for name in names)
    return {info.key: (info, name) for info, name in infos if info}


def available() -> list[FormInfo]:
    return sorted((info for info, _ in _packages().values()), key=lambda info: info.order)


def _package(key: str) -> str:
    if key not in _packages():
        raise FluebookError(f"this Fluebook has no method “{key}”; it has {', '.join(i.key for i in available())}")
    return _packages()[key][1]


def _folder(key: str) -> Path:
    return Path(__file__).parent / _package(key).rpartition(".")[2]


def find_form(key: str) -> Form:
    form: Form = importlib.import_module(f"{_package(key)}.form").FORM
    return form


def example(key: str) -> Job:
    from core.storage.job_file import load_job

    return load_job(_folder(key) / "example.fluebook", find_form)


def validation_cases(key: str) -> list[Case]:
    from core.validation import load_cases

    real = _folder(key) / "real_tests.json"
    return load_cases(_folder(key) / "validation.json") + (load_cases(real) if real.exists() else [])
