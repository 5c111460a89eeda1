"""Which pollutants the checks of the sampling and the bench work bear on. Analytical quality control has its marks."""

from collections.abc import Iterable

from core.declare import Check, Expr, Formula, Outcome, Table, by_row, tally, total, total_over_runs, when
from forms.m29.field import particulate, stack_gas
from forms.m29.field import sampling as field_data
from forms.m29.field.equipment import equipment
from forms.m29.field.sampling import status
from forms.m29.laboratory import containers, volumes
from forms.m29.laboratory.additions import mercury_additions, metal_additions
from forms.m29.laboratory.mercury import mercury_blank
from forms.m29.quality_control import balances
from forms.m29.quality_control.coverage import flow_touched
from forms.m29.results import corrections
from forms.m29.results.emissions import in_run
from forms.m29.rows import METALS, POLLUTANTS
from forms.m29.scope import in_sum, metals, pollutants
from forms.shared.validity import binding, checks_on


def _of(*tables: Table) -> list[Check]:
    return [field for table in tables for field in table.fields if isinstance(field, Check)]


def _tally(outcome: Outcome, checks: Iterable[Check]) -> Expr:
    return tally(outcome, *binding(checks))


_TRAIN = [
    *checks_on([field_data.FIELD_SHEET, stack_gas.GAS_SHEET, corrections.BASIS_SHEET]),
    *_of(equipment, containers.samples, containers.blanks),
    balances.audits.suitable,
]
_DIGESTS = _of(containers.acidity, volumes.run_volumes, volumes.blank_volumes)
_MERCURY = [*_of(volumes.run_times, volumes.blank_times, mercury_blank), mercury_additions.sound]
_PARTICULATE = [
    *_of(particulate.weighings, particulate.blank_weighings, balances.calibration),
    balances.audits.in_date,
]


class Counts(Table):
    """How many checks have one outcome, by what they bear on."""

    def __init__(self, key: str, title: str, outcome: Outcome) -> None:
        super().__init__(key, title, per_run=True)
        self.train = Formula("n_t", "Of the sampling and the containers", "", _tally(outcome, _TRAIN))
        self.digests = Formula("n_d", "Of the digests", "", _tally(outcome, _DIGESTS))
        self.additions = Formula("n_a", "Of the metals' standard additions", "", tally(outcome, metal_additions.sound))
        self.mercury = Formula("n_Hg", "Of mercury", "", _tally(outcome, _MERCURY))
        self.particulate = Formula("n_PM", "Of particulate", "", _tally(outcome, _PARTICULATE))
        self.by_metal = Table(f"{key}_by_metal", f"{title}, by metal", METALS, per_run=True, applies=metals.analysed)
        of_metal = self.digests + by_row({"Hg": self.mercury}, self.additions)
        self.of_metal = self.by_metal.add("checks", Formula("n", title, "", of_metal))

    @property
    def of_pollutant(self) -> Expr:
        sums = {key: total(self.of_metal, member) for key, member in in_sum.items()}
        return self.train + by_row({"PM": self.particulate, **sums}, self.of_metal)


failed = Counts("failed_checks", "Failed checks", Outcome.FAIL)
still_open = Counts("open_checks", "Checks still open", Outcome.NOT_EVALUATED)
RUN_TABLES = (failed, failed.by_metal, still_open, still_open.by_metal)


class Reservations(Table):
    failed = Formula(
        "n_f",
        "Failed checks that bear on it",
        "",
        total_over_runs(when(status.included, failed.of_pollutant, tally(Outcome.FAIL, status.explained)))
        + when(balances.all_judged, when(flow_touched, 1, 0), 0),
        heading="Failed checks",
    )
    still_open = Formula(
        "n_o",
        "Checks still open that bear on it",
        "",
        total_over_runs(still_open.of_pollutant, where=status.included) + when(balances.all_judged, 0, 1),
        heading="Open checks",
    )
    negative = Formula(
        "n_neg",
        "Runs that count with a negative mass",
        "",
        total_over_runs(when(in_run["ug"] < 0, 1, 0), where=status.included),
        heading="Negative runs",
    )


reservations = Reservations("reservations", "What weakens each average", POLLUTANTS, applies=pollutants.reported)
