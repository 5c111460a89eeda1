"""A sampling train's gas meter: its readings in the log, and the volume that it drew."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from core.declare import Check, Expr, Field, FixedRows, Formula, Grid, Input, Table, Term, by_row, empty, when
from forms.shared.dilution.texts import Constants, Method
from forms.shared.method5.equations import absolute_pressure, allowed_leak, leaked_volume, standard_volume
from forms.shared.run_log import Period, RunLog


class MeterLog(Table):
    """The columns of train `letter`, which are asked for in the rows of `period`."""

    def __init__(self, text: Method, log: RunLog, letter: str, period: Period, applies: Term | None = None) -> None:
        super().__init__(f"train_{letter.lower()}", f"Train {letter}", log.rows, applies=applies)
        self.letter = letter
        self.period = period
        sampling, number = period.holds, "ABC".index(letter) + 1

        def names(*patterns: str) -> list[str]:
            return [pattern.format(name) for pattern in patterns for name in (letter, number)]

        self.meter = Input(
            f"V_{letter}", f"Train {letter} meter reading", "ft³", heading=f"Meter {letter}", decimals=3,
            logged="sampled", applies=sampling, aliases=names("meter_{}_ft3", "meter {} volume", "DGM {}"),
        )  # fmt: skip
        self.temperature = Input(
            f"t_m,{letter}", f"Train {letter} meter temperature", "°F", heading=f"Meter {letter} temp.",
            decimals=1, applies=sampling, tolerance=text.thermometer,
            aliases=names("meter_{}_F", "meter {} temp", "DGM {} temp"),
        )  # fmt: skip
        self.pressure = Input(
            f"ΔH_{letter}", f"Train {letter} meter pressure", "inH2O", heading=f"Orifice {letter}", decimals=2,
            applies=sampling, aliases=names("dH_{}_inH2O", "dH {}", "orifice {}"),
        )  # fmt: skip
        self.filter = Input(
            f"t_f,{letter}", f"Train {letter} filter temperature", "°F", heading=f"Filter {letter}", applies=sampling,
            decimals=1, aliases=names("filter_{}_F", "filter {}", "filter {} temp"),
        )  # fmt: skip


@dataclass(frozen=True)
class Sample:
    """What one train drew in one period. `part` is that period's row in the table of the tunnel's flow."""

    label: str
    train: MeterLog
    part: str
    period: Period
    applies: Term = True


class SampleTable(Table):
    """A table of a run with a row for each sample that was taken."""

    def __init__(self, key: str, title: str, heading: str, samples: Mapping[str, Sample]) -> None:
        rows = FixedRows(heading, {name: sample.label for name, sample in samples.items()})
        taken = by_row({name: sample.applies for name, sample in samples.items()})
        super().__init__(key, title, rows, per_run=True, applies=taken)
        self.samples = samples

    def each(self, term: Callable[[Sample], Term]) -> Expr:
        return by_row({name: term(sample) for name, sample in self.samples.items()})


def across(*tables: Table) -> Grid:
    return Grid(tables[0].title, *tables, across=True, note=tables[0].note)


class Metering(SampleTable):
    def __init__(
        self,
        key: str,
        title: str,
        heading: str,
        samples: Mapping[str, Sample],
        text: Method,
        constants: Constants,
        log: RunLog,
    ) -> None:
        super().__init__(key, title, heading, samples)
        cite = text.on("nomenclature")
        minutes = self.each(lambda sample: log.length(sample.period))
        self.minutes = Formula("θ", "Sampling time", "min", minutes, decimals=1, cite=cite)
        volume = self.each(lambda sample: sample.period.rise(sample.train.meter))
        self.volume = Formula("V_m", "Metered volume", "ft³", volume, decimals=3, cite=cite)
        temperature = self.each(lambda sample: sample.period.mean(sample.train.temperature)) + constants.offset
        self.temperature = Formula("T_m", "Mean meter temperature", "°R", temperature, decimals=1, cite=cite)
        self.rate = Formula("q", "Mean sampling rate", "cfm", self.volume / self.minutes, decimals=3, cite=cite)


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
        corrected: Term | None = None,
    ) -> None:
        super().__init__(key, "Volumes", metering.rows, per_run=True, applies=metering.applies)
        self._metering = metering
        cite, metered, minutes = text.on("nomenclature"), metering.volume, metering.minutes
        self.drew = Check(
            "The meter reading rose", metered > 0, cite=text.on("readings"), consequence="Correct the meter readings."
        )
        self.vacuum = Input("", "Highest vacuum while sampling", "inHg", at_least=0)
        self.leak_vacuum = Input("", "Vacuum of the leak check afterwards", "inHg", at_least=0)
        self.leak = Input("L_p", "Leak rate afterwards", "cfm", at_least=0, decimals=3, cite=text.on("leak"))
        self.allowed = Formula(
            "L_a", "Leak rate allowed", "cfm", allowed_leak(metered, minutes, leak_ceiling), decimals=4, cite=cite
        )
        net = metered - leaked_volume(self.leak, self.allowed, minutes)
        self.net = Formula(
            "V_mc", "Volume after any leak correction", "ft³",
            net if corrected is None else when(corrected, net, metered), decimals=3, cite=text.on("leak correction"),
        )  # fmt: skip
        factor = metering.each(lambda sample: factors.row(sample.train.letter))
        self.factor = Formula("Y", "Meter factor", "", factor, decimals=4, cite=cite)
        pressure = metering.each(lambda sample: sample.period.mean(sample.train.pressure))
        self.pressure = Formula("ΔH", "Mean meter pressure", "inH2O", pressure, decimals=2, cite=cite)
        absolute = absolute_pressure(barometric, self.pressure)
        standard = standard_volume(constants.k1, self.net, self.factor, absolute, metering.temperature)
        self.standard = Formula(
            "V_m(std)", "Standard volume", "dscf", when(self.net > 0, standard, empty("no gas was sampled")),
            decimals=3, cite=text.on("volume"),
        )  # fmt: skip

    def grids(self, leaks: Table) -> list[Grid]:
        """The leak checks in the order in which they are made, then the volumes."""
        checked = [self.vacuum, self.leak_vacuum, self.leak, self.allowed]
        before = [field for field in leaks.fields if isinstance(field, Input)]
        verdicts = [field for field in leaks.fields if field not in before]
        return [
            Grid(leaks.title, *before, *checked, *verdicts, across=True),
            Grid(self.title, self._metering, *(field for field in self.fields if field not in checked), across=True),
        ]
