from dataclasses import dataclass


@dataclass(frozen=True)
class FormInfo:
    """What the start screen needs to know without loading the form, or NumPy."""

    key: str
    title: str
    summary: str
    order: int
