"""A run's log of readings, and the part of it that is the test run."""

from dataclasses import dataclass

from core.declare import (
    Check,
    Expr,
    Field,
    Formula,
    Grid,
    Input,
    OpenRows,
    Sheet,
    Table,
    Term,
    Tolerance,
    at,
    between,
    empty,
    entered,
    entered_or,
    mean,
    previous,
    row_count,
    row_number,
    when,
)
from core.model.fields import Entry

THERMOCOUPLE = Tolerance(4, cite="ASTM E2515 §6.1")


def provided(outer: Term | None, inner: Term) -> Term:
    """Both conditions; the second is asked only where the first holds."""
    if outer is None or outer is True:
        return inner
    return outer if inner is True else when(outer, inner, False)


@dataclass(frozen=True)
class Period:
    """Rows `first` to `last` of a log, both included; `holds` is the flag column that marks them."""

    first: Term
    last: Term
    holds: Field

    def mean(self, column: Field) -> Expr:
        return mean(column, where=self.holds)

    def rise(self, column: Field) -> Expr:
        return at(column, self.last) - at(column, self.first)


class RunLog:
    """`cite` is the clause that asks for a reading at least every `longest_interval` minutes.

    Other tables add their columns on `rows`, with `applies=in_run` on each input.
    """

    def __init__(
        self,
        cite: str,
        longest_interval: Term = 10,
        *,
        scale_tolerance: Tolerance | None = None,
        applies: Term | None = None,
    ) -> None:
        self.rows = OpenRows("Reading", per_run=True, log=True)
        self.span = span = Table("span", "Start and end of the run", per_run=True, applies=applies)
        self.readings = readings = Table("log", "Readings", self.rows, applies=applies)
        self.timing = timing = Table("timing", "Timing", self.rows, applies=applies)

        self.number = timing.add("number", Formula("i", "Row number", "", row_number(), heading="Row"))
        first = span.add("first", Input("", "Start row, if not the first", at_least=1, row_of=self.rows, optional=True))
        last = span.add("last", Input("", "End row, if not the last", at_least=1, row_of=self.rows, optional=True))
        self.start = span.add("start", Formula("i_0", "Start row", "", entered_or(first, 1), cite=cite))
        self.end = span.add("end", Formula("i_N", "End row", "", entered_or(last, row_count(self.number)), cite=cite))
        inside = between(self.number, self.start, self.end)
        self.in_run = timing.add("in_run", Formula("", "In the run", "", inside, cite=cite))
        self.whole = Period(self.start, self.end, self.in_run)
        self.closes = timing.add(
            "closes",
            Formula(
                "", "Closes an interval", "", self.in_run & (self.number > self.start), heading="Interval", cite=cite
            ),
        )

        self.minute = readings.add(
            "minute",
            Input(
                "t", "Elapsed time", "min", heading="Time", applies=self.in_run, logged="elapsed",
                aliases=["minute", "minutes", "time", "elapsed", "elapsed time", "ET"],
            ),
        )  # fmt: skip
        self.scale = readings.add(
            "scale",
            Input(
                "W", "Scale reading", "lb", heading="Scale", applies=self.in_run, logged="sampled",
                decimals=1, tolerance=scale_tolerance,
                aliases=["scale_lb", "scale", "fuel weight", "weight", "fuel remaining"],
            ),
        )  # fmt: skip
        self.room = readings.add(
            "room",
            Input(
                "T_r", "Room temperature", "°F", heading="Room", decimals=1, applies=self.in_run,
                tolerance=THERMOCOUPLE,
                aliases=["room_F", "room", "ambient", "ambient temperature"],
            ),
        )  # fmt: skip

        since_start = self.minute - at(self.minute, self.start)
        self.elapsed = timing.add(
            "elapsed",
            Formula("t_run", "Time into the run", "min", since_start, decimals=2, applies=self.in_run, cite=cite),
        )
        step = self.minute - previous(self.minute)
        length = when(self.closes, when(step > 0, step, empty("the time does not advance in this row")), 0)
        self.interval = timing.add(
            "interval", Formula("Δt", "Length of the interval", "min", length, decimals=2, heading="Length", cite=cite)
        )
        self.checks = [
            timing.add(
                "advances",
                Check(
                    "The time advances from row to row", step > 0, applies=self.closes, heading="Advances", cite=cite,
                    consequence="Correct the time, or remove the repeated row.",
                ),
            ),
            timing.add(
                "frequent",
                Check(
                    "Readings are taken often enough", step <= longest_interval, applies=self.closes, cite=cite,
                    heading="No gap", consequence="The log has a gap before this row: explain it in the report.",
                ),
            ),
            span.add(
                "ordered",
                Check(
                    "The end row comes after the start row, within the log",
                    (self.end > self.start) & (self.end <= row_count(self.number)),
                    applies=entered(first) | entered(last), cite=cite, consequence="Pick the rows again.",
                ),
            ),
        ]  # fmt: skip
        self.minutes = span.add(
            "minutes", Formula("θ", "Length of the run", "min", self.length(self.whole), decimals=1, cite=cite)
        )

    def length(self, period: Period) -> Expr:
        minutes = period.rise(self.minute)
        return when(minutes > 0, minutes, empty("the end row must come after the start row"))

    def once_timed(self, total: Term) -> Expr:
        """A total over the run's intervals, which a log without any must not give as zero."""
        return when(self.minutes > 0, total)

    def period(self, table: Table, name: str, label: str, first: Term, last: Term, cite: str) -> Period:
        """A part of the run, whose flag column joins `table`."""
        return Period(
            first, last, table.add(name, Formula("", label, "", between(self.number, first, last), cite=cite))
        )

    def sheet(self, *columns: Table | Field) -> Sheet:
        """Every reading in one grid, so that a logger's block can be pasted at once, then what is calculated."""
        fields = Grid("Readings", self.readings, *columns).fields
        return Sheet(
            "log",
            "Run log",
            self.span,
            Grid("Readings", *sorted(fields, key=lambda field: not isinstance(field, Entry))),
            note="Paste or import the readings as logged. Rows before the start or after the end need nothing.",
        )

    def timing_sheet(self, *columns: Table | Field) -> Sheet:
        return Sheet("timing", "Log timing", Grid("Which rows count", self.timing, *columns))
