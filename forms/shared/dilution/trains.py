"""A sampling train's gas meter: its readings in the log, and the volume that it drew."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from core.declare import (
    Check,
    Expr,
    Field,
    FixedRows,
    Formula,
    Grid,
    Input,
    Table,
    Term,
    because,
    by_row,
    empty,
    previous,
    quantity,
    when,
)
from forms.shared.dilution import equations
from forms.shared.dilution.equipment import MeterKind
from forms.shared.dilution.texts import Constants, Method
from forms.shared.method5.equations import allowed_leak
from forms.shared.run_log import Period, RunLog, provided

METER_GAS = (40, 140)  # °F
ORIFICE = (-1, 10)  # inH2O
LEAK_RATE = (0, 0.1)  # cfm
VACUUM = (0, 29)  # inHg


class MeterLog(Table):
    """The columns of train `letter`, which are asked for in the rows of `period`."""

    def __init__(
        self, text: Method, log: RunLog, kind: MeterKind, letter: str, period: Period, applies: Term | None = None
    ) -> None:
        super().__init__(f"train_{letter.lower()}", f"Train {letter}", log.rows, applies=applies)
        self.letter, self.period, self.kind, self._log = letter, period, kind, log
        self._leak_checks: tuple[Term, Field] | None = None
        sampling, number = period.holds, "ABC".index(letter) + 1
        by_gas_meter = provided(kind.gas_meter, sampling)

        def names(*patterns: str) -> list[str]:
            return [pattern.format(name) for pattern in patterns for name in (letter, number)]

        self.meter = Input(
            f"V_{letter}", f"Train {letter} meter reading", "ft³", heading=f"Meter {letter}", decimals=3,
            logged="sampled", along=log.minute, applies=provided(~kind.by_rate, sampling), plausible=(0, None),
            aliases=names("meter_{}_ft3", "meter {} volume", "DGM {}"),
        )  # fmt: skip
        self.flow = Input(
            f"q_{letter}", f"Train {letter} controller's flow", "cfm", heading=f"Flow {letter}", decimals=3,
            along=log.minute, applies=provided(kind.by_rate, sampling), at_least=0, plausible=(0, 1),
            aliases=names("MFC {}", "sample flow {}"),
        )  # fmt: skip
        self.temperature = Input(
            f"t_m,{letter}", f"Train {letter} meter temperature", "°F", heading=f"Meter {letter} temp.", decimals=1,
            along=log.minute, applies=by_gas_meter, plausible=METER_GAS, tolerance=text.thermometer,
            aliases=names("meter_{}_F", "meter {} temp", "DGM {} temp"),
        )  # fmt: skip
        self.pressure = Input(
            f"ΔH_{letter}", f"Train {letter} meter pressure", "inH2O", heading=f"Orifice {letter}", decimals=2,
            along=log.minute, applies=by_gas_meter, plausible=ORIFICE,
            aliases=names("dH_{}_inH2O", "dH {}", "orifice {}"),
        )  # fmt: skip
        self.filter = Input(
            f"t_f,{letter}", f"Train {letter} filter temperature", "°F", heading=f"Filter {letter}", decimals=1,
            along=log.minute, applies=sampling, plausible=(40, 300),
            aliases=names("filter_{}_F", "filter {}", "filter {} temp"),
        )  # fmt: skip

    def leave_out(self, so_far: Expr, where: Term, cite: str) -> None:
        """`so_far` has passed the meter in leak checks, if there were any."""
        column = Formula(
            "V_lc", f"Train {self.letter} volume in leak checks so far", "ft³", so_far, decimals=3, cite=cite,
            heading=f"Leak checks {self.letter}", applies=provided(where, self.period.holds), working=True,
        )  # fmt: skip
        self._leak_checks = where, self.add("in_leak_checks", column)

    def _metered(self, rise: Callable[[Field], Expr]) -> Expr:
        if self._leak_checks is None:
            return rise(self.meter)
        where, so_far = self._leak_checks
        less = because("What passed the meter in a leak check is not sample", rise(self.meter) - rise(so_far))
        return when(where, less, rise(self.meter))

    def volume_in(self, period: Period, minutes: Field) -> Expr:
        return when(self.kind.by_rate, period.mean(self.flow) * minutes, self._metered(period.rise))

    def volume_in_row(self) -> Expr:
        by_rate = (previous(self.flow) + self.flow) / 2 * self._log.interval
        return when(self.kind.by_rate, by_rate, self._metered(lambda column: column - previous(column)))


@dataclass(frozen=True)
class Sample:
    """What one train drew in one period. `part` is that period's row in the table of the tunnel's flow."""

    label: str
    train: MeterLog
    part: str
    period: Period
    applies: Term = True


def across(*tables: Table) -> Grid:
    return Grid(tables[0].title, *tables, across=True, note=tables[0].note)


class Metering(Table):
    """A table of a run with a row for each sample that was taken. With `working`, it only serves other tables."""

    def __init__(
        self,
        key: str,
        title: str,
        heading: str,
        samples: Mapping[str, Sample],
        text: Method,
        constants: Constants,
        log: RunLog,
        *,
        working: bool = False,
    ) -> None:
        rows = FixedRows(heading, {name: sample.label for name, sample in samples.items()})
        taken = by_row({name: sample.applies for name, sample in samples.items()})
        super().__init__(key, title, rows, per_run=True, applies=taken)
        self.samples, self.kind = samples, next(iter(samples.values())).train.kind

        def column(symbol: str, label: str, unit: str, rule: Term, decimals: int, applies: Term = True) -> Formula:
            cite = text.on("nomenclature")
            return Formula(symbol, label, unit, rule, decimals=decimals, applies=applies, cite=cite, working=working)

        self.minutes = column("θ", "Sampling time", "min", self.each(lambda sample: log.length(sample.period)), 1)
        volume = self.each(lambda sample: sample.train.volume_in(sample.period, self.minutes))
        self.volume = column("V_m", "Metered volume", "ft³", volume, 3)
        temperature = self.each(lambda sample: sample.period.mean(sample.train.temperature)) + constants.offset
        self.temperature = column("T_m", "Mean meter temperature", "°R", temperature, 1, self.kind.gas_meter)
        self.rate = column("q", "Mean sampling rate", "cfm", self.volume / self.minutes, 3)

    def each(self, term: Callable[[Sample], Term]) -> Expr:
        return by_row({name: term(sample) for name, sample in self.samples.items()})


class Volumes(Table):
    """From the metered volume to the standard one. A leak above L_a is taken off it where `corrected` holds."""

    def __init__(
        self,
        key: str,
        metering: Metering,
        text: Method,
        constants: Constants,
        *,
        factors: Field,
        barometric: Field,
        leak_ceiling: float,
        corrected: Term = True,
    ) -> None:
        super().__init__(key, "Volumes", metering.rows, per_run=True, applies=metering.applies)
        self._metering = metering
        cite, metered, minutes, kind = text.on("nomenclature"), metering.volume, metering.minutes, metering.kind
        self.drew = Check(
            "The meter reading rose", metered > 0, cite=text.on("readings"), working=True,
            consequence="Correct the meter readings.",
        )  # fmt: skip
        self.vacuum = Input("P_v", "Highest vacuum while sampling", "inHg", at_least=0, plausible=VACUUM)
        self.leak_vacuum = Input("", "Vacuum of the leak check afterwards", "inHg", at_least=0, plausible=VACUUM)
        self.leak = Input(
            "L_p", "Leak rate afterwards", "cfm", at_least=0, plausible=LEAK_RATE, decimals=3, cite=text.on("leak")
        )
        allowed = allowed_leak.cited(cite)(metered, minutes, quantity(leak_ceiling, "cfm"))
        self.allowed = Formula.of("Leak rate allowed", allowed, decimals=4)
        correction = text.prints(equations.corrected_volume, "leak correction")
        shows = {"leak": self.leak, "allowed": self.allowed}
        net = when(
            self.leak > self.allowed,
            because(
                "The leak, {leak}, is above the {allowed} allowed, so the excess is taken off",
                correction(metered, self.leak, self.allowed, minutes),
                **shows,
            ),
            because("The leak, {leak}, is within the {allowed} allowed, so nothing is taken off", metered, **shows),
        )
        self.net = Formula.of(
            "Volume after any leak correction", when(corrected, net, metered), decimals=3, shown=corrected
        )
        factor = metering.each(lambda sample: factors.row(sample.train.letter))
        self.factor = Formula("Y", "Meter factor", "", factor, decimals=4, cite=cite, retired=True)
        pressure = metering.each(lambda sample: sample.period.mean(sample.train.pressure))
        self.pressure = Formula(
            "ΔH", "Mean meter pressure", "inH2O", pressure, decimals=2, applies=kind.gas_meter, cite=cite
        )
        volume = when(corrected, self.net, metered)
        by_gas_meter = text.prints(equations.sample_volume, "volume")(
            constants.k1, volume, factor, barometric, self.pressure, metering.temperature
        )
        standard = when(volume > 0, kind.standard_volume(by_gas_meter, volume, factor), empty("no gas was sampled"))
        self.standard = Formula.of("Standard volume", standard, decimals=3)

    def grids(self, leaks: Table) -> list[Grid]:
        """The leak checks in the order in which they are made, then the volumes."""
        checked = [self.vacuum, self.leak_vacuum, self.leak, self.allowed]
        before = [field for field in leaks.fields if isinstance(field, Input)]
        verdicts = [field for field in leaks.fields if field not in before]
        return [
            Grid(leaks.title, *before, *checked, *verdicts, across=True),
            Grid(self.title, self._metering, *(field for field in self.fields if field not in checked), across=True),
        ]
