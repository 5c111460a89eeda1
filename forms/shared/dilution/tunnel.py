"""The velocity traverse, the tunnel's readings in the log, and its flow in each period of the run."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.declare import (
    Check,
    Expr,
    FixedRows,
    Formula,
    Grid,
    Input,
    OpenRows,
    Operand,
    Table,
    Term,
    by_row,
    convert,
    count,
    entered,
    mean,
    previous,
    row_count,
    sqrt,
    when,
)
from forms.shared.dilution.conditions import Pressures
from forms.shared.dilution.equipment import Duct
from forms.shared.dilution.texts import GAUGE, GAUGE_READING, Constants, Method
from forms.shared.method5.equations import dry_standard_flow, stack_velocity
from forms.shared.run_log import Period, RunLog, provided
from forms.shared.validity import requirement


@dataclass(frozen=True)
class Gas:
    """The tunnel gas of a run, and the two equations that turn pitot readings into its flow."""

    text: Method
    constants: Constants
    duct: Duct
    pressures: Pressures
    moisture: Operand
    weight: Operand

    def velocity(self, root_dp: Term, absolute_temperature: Operand) -> Expr:
        return stack_velocity(self.duct.pitot, root_dp, absolute_temperature, self.pressures.absolute, self.weight)

    def flow(self, seconds: float, velocity: Term, absolute_temperature: Operand) -> Expr:
        standard, pressure = self.constants.standard, self.pressures.absolute
        area = self.duct.area
        return dry_standard_flow(seconds, self.moisture, velocity, area, standard, absolute_temperature, pressure)


@dataclass(frozen=True)
class Part:
    """A period of the run that has a flow of its own."""

    label: str
    period: Period
    applies: Term = True


class PitotReadings(Table):
    def __init__(self, key: str, title: str, rows: OpenRows, gas: Gas, applies: Term | None, note: str = "") -> None:
        super().__init__(key, title, rows, applies=applies, note=note)
        text = gas.text
        self.dp = Input(
            "Δp", "Velocity pressure", "inH2O", above=0, decimals=3, tolerance=GAUGE_READING, aliases=["dp", "delta p"]
        )
        self.temperature = Input("t", "Temperature", "°F", tolerance=text.tunnel_thermometer)
        self.root = Formula("√Δp", "Root of Δp", "√inH2O", sqrt(self.dp), decimals=4, cite=text.on("velocity"))
        velocity = gas.velocity(self.root, self.temperature + gas.constants.offset)
        self.velocity = Formula("v", "Velocity", "ft/s", velocity, decimals=2, cite=text.on("velocity"))
        self.has_temperature = Formula("", "Has a temperature", "", entered(self.temperature), cite=text.on("traverse"))


class Traverse(Table):
    """`at_centre` is where the pitot tube stands at the centre during the run, and so needs a factor."""

    def __init__(self, gas: Gas, at_centre: Term | None = None, applies: Term | None = None) -> None:
        super().__init__("pitot", "Result of the traverse", per_run=True, applies=applies)
        text, cite = gas.text, gas.text.on("pitot factor")
        central = True if at_centre is None else at_centre
        self.points = points = PitotReadings(
            "traverse", "Traverse points", OpenRows("Point", per_run=True), gas, applies,
            note="Both diameters, one after the other, without the centre.",
        )  # fmt: skip
        self.centre = centre = PitotReadings(
            "centre", "Readings at the centre", OpenRows("Reading", per_run=True), gas,
            applies if at_centre is None else at_centre,
        )  # fmt: skip

        self.change = Input("", "Change of the centre velocity over the minute before", "%", at_least=0)
        self.steady = requirement("The velocity changed by less than 5 %", self.change < 5, text.on("steady"))
        traversed = when(mean(points.root) > 0, row_count(points.dp))  # no count while a point lacks its reading
        self.count = Formula("", "Points traversed", "", traversed, cite=text.on("traverse"))
        self.complete = requirement(
            "The traverse has all its points", self.count >= 2 * gas.duct.points, text.on("traverse")
        )
        self.velocity = Formula(
            "V_strav", "Mean velocity of the traverse", "ft/s", mean(points.velocity), decimals=2, cite=cite
        )
        self.centre_velocity = Formula(
            "V_scent", "Velocity at the centre", "ft/s", mean(centre.velocity), decimals=2, applies=central, cite=cite
        )
        with_temperatures = count(points.has_temperature) + count(centre.has_temperature) > 0
        ratio = when(with_temperatures, self.velocity / self.centre_velocity, mean(points.root) / mean(centre.root))
        self.factor = Formula(
            "F_p", "Pitot factor", "", ratio if at_centre is None else when(at_centre, ratio, 1), decimals=4, cite=cite,
            note="Until temperatures are entered, they are taken to be the same at every point.",
        )  # fmt: skip
        self.speed = Formula(
            "",
            "Mean velocity of the traverse, by the minute",
            "ft/min",
            convert(self.velocity.as_expr(), "ft/s", "ft/min"),
            decimals=0,
            cite=text.on("velocity"),
        )
        flow = gas.flow(60, self.velocity, mean(points.temperature) + gas.constants.offset)
        self.flow = Formula("Q_trav", "Flow during the traverse", "dscfm", flow, decimals=1, cite=text.on("flow"))


class TunnelLog(Table):
    def __init__(self, text: Method, log: RunLog, applies: Term | None = None) -> None:
        super().__init__("tunnel_log", "Tunnel readings", log.rows, applies=applies)
        self.dp = Input(
            "Δp", "Tunnel velocity pressure", "inH2O", heading="Tunnel Δp", decimals=3, applies=log.in_run,
            tolerance=GAUGE, aliases=["dp_inH2O", "dp", "delta p", "tunnel dp", "pitot", "velocity head"],
        )  # fmt: skip
        self.temperature = Input(
            "t_s", "Tunnel temperature", "°F", heading="Tunnel", decimals=1, applies=log.in_run,
            tolerance=text.tunnel_thermometer, aliases=["tunnel_F", "tunnel", "tunnel temp", "dilution tunnel"],
        )  # fmt: skip


class TunnelIntervals(Table):
    def __init__(self, gas: Gas, log: RunLog, readings: TunnelLog, factor: Operand, applies: Term | None) -> None:
        super().__init__("tunnel_intervals", "The tunnel in each interval", log.rows, applies=applies)
        text, dp, temperature = gas.text, readings.dp, readings.temperature
        self.flowing = Check(
            "The velocity pressure is above zero", dp > 0, applies=log.in_run, heading="Δp > 0",
            cite=text.on("readings"), consequence="Correct the reading: the tunnel cannot have stood still.",
        )  # fmt: skip
        self.root = Formula(
            "√Δp", "Root of Δp", "√inH2O", sqrt(dp), decimals=4, applies=log.in_run, cite=text.on("velocity")
        )
        self.dp = Formula(
            "Δp_i", "Velocity pressure in the interval", "inH2O", (previous(dp) + dp) / 2, decimals=4,
            heading="Mean Δp", applies=log.closes, cite=text.on("interval pressure"),
        )  # fmt: skip
        self.temperature = Formula(
            "T_si", "Tunnel temperature in the interval", "°R",
            (previous(temperature) + temperature) / 2 + gas.constants.offset, decimals=1, heading="Mean tunnel",
            applies=log.closes, cite=text.on("interval temperature"),
        )  # fmt: skip
        self.velocity = Formula(
            "v_si", "Tunnel velocity in the interval", "ft/s", factor * gas.velocity(sqrt(self.dp), self.temperature),
            decimals=2, heading="Velocity", applies=log.closes, cite=text.on("interval velocity"),
        )  # fmt: skip


class Flow(Table):
    """A row for each of the `parts`. `roots_first` is where √Δp is averaged, and not Δp."""

    def __init__(
        self,
        gas: Gas,
        log: RunLog,
        traverse: Traverse,
        parts: Mapping[str, Part],
        *,
        roots_first: Term | None,
        hourly: bool = False,
        applies: Term | None = None,
    ) -> None:
        rows = FixedRows("Period", {key: part.label for key, part in parts.items()})
        wanted = by_row({key: part.applies for key, part in parts.items()})
        super().__init__(
            "flow",
            "Tunnel flow",
            rows,
            per_run=True,
            applies=provided(applies, wanted),
        )
        text, cite = gas.text, gas.text.on("nomenclature")
        self.readings = TunnelLog(text, log, applies)
        self.intervals = TunnelIntervals(gas, log, self.readings, traverse.factor, applies)
        periods = {key: part.period for key, part in parts.items()}

        def averaged(column: Input | Formula) -> Expr:
            return by_row({key: period.mean(column) for key, period in periods.items()})

        lengths = by_row({key: log.length(period) for key, period in periods.items()})
        self.minutes = Formula("θ", "Length", "min", lengths, decimals=1, cite=cite)
        self.dp = Formula(
            "Δp_avg", "Mean velocity pressure", "inH2O", averaged(self.readings.dp), decimals=4, cite=cite
        )
        roots = averaged(self.intervals.root)
        self.root = Formula(
            "√Δp_avg", "Root of the velocity pressure", "√inH2O",
            roots if roots_first is None else when(roots_first, roots, sqrt(self.dp)), decimals=4,
            cite=text.on("velocity"),
        )  # fmt: skip
        temperature = averaged(self.readings.temperature) + gas.constants.offset
        self.temperature = Formula("T_s", "Mean tunnel temperature", "°R", temperature, decimals=1, cite=cite)
        velocity = traverse.factor * gas.velocity(self.root, self.temperature)
        self.velocity = Formula("v_s", "Mean velocity", "ft/s", velocity, decimals=2, cite=text.on("velocity"))
        symbol, unit, seconds = ("Q_sd", "dscf/hr", 3600) if hourly else ("Q_std", "dscfm", 60)
        self.rate = Formula(
            symbol, "Dry standard flow", unit, gas.flow(seconds, self.velocity, self.temperature),
            decimals=0 if hourly else 2, cite=text.on("flow"),
        )  # fmt: skip

    @property
    def grid(self) -> Grid:
        return Grid(self.title, self, across=True)
