"""How the trains were run: in proportion to the tunnel's flow, cool enough and slowly enough."""

from collections.abc import Callable

from core.declare import (
    Check,
    Expr,
    Field,
    Formula,
    Input,
    Plot,
    Sheet,
    Table,
    Term,
    at,
    between,
    by_row,
    convert,
    count,
    greater,
    maximum,
    minimum,
    previous,
    when,
)
from forms.shared.dilution.texts import Constants, Method
from forms.shared.dilution.trains import Metering, across
from forms.shared.dilution.tunnel import Flow
from forms.shared.method5.equations import circle_area
from forms.shared.run_log import RunLog
from forms.shared.validity import VOID, requirement


class TrainIntervals(Table):
    def __init__(self, text: Method, constants: Constants, log: RunLog, flow: Flow, trains: Metering, key: str) -> None:
        sample, tunnel = trains.samples[key], flow.intervals
        super().__init__(f"rate_{key.lower()}", f"Train {key} in each interval", log.rows, applies=sample.applies)
        meter, temperature, cite = sample.train.meter, sample.train.temperature, text.on("nomenclature")
        limits = text.on("proportional limits")
        closes: Field = log.closes
        if sample.period is not log.whole:
            closes = Formula("", f"{key} sampled", "", log.closes & sample.period.holds, cite=cite)
        self.closes = closes
        self.volume = Formula(
            "V_mi", f"Train {key} volume in the interval", "ft³", meter - previous(meter), decimals=3,
            heading=f"Volume {key}", applies=closes, cite=cite,
        )  # fmt: skip
        self.rate = Formula(
            "q_i", f"Train {key} sampling rate", "cfm", self.volume / log.interval, decimals=3, heading=f"Rate {key}",
            applies=closes, cite=cite,
        )  # fmt: skip
        self.temperature = Formula(
            "T_mi", f"Train {key} meter temperature in the interval", "°R",
            (previous(temperature) + temperature) / 2 + constants.offset, decimals=1,
            heading=f"Mean meter {key}", applies=closes, cite=text.on("interval meter temperature"),
        )  # fmt: skip
        velocity, tunnel_temperature = flow.velocity.row(sample.part), flow.temperature.row(sample.part)
        above = trains.minutes.row(key) * self.volume * velocity * trains.temperature.row(key) * tunnel.temperature
        below = log.interval * trains.volume.row(key) * tunnel.velocity * tunnel_temperature * self.temperature
        self.percent = Formula(
            "PR", f"Train {key} proportional rate", "%", above / below * 100, decimals=1, heading=f"Train {key}",
            applies=closes, cite=text.on("proportional rate"),
        )  # fmt: skip
        inside = when(closes, between(self.percent, constants.rate_low, constants.rate_high), False)
        self.close = Formula("", f"Train {key} within 90 to 110 %", "", inside, heading=f"{key} 90–110", cite=limits)
        self.bounded = Check(
            f"Train {key}'s proportional rate is 80 to 120 %",
            between(self.percent, constants.rate_least, constants.rate_most),
            heading=f"{key} 80–120", applies=closes, cite=limits, consequence=f"Check the readings. {VOID}",
        )  # fmt: skip


class Proportionality(Table):
    def __init__(self, text: Method, constants: Constants, log: RunLog, flow: Flow, trains: Metering) -> None:
        super().__init__("rates", "Proportional rate", trains.rows, per_run=True, applies=trains.applies)
        self.intervals = {key: TrainIntervals(text, constants, log, flow, trains, key) for key in trains.samples}
        cite = text.on("proportional limits")

        lowest = self.each(lambda train: minimum(train.percent, where=train.closes))
        self.lowest = Formula("PR_min", "Lowest proportional rate", "%", lowest, decimals=1, cite=cite)
        highest = self.each(lambda train: maximum(train.percent, where=train.closes))
        self.highest = Formula("PR_max", "Highest proportional rate", "%", highest, decimals=1, cite=cite)
        every = self.each(lambda train: count(train.closes))
        self.number = Formula("n", "Intervals", "", every, cite=cite)
        close = self.each(lambda train: count(train.close))
        self.number_close = Formula("n_in", "Intervals within 90 to 110 %", "", close, cite=cite)
        share = when(self.number > 0, 100 * self.number_close / self.number)
        self.share = Formula("", "Their share", "%", share, decimals=1, cite=cite)
        self.mostly_close = Check(
            "At least 90 % of the intervals are within 90 to 110 %", self.share >= 90, cite=cite, consequence=VOID
        )
        cite = text.on("operation")
        first = self.each(lambda train: at(train.percent, log.start + 1))
        self.first = Formula("PR_1", "Proportional rate of the first interval", "%", first, decimals=1, cite=cite)
        farthest = 100 * greater(self.highest - self.first, self.first - self.lowest) / self.first
        self.drift = Formula("", "Farthest from the first interval's", "%", farthest, decimals=1, cite=cite)
        self.held = Check(
            "The rate stayed within 10 % of the initial proportion", self.drift <= 10, warning=True, cite=cite,
            consequence="The run stands if the limits on the proportional rate are met.",
        )  # fmt: skip

        self.voiding = [self.mostly_close, *(train.bounded for train in self.intervals.values())]
        self.plot = Plot(
            "Proportional rate",
            "Proportional rate, %",
            x=log.elapsed,
            lines=[train.percent for train in self.intervals.values()],
            levels=[constants.rate_least, constants.rate_low, constants.rate_high, constants.rate_most],
            cite=text.on("proportional limits"),
        )
        self.log_columns = [flow.intervals, *self.intervals.values()]
        self.sheet = Sheet("rates", "Proportional rate", across(self), self.plot)

    def each(self, term: Callable[[TrainIntervals], Term]) -> Expr:
        return by_row({key: term(train) for key, train in self.intervals.items()})


class Operation(Table):
    """`exposed` is the diameter of a filter's face in mm. Its velocity is limited where `small_filters` holds."""

    def __init__(
        self,
        text: Method,
        trains: Metering,
        rates: Proportionality,
        *,
        exposed: Field,
        small_filters: Term = True,
        hottest_filter: Term = 90,
        warmest_dryer: float,
    ) -> None:
        super().__init__("sampling", "Operation of the trains", trains.rows, per_run=True, applies=trains.applies)
        cite = text.on("face velocity")
        peak = rates.each(lambda train: maximum(train.rate, where=train.closes))
        self.peak = Formula("q_max", "Highest sampling rate", "cfm", peak, decimals=3, cite=text.on("nomenclature"))
        face = self.peak / convert(circle_area(exposed), "mm²", "ft²")
        self.face = Formula(
            "v_f", "Highest filter face velocity", "ft/min", face, decimals=1, applies=small_filters, cite=cite
        )
        self.slow = requirement("The face velocity is at most 30 ft/min", self.face <= 30, cite, small_filters)
        cite = text.on("operation")
        hottest = trains.each(lambda s: maximum(s.train.filter, where=s.period.holds))
        self.filter = Formula("t_f,max", "Highest filter temperature", "°F", hottest, decimals=1, cite=cite)
        self.cool = requirement("The filter stayed within its temperature limit", self.filter <= hottest_filter, cite)
        self.dryer = Input("", "Highest temperature at the dryer's exit", "°F")
        self.dry = requirement(
            f"The gas left the dryer below {warmest_dryer} °F", self.dryer < warmest_dryer, text.on("dryer")
        )
