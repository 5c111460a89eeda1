"""What every train that samples in proportion needs of the log: 10-minute intervals, and its meter's leak checks."""

from core.declare import (
    REQUIRED,
    VOIDS,
    Check,
    Expr,
    Field,
    Formula,
    Table,
    Term,
    at,
    between,
    floor,
    following,
    greater,
    last_row_at_most,
    lesser,
    previous,
    quantity,
    running_maximum,
    running_total,
    when,
)
from forms.shared.run_log import Period, RunLog, provided
from forms.shared.validity import VOID

_TEN = quantity(10, "min")
TEN_MINUTES = (
    "Each row has its own rate, from its real length and the mean of the readings at its two ends. The limits are "
    "held against 10-minute intervals, each the mean of its rows by time; a last interval under 5 minutes joins the "
    "one before."
)


class TenMinutes(Table):
    """Each interval ends at the row nearest to a multiple of 10 minutes."""

    def __init__(self, log: RunLog, cite: str, applies: Term = True) -> None:
        super().__init__("ten_minutes", "10-minute intervals", log.rows)
        self.log, self.cite = log, cite
        intervals = greater(floor(log.minutes / _TEN + 0.5), 1)
        number = lesser(floor((log.elapsed - log.interval / 2) / _TEN) + 1, intervals)
        self.number = Formula(
            "k", "10-minute interval", "", when(log.closes, number, 0), heading="Tens", cite=cite, shown=applies,
            working=True,
        )  # fmt: skip
        ends = when(log.number < log.end, following(self.number) > self.number, True)
        self.ends = Formula(
            "", "Ends a 10-minute interval", "", when(log.closes, ends, False), heading="Ends", cite=cite,
            shown=applies, working=True,
        )  # fmt: skip
        self.last_end = Formula(
            "i_k", "Row that ended the last 10-minute interval", "",
            running_maximum(when(self.ends, log.number, log.start)), heading="Last end", cite=cite, shown=applies,
            working=True,
        )  # fmt: skip


class TenMinuteRates(Table):
    """A train's proportional rate in each 10-minute interval, from the `percent` of the rows where `closes` holds."""

    def __init__(
        self,
        key: str,
        name: str,
        tens: TenMinutes,
        percent: Field,
        closes: Field,
        period: Period,
        limits: tuple[Field, Field, Field, Field],
        *,
        applies: Term = True,
        voids: bool = True,
    ) -> None:
        log, cite, (least, low, high, most) = tens.log, tens.cite, limits
        super().__init__(f"{key}_tens", f"{name} in each 10 minutes", log.rows)
        self.ends: Field = tens.ends
        if period is not log.whole:
            ends = closes & (tens.ends | log.number.equals(period.last))
            self.add(
                "own_ends", Formula("", f"{name} ends an interval", "", ends, cite=cite, applies=applies, working=True)
            )
            self.ends = self.fields[-1]
        self.summed = Formula(
            "ΣPR", f"{name}: rate times minutes, so far", "%·min",
            running_total(when(provided(applies, closes), percent * log.interval, 0)), decimals=0, heading="Sum",
            cite=cite, shown=applies, working=True,
        )  # fmt: skip
        opened, there = previous(tens.last_end), provided(applies, self.ends)
        self.percent = Formula(
            "PR_10", f"{name}: proportional rate over 10 minutes", "%",
            (self.summed - at(self.summed, opened)) / (log.minute - at(log.minute, opened)), decimals=1,
            heading=f"{name}, 10 min", applies=there, cite=cite, unconfirmed=percent.unconfirmed,
        )  # fmt: skip
        self.close = Formula(
            "", f"{name}: within 90 to 110 %", "", when(self.ends, between(self.percent, low, high), False),
            heading="90–110", applies=applies, cite=cite, working=True,
        )  # fmt: skip
        self.bounded = Check(
            f"{name}: no proportional rate is beyond the outer limits", between(self.percent, least, most),
            heading="In limits", applies=there, weight=VOIDS if voids else REQUIRED, cite=cite, key=f"{key}.bounded",
            consequence=f"Check the meter and flow readings of those 10 minutes. If they are right: {VOID.lower()}",
        )  # fmt: skip


def leak_check_volume(checks: Table, name: str, volume: Term, after: Term, meter: Field, cite: str) -> Expr:
    """For a row of the log, the volume that has so far passed its `meter` in leak checks, and so is no sample.

    Each row of `checks` gives a `volume` and the reading `after` it, both 0 for a check of another meter.
    """
    so_far = Formula(
        "ΣV_lc", f"Volume so far, {name}", "ft³", running_total(volume), decimals=3, cite=cite, retired=True
    )
    reached = Formula("V_lc,e", f"Reading so far, {name}", "ft³", running_maximum(after), cite=cite, retired=True)
    checks.add(f"so_far_{name.lower()}", so_far)
    checks.add(f"reached_{name.lower()}", reached)
    return when(meter >= at(reached, 1), at(so_far, last_row_at_most(reached, meter)), 0)
