"""Taking a JSON document apart, with the place of whatever does not fit."""

import math
from collections.abc import Collection
from typing import Any, TypeVar

from core.errors import FluebookError

Expected = TypeVar("Expected")

_KINDS = {dict: "an object", list: "a list", str: "text", int: "a whole number", bool: "true or false"}


def damaged(where: str, cause: str) -> FluebookError:
    return FluebookError(f"is damaged: {where}: {cause}")


def expect(value: object, kind: type[Expected], where: str) -> Expected:
    if not isinstance(value, kind) or isinstance(value, bool) != (kind is bool):
        raise damaged(where, f"{_KINDS[kind]} is needed")
    return value


def expect_number(value: object, where: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e308 or math.isnan(value):
        raise damaged(where, "a number is needed")
    return float(value)


def expect_object(value: object, keys: Collection[str], where: str) -> dict[str, Any]:
    """An unknown key is refused, since the next save would drop it."""
    found = expect(value, dict, where)
    if unknown := set(found) - set(keys):
        raise damaged(where, f"“{min(unknown)}” has no meaning here")
    return found


def texts(found: dict[str, Any], keys: Collection[str], where: str) -> list[str]:
    return [expect(found.get(key, ""), str, f"{where}, {key}") for key in keys]
