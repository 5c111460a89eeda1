"""The catch of each run, and its concentrations and rates."""

from collections.abc import Mapping
from typing import NamedTuple

from core.declare import (
    Formula,
    Grid,
    Table,
    Term,
    by_row,
    convert,
    total,
)
from forms.m29.field.particulate import particulate
from forms.m29.field.stack_gas import gas
from forms.m29.laboratory.catch import catch
from forms.m29.quality_control.coverage import marks
from forms.m29.results.corrections import per_heat, run_factors
from forms.m29.results.marks import of_pollutant, run_marks
from forms.m29.rows import POLLUTANTS
from forms.m29.scope import in_sum, pollutants, with_field
from forms.shared.metals import M29

GRAINS_PER_POUND = 7000


class Quantity(NamedTuple):
    """`name` is what a limit in this quantity is said to be in."""

    name: str
    field: Formula


class Emissions(Table):
    def __init__(self) -> None:
        super().__init__("emissions", "Emissions", POLLUTANTS, per_run=True, applies=pollutants.reported)
        self.quantities: dict[str, Quantity] = {}
        mass = of_pollutant(catch.mass, total, convert(particulate.mass, "mg", "µg"))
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
