"""What a file cannot always say about itself, and how the analyst is asked for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from core.errors import FluebookError
from core.parsing import DateOrder, DecimalMark


class Question(FluebookError):
    """An ambiguity. `option` names what settles it, for `subject` if it is settled for each column or analyte.

    `choices` are {answer: label}; without any, the answer is typed, and `wanted` says what it is.
    """

    def __init__(
        self, cause: str, option: str, choices: Mapping[str, str], subject: str = "", wanted: str = ""
    ) -> None:
        super().__init__(cause)
        self.option = option
        self.choices = dict(choices)
        self.subject = subject
        self.wanted = wanted


@dataclass(frozen=True)
class Notice:
    """Something that was left out or taken for granted. A `warning` may bear on the numbers."""

    text: str
    warning: bool = False
    rows: tuple[int, ...] = ()  # of the file, where it tells of rows that are left out


@dataclass(frozen=True)
class Use:
    """What a column of a file is used as, or why it is not. With a `warning`, its numbers may be results."""

    letter: str
    name: str
    is_used: bool
    text: str
    warning: bool = False

    def __str__(self) -> str:
        return self.text[:1].upper() + self.text[1:] if self.is_used else f"Not used: {self.text}"


@dataclass(frozen=True)
class ReadOptions:
    """None leaves it to the file. `decimal` and `dates` settle only cells that have two readings."""

    encoding: str | None = None
    separator: str | None = None
    decimal: DecimalMark | None = None
    dates: DateOrder | None = None
    clock: Literal["h:mm", "m:ss"] | None = None
    sheet: str | None = None
    heading_row: int | None = None  # 0 for a file without headings
    odd_rows: Literal["skip", "keep"] | None = None
    bad_values: tuple[float, ...] = ()
    multipliers: Literal["apply", "ignore"] | None = None
    columns: tuple[tuple[str, str], ...] = ()  # what the analyst points at: a column's letter or name, and its role

    def over(self, others: "ReadOptions") -> "ReadOptions":
        """These, and the `others` for whatever these leave to the file."""
        own: dict[str, Any] = {name: value for name, value in vars(self).items() if value is not None}
        own |= {"bad_values": others.bad_values + self.bad_values, "columns": others.columns + self.columns}
        return replace(others, **own)

    def answered(self, question: Question, answer: str) -> "ReadOptions":
        change: dict[str, Any] = {question.option: answer}
        return replace(self, **change)


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def listed(names: Sequence[str], most: int = 6) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def rows_text(rows: Sequence[int], most: int = 6) -> str:
    """Such as "rows 3–9, 12"."""
    spans: list[list[int]] = []
    for row in rows:
        if spans and 0 <= row - spans[-1][1] <= 1:
            spans[-1][1] = row
        else:
            spans.append([row, row])
    named = [str(first) if first == last else f"{first}–{last}" for first, last in spans]
    return f"row{'s' * (len(set(rows[:2])) > 1 or len(spans) > 1)} {listed(named, most)}"


def quoted(text: str, most: int = 40) -> str:
    """A file's own words, short and harmless enough for a message."""
    plain = "".join(c if c.isprintable() else " " for c in " ".join(text[: 4 * most].split()))
    return f"“{plain if len(plain) <= most else plain[: most - 1] + '…'}”"
