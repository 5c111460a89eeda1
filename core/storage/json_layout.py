"""JSON laid out for reading, as pieces of UTF-8. A piece that is already written is passed on, never copied."""

import json
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from core.inputs.entries import Entries

_VALUES_IN_A_LINE = 1000


def line(value: object) -> bytes:
    # A lone surrogate from the clipboard becomes a JSON escape instead of failing the save.
    return json.dumps(value, ensure_ascii=False, allow_nan=False).encode("utf-8", "backslashreplace")


def indented(value: object, margin: bytes = b"") -> Iterator[bytes]:
    """Each item of a dict or list on a line of its own. Bytes are JSON that is already written."""
    if not isinstance(value, dict | list) or not value:
        yield value if isinstance(value, bytes) else line(value)
        return
    is_dict, inner = isinstance(value, dict), margin + b" "
    before = b"{\n" if is_dict else b"[\n"
    for name, each in value.items() if isinstance(value, dict) else (("", each) for each in value):
        yield before + inner + (line(name) + b": " if is_dict else b"")
        yield from indented(each, inner)
        before = b",\n"
    yield b"\n" + margin + (b"}" if is_dict else b"]")


def with_values(written: dict[str, object], key: str, column: Entries) -> bytes:
    """`written`, ending in a list of the column's values under `key`."""
    parts = []
    texts = {**column.texts, **column.spellings}
    lines_with_text = {row // _VALUES_IN_A_LINE for row in texts}
    for number, start in enumerate(range(0, len(column), _VALUES_IN_A_LINE)):
        numbers = column.numbers[start : start + _VALUES_IN_A_LINE]
        if number in lines_with_text:
            values = (None if value != value else value for value in numbers.tolist())
            parts.append(line([texts.get(row, value) for row, value in enumerate(values, start)])[1:-1])
        else:
            parts.append(_numbers(numbers.tobytes()))
    return line(written)[:-1] + b", " + line(key) + b": [" + b",\n      ".join(parts) + b"]}"


# Spelling numbers is what takes the time, and an edit of a long log changes one line of them.
@lru_cache(maxsize=2000)
def _numbers(content: bytes) -> bytes:
    return json.dumps(np.frombuffer(content).tolist())[1:-1].replace("NaN", "null").encode("ascii")
