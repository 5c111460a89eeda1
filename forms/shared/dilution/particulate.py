"""All of ASTM E2515 for one run log, as its own form and the hydronic heater forms use it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from core.declare import (
    IMPOSSIBLE,
    LIMIT,
    REQUIRED,
    VOIDS,
    WARNING,
    Category,
    Check,
    Choice,
    Constant,
    Field,
    FixedRows,
    Formula,
    Grid,
    Outcome,
    Sheet,
    Table,
    Term,
    by_row,
    cases,
    convert,
    known,
    tally,
    total_over_runs,
    when,
)
from forms.shared.details import RunStatus
from forms.shared.dilution.conditions import BalanceAudit, Facility, Pressures
from forms.shared.dilution.e2515.catches import Agreement, Catches, TrainResults
from forms.shared.dilution.e2515.checks import FlowLimits, check_equipment, check_rates, check_room
from forms.shared.dilution.e2515.interpretations import interpretations
from forms.shared.dilution.e2515.leaks import LeakChecksDuringRun, Leaks
from forms.shared.dilution.e2515.options import FirstHour, Options
from forms.shared.dilution.e2515.results import Faults, Results
from forms.shared.dilution.e2515.room_blank import LEAK_CEILING, RoomBlank, RoomSample
from forms.shared.dilution.e2515.weighing import Weighing
from forms.shared.dilution.equipment import Barometer, Calibrations, Duct, Layout, MeterKind, Meters, TraversePositions
from forms.shared.dilution.operation import Operation, Proportionality
from forms.shared.dilution.texts import E2515, HYDRONIC_HEATERS, WOOD_HEATERS, Constants
from forms.shared.dilution.trains import Metering, MeterLog, Sample, Volumes, across
from forms.shared.dilution.tunnel import Flow, Gas, Part, Traverse
from forms.shared.method5.equations import wet_molecular_weight
from forms.shared.run_log import Period, RunLog, provided
from forms.shared.validity import VOID, checks_on


@dataclass(frozen=True)
class Phase:
    """A part of the run that train A samples with a filter set of its own."""

    key: str
    label: str
    period: Period


class Particulate:
    """With `phases`, train A changes its filters at the end of each.

    `elsewhere` is for a hydronic heater: its results can be entered, and its own subpart of the rule is cited.
    """

    def __init__(
        self,
        log: RunLog,
        status: RunStatus,
        dry_fuel_kg: Term,
        *,
        phases: Sequence[Phase] = (),
        elsewhere: bool = False,
    ) -> None:
        self._log, self._phases = log, phases
        self._changing = "B" if phases else "A"
        self._subpart = subpart = HYDRONIC_HEATERS if elsewhere else WOOD_HEATERS
        self.interpretations = interpretations(subpart)
        self.options = options = Options(elsewhere, self._changing, subpart)
        if elsewhere:
            self.source = options.source
        self._on = options.calculated
        self._third = options.also(options.first_hour.is_("train"))
        self._changed = options.also(options.first_hour.is_("change"))
        self._hour = FirstHour(log, options, subpart.first_hour)
        self.hour = self._hour.period
        self._constants = Constants(E2515)
        self._kind = MeterKind(E2515, self._constants, self._on)
        self.meter_kind = self._kind.kind
        self._room = RoomSample(log.minutes, self._kind, self._on)
        self._declare_equipment(status.date)
        self._declare_tunnel()
        self._declare_trains()
        self._declare_catches(dry_fuel_kg)
        self._declare_results(elsewhere)

    def _declare_equipment(self, run_date: Field) -> None:
        on, constants = self._on, self._constants
        self._moisture = constants.add(
            "moisture", Constant("B_ws", "Moisture of the tunnel gas", "", 0.02, cite=E2515.on("nomenclature"))
        )
        weights = {"dry": constants.dry_weight, "wet": wet_molecular_weight(constants.dry_weight, self._moisture)}
        self._weight = constants.add(
            "weight",
            Formula(
                "M_s",
                "Molecular weight in use",
                "lb/lb-mol",
                cases(self.options.weight, weights),
                cite=E2515.on("nomenclature"),
            ),
        )
        self._duct = duct = Duct(E2515, six_points_from=convert(0.3, "m", "in"), applies=on)
        self._gauge = duct.add(
            "gauge",
            Choice(
                "The Δp gauge reads to", {"fine": "0.001 inH2O", "coarse": "0.005 inH2O"}, default="fine",
                cite=E2515.section("6.1.5"),
            ),
        )  # fmt: skip
        self._layout = Layout(E2515, applies=on)
        names = {"A": "Train A", "B": "Train B", "C": "Train C", "room": "Room air"}
        instruments = Barometer(E2515, on)
        blanks = total_over_runs(when(self._room.in_use, 1, 0))
        with_blank = instruments.add("blanks", Formula("", "Runs with a room air blank", "", blanks, working=True)) > 0
        in_use: dict[str, Term] = {"A": True, "B": True, "C": self._third, "room": with_blank}
        self._meters = Meters(E2515, FixedRows("Meter", names), provided(on, by_row(in_use)))
        check_equipment(self._layout, self._meters, instruments)
        needed: Mapping[str, tuple[str, Term]] = {
            **{f"meter_{key}": (f"{name} meter", in_use[key]) for key, name in names.items()},
            "leak": ("Leak check of the metering systems", True),
            "sensors": ("Temperature sensors", True),
            "barometer": ("Barometer", ~instruments.mercury),
            "balance": ("Analytical balance", True),
        }
        self._calibrations = Calibrations(E2515, needed, run_date, on)
        self.job_sheets = [
            Sheet(
                "equipment", "Tunnel and trains", self.options, duct, TraversePositions(E2515, duct, on), self._layout
            ),
            Sheet("calibration", "Calibrations", self._kind, self._meters, instruments, self._calibrations),
            Sheet("tunnel_constants", "Tunnel constants", constants, role="reference"),
        ]
        self.meter_supply = self._meters.supply(self._calibrations.date)

    def _declare_tunnel(self) -> None:
        on, log, hour = self._on, self._log, self._hour
        self._pressures = Pressures(E2515, twice=True, applies=on)
        self._facility = Facility(E2515, on)
        check_room(self._facility, log)
        gas = Gas(E2515, self._constants, self._duct, self._pressures, self._moisture, self._weight)
        self._traverse = Traverse(gas, applies=on)
        parts = {
            "run": Part("Whole run", log.whole),
            **{phase.key: Part(phase.label, phase.period) for phase in self._phases},
            "hour": Part("First hour", hour.period, ~self.options.first_hour.is_("none")),
            "rest": Part("After the first hour", hour.rest, self.options.first_hour.is_("change")),
        }
        self._flow = Flow(gas, log, self._traverse, parts, roots_first=self.options.averaging.is_("roots"), applies=on)

    def _declare_trains(self) -> None:
        on, log, hour, changing, constants = self._on, self._log, self._hour, self._changing, self._constants
        logs = {letter: MeterLog(E2515, log, self._kind, letter, log.whole, on) for letter in "AB"}
        self._during = LeakChecksDuringRun(dict(logs), self._subpart.leak_during, on)
        logs["C"] = MeterLog(E2515, log, self._kind, "C", hour.period, self._third)
        whole = {letter: Sample(f"Train {letter}", logs[letter], "run", log.whole, on) for letter in "AB"}
        whole["C"] = Sample("Train C", logs["C"], "hour", hour.period, self._third)
        self._trains = Metering(
            "metering", "Operation of the trains", "Train", whole, E2515, constants, log, working=True
        )
        self._during.judge(self._trains)
        self._rates = Proportionality(E2515, constants, log, self._flow, self._trains, REQUIRED)
        self._operation = Operation(
            E2515, self._trains, self._rates, exposed=self._layout.exposed, warmest_dryer=(80, 27)
        )
        check_rates(self._operation, self._trains)

        phased = {f"A_{p.key}": Sample(f"A, {p.label.lower()}", logs["A"], p.key, p.period, on) for p in self._phases}
        unchanged = self.options.also(~self.options.first_hour.is_("change"))
        halves = {
            f"{changing}_hour": Sample(f"{changing}, first hour", logs[changing], "hour", hour.period, self._changed),
            f"{changing}_rest": Sample(f"{changing}, after it", logs[changing], "rest", hour.rest, self._changed),
        }
        sets = {
            **phased,
            changing: replace(whole[changing], applies=unchanged),
            **halves,
            **({} if phased else {"B": whole["B"]}),
            "C": whole["C"],
        }
        self._made_of: dict[str, tuple[Term | None, list[str]]] = {
            "A": (None, list(phased)),
            "B": (None, ["B"]),
            changing: (self._changed, list(halves)),
        }
        self._sets = Metering("sets", "Leak checks and volumes", "Filter set", sets, E2515, constants, log)
        self._volumes = Volumes(
            "volumes", self._sets, E2515, constants, factors=self._meters.factor,
            barometric=self._pressures.barometric, leak_ceiling=LEAK_CEILING,
            corrected=self.options.leaks.is_("printed"),
        )  # fmt: skip
        self.log_columns = [self._flow.readings, *logs.values(), *self._rates.log_columns, hour.flags]
        self.temperatures = [self._flow.readings.temperature, *(train.filter for train in logs.values())]

    def _declare_catches(self, dry_fuel_kg: Term) -> None:
        on, sets, volumes, traverse, flow = self._on, self._sets, self._volumes, self._traverse, self._flow
        room = self._room
        names = {key: (sample.label, sample.applies) for key, sample in sets.samples.items()}
        weighing = Weighing({**names, "room": ("Room air", provided(on, room.in_use))}, on)
        blank = RoomBlank(room, weighing, self._constants, self._meters.factor.row("room"), self._pressures.barometric)
        always_used = f"A_{self._phases[0].key}" if self._phases else "B"
        audit = BalanceAudit(E2515, weighing.tare.weight.row(f"{always_used}_filters") / 2, on)
        leaks = Leaks(volumes, self.options.leaks.is_("void"), self._subpart.leak)
        self._catches = catches = Catches(sets, volumes, weighing, flow, blank, self._constants)
        self._by_train = trains = TrainResults(catches, self._made_of, dry_fuel_kg, on)
        self.train_mass = trains.mass
        printed = self.options.leaks.is_("printed")
        leaking = trains.add(
            "leaks",
            Formula(
                "n_leak",
                "Leak checks failed",
                "",
                trains.total_of(leaks.over),
                applies=printed,
                cite=E2515.on("leak"),
                working=True,
            ),
        )
        self._agreement = agreement = Agreement(trains)
        agreement.add(
            "one_tight",
            Check(
                "One of the two trains is tight", leaking.row("A").equals(0) | leaking.row("B").equals(0),
                applies=printed, weight=VOIDS, cite=E2515.on("leak"), says="Both trains leaked more than allowed",
                consequence=VOID,
            ),
        )  # fmt: skip
        vital = {
            "its leak check": leaks.tight,
            "the limits on the proportional rate": self._rates.mostly_close,
            "the limit on a negative probe catch": catches.probe_sound,
        }
        self._faults = Faults(
            vital, self._rates.intervals["C"].tens.bounded,
            catches, self.options, self._subpart.first_hour,
        )  # fmt: skip
        limits = FlowLimits(self._gauge, traverse, flow, on)
        self.setup_of_run = [limits.capture, room.distance, audit.weight]
        self.before_run = [
            weighing.tare_sheet,
            Sheet("traverse", "Velocity traverse", traverse.points, traverse.centre, traverse),
            Sheet("conditions", "Conditions", self._pressures, self._facility, audit, self._calibrations.of_run),
        ]
        self.after_run = [
            Sheet("flow", "Tunnel flow", self._hour, flow.grid, limits),
            self._rates.sheet,
            Sheet(
                "trains", "Sampling trains", across(self._trains, self._operation), *volumes.grids(leaks), self._during
            ),
            weighing.final_sheet,
            Sheet("room", "Room air blank", *room.grids, blank),
        ]

    def first_hour_condition(self, federal: Term) -> Check:
        """For a run's table. Choosing a way to measure the first hour, and entering nothing, is no better than none."""
        return Check(
            "The first hour's emissions were determined", known(self.first_hour), evidence=True, weight=LIMIT,
            applies=provided(federal, ~self.options.first_hour.is_("none")), cite=self._subpart.first_hour,
            consequence="Enter the first hour's data.", working=True,
        )  # fmt: skip

    def _declare_results(self, elsewhere: bool) -> None:
        results = Results(
            self.options, self._agreement, self._flow.rate.row("run"), self._catches, self._hour, self._faults,
            {phase.key: phase.label for phase in self._phases}, changing=self._changing, elsewhere=elsewhere,
            cite=self._subpart.first_hour,
        )  # fmt: skip
        self.total, self.flow, self.phase_mass = results.total, results.flow, results.of_phases
        self.first_hour, self.first_hour_rate, self.entered = (
            results.first_hour,
            results.first_hour_rate,
            results.entered,
        )
        if elsewhere:
            self.origin = results.origin
        tables = [self._agreement, self._faults, *filter(None, [results.entered])]
        blocks: list[Grid | Table] = [across(self._catches), across(self._by_train), *tables]
        sheets = [*self.job_sheets, *self.before_run, *self.after_run, Sheet("", "", *blocks, results)]
        in_the_log = [field for table in self.log_columns for field in table.fields if isinstance(field, Check)]
        self.checks = [*self._log.checks, *in_the_log, *checks_on(sheets)]
        self.voiding = [check for check in self.checks if check.weight in (VOIDS, IMPOSSIBLE)]
        self.validity = results.add("validity", _released_validity("The sampling is", self.checks))
        self.after_run.append(Sheet("particulate", "Particulate", *blocks, results))


def _released_validity(label: str, checks: Sequence[Check]) -> Category:
    """What some of a run's checks come to, in the words that scripts know."""
    binding = [check for check in checks if check.weight is not WARNING]
    voiding = [check for check in checks if check.weight in (VOIDS, IMPOSSIBLE)]
    return Category(
        label,
        {"valid": "Valid", "void": "Void", "deviates": "Deviates", "open": "Not all checked"},
        (tally(Outcome.FAIL, *voiding) > 0, "void"),
        (tally(Outcome.FAIL, *binding) + tally(Outcome.COVERED, *binding) > 0, "deviates"),
        (tally(Outcome.NOT_EVALUATED, *binding) > 0, "open"),
        otherwise="valid",
        retired=True,
    )
