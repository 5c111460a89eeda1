"""What the rows of a table are. Tables that share their rows line up, and can use each other's columns."""

from collections.abc import Iterable, Mapping

MOST_ROWS = 1_000_000


class Rows:
    def __init__(self, title: str) -> None:
        self.title = title


class FixedRows(Rows):
    """Rows that the method names, as keys or as {key: label}. Two sets of them line up by key."""

    def __init__(self, title: str, rows: Mapping[str, str] | Iterable[str]) -> None:
        super().__init__(title)
        self.labels = dict(rows) if isinstance(rows, Mapping) else {key: key for key in rows}
        self.keys = tuple(self.labels)
        self.index = {key: row for row, key in enumerate(self.keys)}


class OpenRows(Rows):
    """As many rows as are entered, and never fewer than `at_least`. A `log` may be very long."""

    def __init__(self, title: str, *, per_run: bool, at_least: int = 1, log: bool = False) -> None:
        super().__init__(title)
        self.per_run = per_run
        self.at_least = at_least
        self.log = log


ONE_ROW = Rows("")
RUNS = Rows("Run")
