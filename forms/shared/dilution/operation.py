"""How the trains were run: in proportion to the tunnel's flow, cool enough and slowly enough."""

from collections.abc import Callable

from core.declare import (
    PERCENT,
    WARNING,
    Check,
    Expr,
    Field,
    Formula,
    Input,
    Plot,
    Sheet,
    Table,
    Term,
    Weight,
    at,
    between,
    by_row,
    convert,
    count,
    first_row,
    greater,
    maximum,
    minimum,
    position,
    previous,
    when,
)
from forms.shared.dilution import equations
from forms.shared.dilution.texts import Constants, Method
from forms.shared.dilution.trains import Metering, across
from forms.shared.dilution.tunnel import Flow
from forms.shared.method5.equations import circle_area
from forms.shared.proportional import TenMinuteRates, TenMinutes
from forms.shared.run_log import RunLog
from forms.shared.validity import VOID, requirement


class TrainIntervals(Table):
    def __init__(
        self, text: Method, constants: Constants, tens: TenMinutes, flow: Flow, trains: Metering, key: str
    ) -> None:
        log, sample, tunnel, name = tens.log, trains.samples[key], flow.intervals, f"Train {key}"
        super().__init__(f"rate_{key.lower()}", f"{name} in each interval", log.rows, applies=sample.applies)
        degrees, cite, gas_meter = sample.train.temperature, text.on("nomenclature"), trains.kind.gas_meter
        whole = sample.period is log.whole
        sampled = log.closes & sample.period.holds
        self.closes: Field = (
            log.closes if whole else Formula("", f"{key} sampled", "", sampled, cite=cite, working=True)
        )
        self.volume = Formula(
            "V_mi", f"{name} volume in the interval", "ft³", sample.train.volume_in_row(), decimals=3,
            heading=f"Volume {key}", applies=self.closes, cite=cite, working=True,
        )  # fmt: skip
        self.rate = Formula(
            "q_i", f"{name} sampling rate", "cfm", self.volume / log.interval, decimals=3, heading=f"Rate {key}",
            applies=self.closes, cite=cite, working=True,
        )  # fmt: skip
        middle = text.prints(equations.interval_meter_temperature, "interval meter temperature")(
            previous(degrees) + constants.offset, degrees + constants.offset
        )
        self.temperature = Formula.of(
            f"{name} meter temperature in the interval", middle, decimals=1, heading=f"Mean meter {key}",
            applies=when(gas_meter, self.closes, False), working=True,
        )  # fmt: skip
        # A mass-flow controller refers every volume to one temperature, which cancels.
        percent = text.prints(equations.proportional_rate, "proportional rate")(
            theta=trains.minutes.row(key),
            V_mi=self.volume,
            v_s=flow.velocity.row(sample.part),
            T_m=when(gas_meter, trains.temperature.row(key), 1),
            T_si=tunnel.temperature,
            dt=log.interval,
            V_m=trains.volume.row(key),
            v_si=tunnel.velocity,
            T_s=flow.temperature.row(sample.part),
            T_mi=when(gas_meter, self.temperature, 1),
        )
        self.percent = Formula.of(f"{name} proportional rate", percent, decimals=1, heading=name, applies=self.closes)
        inside = when(self.closes, between(self.percent, constants.rate_low, constants.rate_high), False)
        self.close = Formula("", f"{name} within 90 to 110 %", "", inside, retired=True)
        self.tens = TenMinuteRates(
            self.key, name, tens, self.percent, self.closes, sample.period, constants.rate_limits,
            applies=sample.applies, voids=whole,
        )  # fmt: skip


class Proportionality(Table):
    """`weight` is that of the check on the share of the intervals."""

    def __init__(
        self, text: Method, constants: Constants, log: RunLog, flow: Flow, trains: Metering, weight: Weight
    ) -> None:
        super().__init__("rates", "Proportional rate", trains.rows, per_run=True, applies=trains.applies)
        cite = text.on("proportional limits")
        tens = TenMinutes(log, cite, True if flow.readings.applies is None else flow.readings.applies)
        self.intervals = {key: TrainIntervals(text, constants, tens, flow, trains, key) for key in trains.samples}

        def percent(symbol: str, label: str, rule: Term, *, working: bool = False) -> Formula:
            return Formula(symbol, label, "%", rule, decimals=1, cite=cite, working=working)

        lowest = self.each(lambda train: minimum(train.tens.percent, where=train.tens.ends))
        self.least = percent("PR_min", "Lowest proportional rate", lowest)
        highest = self.each(lambda train: maximum(train.tens.percent, where=train.tens.ends))
        self.most = percent("PR_max", "Highest proportional rate", highest)
        self.tens = Formula("n_10", "10-minute intervals", "", self.each(lambda t: count(t.tens.ends)), cite=cite)
        close = self.each(lambda train: count(train.tens.close))
        self.tens_close = Formula("n_in", "Those within 90 to 110 %", "", close, cite=cite)
        share = when(self.tens > 0, PERCENT * self.tens_close / self.tens)
        self.tens_share = percent("", "Share of the intervals within 90 to 110 %", share, working=True)
        self.mostly_close = Check(
            "At least 90 % of the intervals are within 90 to 110 %", self.tens_share >= 90, weight=weight, cite=cite,
            consequence=VOID,
        )  # fmt: skip
        cite = text.on("operation")
        initial = self.each(lambda train: at(train.tens.percent, first_row(train.tens.ends)))
        self.initial = percent("PR_1", "Proportional rate of the first interval", initial, working=True)
        self.farthest = percent(
            "", "Farthest from the initial proportion", _drift(self.least, self.most, self.initial), working=True
        )
        self.held = Check(
            "The rate stayed within 10 % of the initial proportion", self.farthest <= 10, weight=WARNING, cite=cite,
            consequence="The run stands if the limits on the proportional rate are met.",
        )  # fmt: skip
        self._declare_by_rows(log)

        self.plot = Plot(
            "Proportional rate",
            "Proportional rate, %",
            x=log.elapsed,
            points=[train.tens.percent for train in self.intervals.values()],
            levels=constants.rate_limits,
            cite=text.on("proportional limits"),
        )
        of_trains = [table for train in self.intervals.values() for table in (train, train.tens)]
        self.log_columns: list[Table] = [flow.intervals, tens, *of_trains]
        self.sheet = Sheet("rates", "Proportional rate", across(self), self.plot)

    def _declare_by_rows(self, log: RunLog) -> None:
        """The same statistics over single rows."""

        def retired(name: str, label: str, unit: str, rule: Term) -> Formula:
            return self.add(name, Formula("", label, unit, rule, retired=True))

        low = retired("lowest", "Lowest rate of a row", "%", self.each(lambda t: minimum(t.percent, where=t.closes)))
        high = retired("highest", "Highest rate of a row", "%", self.each(lambda t: maximum(t.percent, where=t.closes)))
        rows = retired("number", "Rows", "", self.each(lambda train: count(train.closes)))
        close = retired("number_close", "Rows within 90 to 110 %", "", self.each(lambda train: count(train.close)))
        retired("share", "Their share", "%", when(rows > 0, PERCENT * close / rows))
        first = retired("first", "Rate of the first row", "%", self.each(lambda t: at(t.percent, log.start + 1)))
        retired("drift", "Farthest from the first row's", "%", _drift(low, high, first))

    def each(self, term: Callable[[TrainIntervals], Term]) -> Expr:
        return by_row({key: term(train) for key, train in self.intervals.items()})


def _drift(lowest: Field, highest: Field, first: Field) -> Expr:
    return PERCENT * greater(highest - first, first - lowest) / first


class Operation(Table):
    """`exposed` is the diameter of a filter's face in mm. Its velocity is limited where `small_filters` holds.

    `warmest_dryer` is the limit in °F and in °C, as the method prints them.
    """

    def __init__(
        self,
        text: Method,
        trains: Metering,
        rates: Proportionality,
        *,
        exposed: Field,
        small_filters: Term = True,
        hottest_filter: Term = 90,
        warmest_dryer: tuple[float, float],
    ) -> None:
        super().__init__("sampling", "Operation of the trains", trains.rows, per_run=True, applies=trains.applies)
        cite = text.on("readings")
        self.likely = Check(
            "The sampling rate is that of a particulate train", between(trains.rate, 0.02, 1.5), weight=WARNING,
            cite=cite, consequence="Check the meter readings, the times and their units.", working=True,
        )  # fmt: skip
        slowest = rates.each(lambda train: minimum(train.rate, where=train.closes))
        self.slowest = Formula("q_min", "Lowest sampling rate", "cfm", slowest, decimals=3, cite=cite, working=True)
        self.forward = Check(
            "The meter never ran backwards", self.slowest >= 0, weight=WARNING, cite=cite, working=True,
            says="The meter reading falls in row {row}",
            shows={"row": rates.each(lambda train: position(train.rate, self.slowest))},
            consequence="Correct that reading or the one before it.",
        )  # fmt: skip
        peak = rates.each(lambda train: maximum(train.rate, where=train.closes))
        self.peak = Formula("q_max", "Highest sampling rate", "cfm", peak, decimals=3, cite=text.on("nomenclature"))
        cite = text.on("face velocity")
        face = self.peak / convert(circle_area(exposed), "mm²", "ft²")
        self.face = Formula(
            "v_f", "Highest filter face velocity", "ft/min", face, decimals=1, applies=small_filters, cite=cite
        )
        self.slow = requirement("The face velocity is at most 30 ft/min", self.face <= 30, cite, small_filters)
        cite = text.on("operation")
        hottest = trains.each(lambda s: maximum(s.train.filter, where=s.period.holds))
        self.filter = Formula("t_f,max", "Highest filter temperature", "°F", hottest, decimals=1, cite=cite)
        self.cool = requirement("The filter stayed within its temperature limit", self.filter <= hottest_filter, cite)
        self.dryer = Input("", "Highest temperature at the dryer's exit", "°F", plausible=(32, 110))
        fahrenheit, celsius = warmest_dryer
        self.dry = requirement(
            f"The gas left the dryer below {fahrenheit} °F", self.dryer < max(fahrenheit, convert(celsius, "°C", "°F")),
            text.on("dryer"), allowed=f"below {fahrenheit} °F ({celsius} °C)",
        )  # fmt: skip
