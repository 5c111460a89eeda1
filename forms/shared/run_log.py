"""A run's log of readings, and the part of it that is the test run."""

from dataclasses import dataclass

from core.declare import (
    WARNING,
    Check,
    Date,
    Expr,
    Field,
    FixedRows,
    Formula,
    Grid,
    Input,
    Interpretation,
    OpenRows,
    Operand,
    Sheet,
    Table,
    Term,
    Tolerance,
    add,
    at,
    because,
    between,
    by_row,
    empty,
    entered,
    entered_or,
    following,
    greater,
    known,
    longest_gap,
    previous,
    quantity,
    row_count,
    row_number,
    running_total,
    usual_gap,
    weighted_mean,
    when,
)
from core.model.fields import Entry

THERMOCOUPLE = Tolerance(4, cite="ASTM E2515 §6.1")
CLOCK_ALLOWANCE = 1.02  # a logger's clock may stretch an interval by 2 %
ROOM_AIR = (40, 110)  # °F
_LONGEST_INTERVAL = 10  # min, for any instrument that has no other
_SAME_SPACING = 0.05

LOG_INTERPRETATION = Interpretation(
    "Logs",
    "Evenly spaced readings (the last interval aside) are averaged from the start row to the end row, and others are "
    "weighted by time. A blank between two readings is filled in on a straight line. Each instrument is held to its "
    "own longest interval, with 2 % for the logger's clock: a dropped reading warns, and a gap of more than twice the "
    "interval fails.",
)


def provided(outer: Term | None, inner: Term) -> Term:
    """Both conditions; the second is asked only where the first holds."""
    if outer is None or outer is True:
        return inner
    return outer if inner is True else when(outer, inner, False)


@dataclass(frozen=True)
class Period:
    """Rows `first` to `last` of a log, both included. `holds` marks them, and `weight` is 0 in all others."""

    first: Term
    last: Term
    holds: Field
    weight: Field

    def mean(self, column: Operand) -> Expr:
        return weighted_mean(column, self.weight)

    def rise(self, column: Operand) -> Expr:
        return at(column, self.last) - at(column, self.first)


class RunLog:
    """`cite` is the clause that asks for the readings, and `longest_interval` the minutes between two rows.

    Other tables add their columns on `rows`, with `applies=in_run` and `along=minute` on each input.
    """

    def __init__(
        self,
        cite: str,
        longest_interval: Term = _LONGEST_INTERVAL,
        *,
        scale_tolerance: Tolerance | None = None,
        applies: Term | None = None,
    ) -> None:
        self._cite = cite
        self._intervals: dict[Field, tuple[float, str]] = {}
        self.rows = OpenRows("Reading", per_run=True, log=True)
        self.span = span = Table("span", "Start and end of the run", per_run=True, applies=applies)
        self.readings = readings = Table("log", "Readings", self.rows, applies=applies)
        self.timing = timing = Table("timing", "Timing", self.rows, applies=applies)

        self.number = timing.add("number", Formula("i", "Row number", "", row_number(), heading="Row", working=True))
        self.started = span.add("started", Date("Start of the run", time=True, optional=True))
        first = span.add("first", Input("", "Start row, if not the first", at_least=1, row_of=self.rows, optional=True))
        last = span.add("last", Input("", "End row, if not the last", at_least=1, row_of=self.rows, optional=True))
        self.start = span.add("start", Formula("i_0", "Start row", "", entered_or(first, 1), cite=cite, working=True))
        rows = row_count(self.number)
        self.end = span.add("end", Formula("i_N", "End row", "", entered_or(last, rows), cite=cite, working=True))
        inside = between(self.number, self.start, self.end)
        self.in_run = timing.add("in_run", Formula("", "In the run", "", inside, cite=cite, working=True))
        closes = self.in_run & (self.number > self.start)
        self.closes = timing.add(
            "closes", Formula("", "Closes an interval", "", closes, heading="Interval", cite=cite, working=True)
        )

        self.minute = minute = readings.add(
            "minute",
            Input(
                "t", "Elapsed time", "min", heading="Time", applies=self.in_run, logged="elapsed",
                plausible=(None, 10_000), aliases=["minute", "minutes", "time", "elapsed", "elapsed time", "ET"],
            ),
        )  # fmt: skip
        self.scale = readings.add(
            "scale",
            Input(
                "W", "Scale reading", "lb", heading="Scale", applies=self.in_run, logged="sampled", along=minute,
                decimals=1, tolerance=scale_tolerance, plausible=(-200, 5000),
                aliases=["scale_lb", "scale", "fuel weight", "weight", "fuel remaining"],
            ),
        )  # fmt: skip
        self.room = readings.add(
            "room",
            Input(
                "t_r", "Room temperature", "°F", heading="Room", decimals=1, applies=self.in_run, along=minute,
                tolerance=THERMOCOUPLE, plausible=ROOM_AIR,
                aliases=["room_F", "room", "ambient", "ambient temperature"],
            ),
        )  # fmt: skip

        since_start = minute - at(minute, self.start)
        self.elapsed = timing.add(
            "elapsed",
            Formula("t_run", "Time into the run", "min", since_start, decimals=2, applies=self.in_run, cite=cite),
        )
        step = minute - previous(minute)
        length = when(self.closes, when(step > 0, step, empty("the time does not advance in this row")), 0)
        self.interval = timing.add(
            "interval",
            Formula(
                "Δt", "Length of the interval", "min", length, decimals=2, heading="Length", cite=cite, working=True
            ),
        )
        changes = when(abs(following(minute) - minute - step) > _SAME_SPACING * step, 1, 0)
        so_far = running_total(when(provided(applies, self.closes & (self.number < self.end)), changes, 0))
        self._changes = self.running("changes", "n_Δ", "Changes of spacing so far", "Changes", so_far, cite, applies)
        self.whole = self.period_of(timing, self.in_run, self.start, self.end, cite)
        self.checks = [
            timing.add(
                "advances",
                Check(
                    "The time advances from row to row", step > 0, applies=self.closes, heading="Advances", cite=cite,
                    says="The time does not advance from {before} to {now}",
                    shows={"before": previous(minute), "now": minute},
                    consequence="Correct the time, or remove the repeated row.", working=True,
                ),
            ),
            span.add(
                "ordered",
                Check(
                    "The end row comes after the start row, within the log",
                    (self.end > self.start) & (self.end <= rows), applies=entered(first) | entered(last), cite=cite,
                    says="The run is set to go from row {first} to row {last}, and the log has {rows:row|rows}",
                    shows={"first": self.start, "last": self.end, "rows": rows}, consequence="Pick the rows again.",
                ),
            ),
        ]  # fmt: skip
        timing.add(
            "frequent",
            Check(
                "Rows follow each other soon enough", step / CLOCK_ALLOWANCE <= longest_interval, applies=self.closes,
                cite=cite, consequence="Explain the gap.", retired=True,
            ),
        )  # fmt: skip
        self.minutes = span.add(
            "minutes", Formula("θ", "Length of the run", "min", self.length(self.whole), decimals=1, cite=cite)
        )

    def running(
        self, name: str, symbol: str, label: str, heading: str, rule: Expr, cite: str, shown: Term | None
    ) -> Formula:
        """A running count among the timing's columns. It has a value in every row, even where the log is not used."""
        shown = True if shown is None else shown
        column = Formula(symbol, label, "", rule, heading=heading, cite=cite, shown=shown, working=True)
        self.timing.fields.append(Table("timing", self.timing.title, self.rows).add(name, column))
        return column

    def every(self, minutes: float, cite: str, *columns: Input) -> None:
        """These columns must be read more often than every 10 minutes. Say so before the sheet is made."""
        self._intervals |= dict.fromkeys(columns, (minutes, cite))

    def length(self, period: Period) -> Expr:
        minutes = period.rise(self.minute)
        return when(minutes > 0, minutes, empty("the end row must come after the start row"))

    def once_timed(self, total: Term) -> Expr:
        """A total over the run's intervals, which a log without any must not give as zero."""
        return when(self.minutes > 0, total)

    def period(
        self, table: Table, name: str, label: str, first: Term, last: Term, cite: str, shown: Term = True
    ) -> Period:
        """A part of the run, whose columns join `table`."""
        holds = Formula("", label, "", between(self.number, first, last), cite=cite, shown=shown, working=True)
        return self.period_of(table, table.add(name, holds), first, last, cite)

    def period_of(self, table: Table, holds: Field, first: Term, last: Term, cite: str) -> Period:
        """The same, where its rows are already marked."""
        name, about = holds.key.partition(".")[2], holds.label.lower()
        where = provided(holds.applies, True if holds.shown is None else holds.shown)
        unchanged = at(self._changes, greater(first, add(last) - 2)).equals(at(self._changes, first))
        even = self.span.add(
            f"even_{name}",
            Formula("", f"Rows are evenly spaced: {about}", "", unchanged, applies=where, cite=cite, working=True),
        )
        before = when(self.number > first, previous(self.minute), self.minute)
        after = when(self.number < last, following(self.minute), self.minute)
        weight = when(
            even,
            because("The rows are evenly spaced, so each counts once", 1),
            because(
                "The rows are unevenly spaced, so each counts by its minutes", (after - before) / quantity(2, "min")
            ),
        )
        column = Formula(
            "w_t", f"Weight in a mean: {about}", "", when(holds, weight, 0), decimals=2, heading="Weight",
            applies=where, cite=cite, working=True,
        )  # fmt: skip
        return Period(first, last, holds, table.add(f"weight_{name}", column))

    def sheet(self, *columns: Table | Field) -> Sheet:
        """Every reading in one grid, so that a logger's block can be pasted at once, then what is calculated."""
        fields = Grid("Readings", self.readings, *columns).fields
        read = [field for field in fields if isinstance(field, Input) and field.along]
        gaps = _Gaps(self.minute, {c: self._intervals.get(c, (_LONGEST_INTERVAL, self._cite)) for c in read})
        return Sheet(
            "log",
            "Run log",
            self.span,
            Grid("Readings", *sorted(fields, key=lambda field: not isinstance(field, Entry))),
            Grid(gaps.title, gaps.spacing, gaps, workings=True),
            note="Paste or import the readings as logged. Leave a cell blank where an instrument was not read.",
        )

    def timing_sheet(self, *columns: Table | Field) -> Sheet:
        return Sheet("timing", "Log timing", Grid("Which rows count", self.timing, *columns))


class _Gaps(Table):
    """A row for each logged column. `intervals` gives the minutes allowed between its readings, and the clause."""

    def __init__(self, minute: Input, intervals: dict[Input, tuple[float, str]]) -> None:
        rows = FixedRows("Reading", {column.key: column.label for column in intervals})
        cite = "; ".join(dict.fromkeys(clause for _, clause in intervals.values()))
        self.spacing = Table("log_spacing", "Spacing of the readings", rows, per_run=True)
        longest = by_row({column.key: longest_gap(column) for column in intervals})
        longest = self.spacing.add(
            "longest", Formula("Δt_max", "Longest interval", "min", longest, decimals=2, cite=cite, retired=True)
        ).as_expr()
        super().__init__("log_gaps", "How often each instrument was read", rows, per_run=True, applies=known(longest))
        usual = by_row({column.key: usual_gap(column) for column in intervals})
        self.usual = Formula("Δt_med", "Usual interval", "min", usual, decimals=2, cite=cite, working=True)
        limits = by_row({column.key: quantity(minutes, "min") for column, (minutes, _) in intervals.items()})
        self.allowed = Formula("Δt_lim", "Interval allowed", "min", limits, cite=cite, working=True)
        shows = {"usual": self.usual, "longest": longest, "allowed": self.allowed}
        often = self.usual <= CLOCK_ALLOWANCE * self.allowed
        unbroken = longest <= 2 * CLOCK_ALLOWANCE * self.allowed
        self.often = Check(
            "Each instrument is read as often as required", often, heading="Often enough", cite=cite, shows=shows,
            allowed="at most {allowed}", says="It was read every {usual}; at least every {allowed} is required",
            consequence="Enter the readings in between, or record an approved deviation.",
        )  # fmt: skip
        self.unbroken = Check(
            "No gap is longer than two intervals", unbroken, heading="No long gap", cite=cite, shows=shows,
            applies=often, allowed="at most twice {allowed}",
            says="The readings have a gap of {longest}; one is required every {allowed}",
            consequence="Enter the missing readings, or record an approved deviation.",
        )  # fmt: skip
        # A column that only follows the log's own uneven rows has dropped nothing.
        steady = longest <= greater(1.5 * self.usual, longest_gap(minute))
        self.complete = Check(
            "No reading was dropped", steady & (longest <= CLOCK_ALLOWANCE * self.allowed), weight=WARNING, cite=cite,
            heading="None dropped", applies=often & unbroken, shows=shows, measured=longest, allowed="about {usual}",
            says="A gap of {longest} between readings, which are usually {usual} apart, is bridged by a straight line",
            consequence="Enter the reading if there is one.",
        )  # fmt: skip
