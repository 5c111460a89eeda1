"""The velocity traverse, the tunnel's readings in the log, and its flow in each period of the run."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.declare import (
    WARNING,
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
    because,
    between,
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
from forms.shared.dilution import equations
from forms.shared.dilution.conditions import Pressures
from forms.shared.dilution.equipment import Duct
from forms.shared.dilution.texts import GAUGE, GAUGE_READING, Constants, Method
from forms.shared.method5.equations import hourly_flow, stack_velocity
from forms.shared.run_log import Period, RunLog, provided
from forms.shared.validity import requirement

_VELOCITY_PRESSURE = (0.01, 1)  # inH2O
_TUNNEL_GAS = (45, 300)  # °F


@dataclass(frozen=True)
class Gas:
    """The tunnel gas of a run, and what turns pitot readings into its flow."""

    text: Method
    constants: Constants
    duct: Duct
    pressures: Pressures
    moisture: Operand
    weight: Operand

    def state(self, absolute_temperature: Operand) -> tuple[Operand, Operand, Operand]:
        """T_s, P_s and M_s, as each equation for a velocity takes them."""
        return absolute_temperature, self.pressures.absolute, self.weight

    def flow(self, velocity: Term, absolute_temperature: Operand, *, hourly: bool = False) -> Expr:
        equation = hourly_flow if hourly else self.text.prints(equations.tunnel_flow, "flow")
        standard, pressure = self.constants.standard, self.pressures.absolute
        return equation(self.moisture, velocity, self.duct.area, standard, absolute_temperature, pressure)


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
            "Δp", "Velocity pressure", "inH2O", above=0, plausible=_VELOCITY_PRESSURE, decimals=3,
            tolerance=GAUGE_READING, aliases=["dp", "delta p"],
        )  # fmt: skip
        self.temperature = Input("t_s", "Temperature", "°F", plausible=_TUNNEL_GAS, tolerance=text.tunnel_thermometer)
        cite = text.on("nomenclature")
        self.root = Formula("√Δp", "Root of Δp", "√inH2O", sqrt(self.dp), decimals=4, cite=cite, working=True)
        velocity = stack_velocity.cited(cite, "v")(
            gas.duct.pitot, self.root, *gas.state(self.temperature + gas.constants.offset)
        )
        self.velocity = Formula.of("Velocity", velocity, decimals=2)
        self.has_temperature = Formula("", "Has a temperature", "", entered(self.temperature), retired=True)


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

        self.change = Input(
            "", "Change of the centre velocity over the minute before", "%", at_least=0, plausible=(0, 20)
        )
        self.steady = requirement("The velocity changed by less than 5 %", self.change < 5, text.on("steady"))
        traversed = when(mean(points.root) > 0, row_count(points.dp))  # no count while a point lacks its reading
        self.count = Formula("", "Points traversed", "", traversed, cite=text.on("traverse"), working=True)
        self.complete = requirement(
            "The traverse has all its points", self.count >= 2 * gas.duct.points, text.on("traverse")
        )
        self.velocity = Formula(
            "V_strav",
            "Mean velocity of the traverse",
            "ft/s",
            mean(points.velocity),
            decimals=2,
            cite=text.on("nomenclature"),
        )
        self.centre_velocity = Formula(
            "V_scent",
            "Velocity at the centre",
            "ft/s",
            mean(centre.velocity),
            decimals=2,
            applies=central,
            cite=text.on("nomenclature"),
        )
        with_temperatures = count(points.has_temperature) + count(centre.has_temperature) > 0
        pitot_factor = text.prints(equations.pitot_factor, "pitot factor")
        ratio = when(
            with_temperatures,
            pitot_factor(self.velocity, self.centre_velocity),
            because("No temperature is entered, so all points have the same", mean(points.root) / mean(centre.root)),
        )
        if at_centre is not None:
            ratio = when(at_centre, ratio, because("The pitot tube stands at a point of average velocity", 1))
        self.factor = Formula.of("Pitot factor", ratio, decimals=4)
        self.likely = Check(
            "The pitot factor is that of a straight duct", between(self.factor, 0.7, 1.1), weight=WARNING,
            applies=central, cite=cite, consequence="Check the readings of the traverse and the centre.", working=True,
        )  # fmt: skip
        self.speed = Formula(
            "", "Mean velocity of the traverse", "ft/min", convert(self.velocity, "ft/s", "ft/min"), decimals=0,
            cite=text.on("nomenclature"), working=True,
        )  # fmt: skip
        flow = gas.flow(self.velocity, mean(points.temperature) + gas.constants.offset)
        self.flow = Formula.of("Flow during the traverse", flow, symbol="Q_trav", decimals=1)


class TunnelLog(Table):
    def __init__(self, text: Method, log: RunLog, applies: Term | None = None) -> None:
        super().__init__("tunnel_log", "Tunnel readings", log.rows, applies=applies)
        self.dp = Input(
            "Δp", "Tunnel velocity pressure", "inH2O", heading="Tunnel Δp", decimals=3, applies=log.in_run,
            along=log.minute, plausible=_VELOCITY_PRESSURE, tolerance=GAUGE,
            aliases=["dp_inH2O", "dp", "delta p", "tunnel dp", "pitot", "velocity head"],
        )  # fmt: skip
        self.temperature = Input(
            "t_s", "Tunnel temperature", "°F", heading="Tunnel", decimals=1, applies=log.in_run,
            along=log.minute, plausible=_TUNNEL_GAS, tolerance=text.tunnel_thermometer,
            aliases=["tunnel_F", "tunnel", "tunnel temp", "dilution tunnel"],
        )  # fmt: skip


class TunnelIntervals(Table):
    def __init__(
        self, gas: Gas, log: RunLog, readings: TunnelLog, factor: Operand, roots: Term, applies: Term | None
    ) -> None:
        super().__init__("tunnel_intervals", "The tunnel in each interval", log.rows, applies=applies)
        text, dp, degrees, offset = gas.text, readings.dp, readings.temperature, gas.constants.offset
        self.flowing = Check(
            "The velocity pressure is above zero", dp > 0, applies=log.in_run, heading="Δp > 0", working=True,
            cite=text.on("readings"), consequence="Correct the reading: the tunnel cannot have stood still.",
        )  # fmt: skip
        self.root = Formula(
            "√Δp", "Root of Δp", "√inH2O", sqrt(dp), decimals=4, applies=log.in_run, cite=text.on("velocity"),
            shown=roots, working=True,
        )  # fmt: skip

        def step(label: str, heading: str, rule: Expr, decimals: int) -> Formula:
            return Formula.of(label, rule, decimals=decimals, heading=heading, applies=log.closes, working=True)

        middle = text.prints(equations.interval_pressure, "interval pressure")(previous(dp), dp)
        self.dp = step("Velocity pressure in the interval", "Mean Δp", middle, 4)
        middle = text.prints(equations.interval_tunnel_temperature, "interval temperature")(
            previous(degrees) + offset, degrees + offset
        )
        self.temperature = step("Tunnel temperature in the interval", "Mean tunnel", middle, 1)
        velocity = text.prints(equations.interval_velocity, "interval velocity")(
            factor, gas.duct.pitot, self.dp, *gas.state(self.temperature)
        )
        self.velocity = step("Tunnel velocity in the interval", "Velocity", velocity, 2)


class Flow(Table):
    """A row for each of the `parts`. `roots_first` is where √Δp is averaged, and not Δp."""

    def __init__(
        self,
        gas: Gas,
        log: RunLog,
        traverse: Traverse,
        parts: Mapping[str, Part],
        *,
        roots_first: Term,
        hourly: bool = False,
        applies: Term | None = None,
    ) -> None:
        rows = FixedRows("Period", {key: part.label for key, part in parts.items()})
        wanted = by_row({key: part.applies for key, part in parts.items()})
        super().__init__("flow", "Tunnel flow", rows, per_run=True, applies=provided(applies, wanted))
        text, cite = gas.text, gas.text.on("nomenclature")
        self.readings = TunnelLog(text, log, applies)
        self.intervals = TunnelIntervals(gas, log, self.readings, traverse.factor, roots_first, applies)
        periods = {key: part.period for key, part in parts.items()}

        def averaged(column: Input | Formula) -> Expr:
            return by_row({key: period.mean(column) for key, period in periods.items()})

        lengths = by_row({key: log.length(period) for key, period in periods.items()})
        self.minutes = Formula("θ", "Length", "min", lengths, decimals=1, cite=cite, retired=True)
        self.dp = Formula(
            "Δp_avg", "Mean velocity pressure", "inH2O", averaged(self.readings.dp), decimals=4, cite=cite
        )
        root = when(roots_first, averaged(self.intervals.root), sqrt(self.dp))
        self.root = Formula(
            "√Δp_avg", "Root of the velocity pressure", "√inH2O", root, decimals=4, cite=text.on("velocity")
        )
        temperature = averaged(self.readings.temperature) + gas.constants.offset
        self.temperature = Formula("T_s", "Mean tunnel temperature", "°R", temperature, decimals=1, cite=cite)
        velocity = text.prints(equations.tunnel_velocity, "velocity")(
            traverse.factor, gas.duct.pitot, self.root, *gas.state(self.temperature)
        )
        self.velocity = Formula.of("Mean velocity", velocity, decimals=2)
        flow = gas.flow(self.velocity, self.temperature, hourly=hourly)
        self.rate = Formula.of("Dry standard flow", flow, decimals=0 if hourly else 2)
        self.as_traversed = Check(
            "The tunnel ran about as fast as in the traverse",
            between(self.velocity, 0.75 * traverse.velocity, 1.33 * traverse.velocity), weight=WARNING,
            applies=by_row({"run": True}, False), cite=text.on("velocity"), working=True,
            says="The tunnel's velocity was {value} in the run, but {traverse} in the traverse",
            shows={"traverse": traverse.velocity}, consequence="Check the logged velocity pressures and their unit.",
        )  # fmt: skip

    @property
    def grid(self) -> Grid:
        return Grid(self.title, self, across=True)
