"""The catch of each run, and its concentrations and rates."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from core.declare import (
    Expr,
    Field,
    Formula,
    Grid,
    Operand,
    Outcome,
    Table,
    Term,
    by_row,
    convert,
    first_of,
    mean,
    total,
    when,
)
from forms.m29.field.particulate import particulate
from forms.m29.field.stack_gas import gas
from forms.m29.laboratory.mercury import mercury_rule, mercury_total
from forms.m29.laboratory.metal_fractions import Half, back, combined, front
from forms.m29.quality_control import balances
from forms.m29.quality_control.coverage import marks
from forms.m29.results.corrections import per_heat, run_factors
from forms.m29.rows import METALS, POLLUTANTS
from forms.m29.scope import in_sum, metals, options, pollutants, with_field
from forms.shared.metals import M29

GRAINS_PER_POUND = 7000
DETECTION_KEY = "ADL: every fraction above its detection limit. DLL: some below. BDL: all below."


def _of_metal(
    of_mercury: Term, of_half: Callable[[Half], Operand], halves: Callable[[Expr], Expr] = Expr.as_expr
) -> Expr:
    separate = halves(of_half(front) + of_half(back))
    return by_row({"Hg": of_mercury}, otherwise=when(options.combined, of_half(combined), separate))


class Catch(Table):
    below = Formula(
        "s_ND",
        "Share of its fractions below detection",
        "",
        _of_metal(
            mercury_total.non_detects / 5, lambda half: when(half.sample.non_detect, 1, 0), lambda both: both / 2
        ),
        decimals=2,
        heading="Share not detected",
    )
    is_less = Formula("", "Has a non-detect", "", below > 0)
    mass = Formula(
        "M_t",
        "Total in the train",
        "µg",
        _of_metal(mercury_rule.net, lambda half: half.rule.net),
        less_than=is_less,
        cite=M29.eq("29-4 and 29-9"),
    )
    limit = Formula(
        "M_DL",
        "Detection limit of the train",
        "µg",
        _of_metal(mercury_total.limit_mass, lambda half: half.sample.limit_mass),
        heading="Detection limit",
        cite=M29.section("13.3.3"),
    )


catch = Catch("catch", "Catch", METALS, per_run=True, applies=metals.analysed)


def _of_pollutant(column: Field, of_sum: Callable[[Field, Operand], Expr], of_particulate: Term) -> Expr:
    return by_row({"PM": of_particulate, **{key: of_sum(column, member) for key, member in in_sum.items()}}, column)


class Marks(Table):
    """How non-detects and failed quality control bear on a result."""

    def __init__(self, key: str, title: str, below: Term, failed: Term, *, per_run: bool) -> None:
        super().__init__(key, title, POLLUTANTS, per_run=per_run, applies=pollutants.reported)
        self.below = Formula(
            "s_ND", "Share of its parts below detection", "", below, decimals=2, heading="Share not detected"
        )
        self.is_less = Formula("", "Shown with “<”", "", self.below > 0)
        self.failed = Formula("n_QC", "Parts touched by failed quality control", "", failed, heading="Parts touched")
        self.flag = Formula(
            "",
            "Detection",
            "",
            first_of((self.below.equals(0), "ADL"), (self.below.equals(1), "BDL"), otherwise="DLL"),
            note=DETECTION_KEY,
        )
        self.quality = Formula(
            "",
            "Quality control",
            "",
            when(self.failed > 0, "Failed", "No failure"),
            heading="QC",
            verdicts={"Failed": Outcome.FAIL},
        )

    @property
    def workings(self) -> Grid:
        return Grid("Workings of the marks", self.below, self.is_less, self.failed, workings=True)


run_marks = Marks(
    "run_marks",
    "Marks",
    _of_pollutant(catch.below, mean, 0),
    _of_pollutant(marks.failed, total, when(balances.analytical_failed, 1, 0)),
    per_run=True,
)


class Quantity(NamedTuple):
    """`name` is what a limit in this quantity is said to be in."""

    name: str
    field: Formula


class Emissions(Table):
    def __init__(self) -> None:
        super().__init__("emissions", "Emissions", POLLUTANTS, per_run=True, applies=pollutants.reported)
        self.quantities: dict[str, Quantity] = {}
        mass = _of_pollutant(catch.mass, total, convert(particulate.mass, "mg", "µg"))
        micrograms = self._quantity("ug", "µg", "M_t", "Mass", "µg", mass, True, M29.eq("29-4 and 29-9"))

        milligrams = self._concentration("mg_dscm", "mg/dscm", 0.001 * micrograms / gas.volume_dscm)
        self._concentration("ug_dscm", "µg/dscm", convert(milligrams, "mg", "µg"))
        pounds_per_dscf = convert(micrograms, "µg", "lb") / gas.volume_dscf
        self._concentration("gr_dscf", "gr/dscf", GRAINS_PER_POUND * pounds_per_dscf)
        as_measured = {key: quantity for key, quantity in self.quantities.items() if key != "ug"}

        rate = self._quantity("lb_hr", "lb/hr", "E", "Rate", "lb/hr", 60 * pounds_per_dscf * gas.flow_dscfm, with_field)
        self._quantity("g_hr", "g/hr", "E", "Rate", "g/hr", convert(rate, "lb", "g"), with_field)
        by_heat = pounds_per_dscf * run_factors.gas_per_heat
        self._quantity("lb_mmbtu", "lb/MMBtu", "E_H", "By heat input", "lb/MMBtu", by_heat, per_heat, "Method 19")
        self.plain = tuple(self.quantities)

        for suffix, basis, factor in (
            ("O2", "reference O₂", run_factors.to_o2),
            ("CO2", "12 % CO₂", run_factors.to_co2),
        ):
            for key, (unit, field) in as_measured.items():
                name = f"{unit} at {basis}"
                self._quantity(
                    f"{key}_{suffix.lower()}", name, f"C_{suffix}", f"At {basis}", unit, field * factor, with_field
                )
        self.corrected = tuple(key for key in self.quantities if key not in self.plain)

        of_metals = with_field & by_row({"PM": False}, True)
        self.detection = Formula(
            "D",
            "Actual in-stack detection limit",
            "µg/dscm",
            by_row({key: total(catch.limit, member) for key, member in in_sum.items()}, catch.limit) / gas.volume_dscm,
            applies=of_metals,
            heading="Detection limit",
            cite=M29.eq("29-1") + ", §13.3.3",
        )
        self.multiple = Formula(
            "C/D",
            "Result as a multiple of the detection limit",
            "",
            self.quantities["ug_dscm"].field / self.detection,
            digits=3,
            applies=of_metals,
            heading="Times the limit",
            note="The method aims at ten times the limit, and accepts about three with care.",
            cite=M29.section("13.3.2"),
        )

    def _quantity(
        self, key: str, name: str, symbol: str, label: str, unit: str, rule: Term, applies: Term, cite: str = ""
    ) -> Formula:
        field = Formula(symbol, label, unit, rule, less_than=run_marks.is_less, applies=applies, cite=cite)
        self.quantities[key] = Quantity(name, self.add(key, field))
        return field

    def _concentration(self, key: str, unit: str, rule: Term) -> Formula:
        return self._quantity(key, unit, "C_s", "Concentration", unit, rule, with_field, M29.eq("29-10"))


emissions = Emissions()
in_run: Mapping[str, Formula] = {key: quantity.field for key, quantity in emissions.quantities.items()}

EMISSION_BLOCKS = (
    Grid("Emissions", run_marks.flag, run_marks.quality, *(in_run[key] for key in emissions.plain)),
    Grid(
        "Corrected concentrations and detection limits",
        *(in_run[key] for key in emissions.corrected),
        emissions.detection,
        emissions.multiple,
    ),
    run_factors,
    catch,
    Grid(marks.title, marks, workings=True),
    run_marks.workings,
)
