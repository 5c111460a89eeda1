"""Each run's catch as a concentration or a rate, in the units that the job uses."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from core.declare import (
    MIN_PER_HR,
    Choice,
    Expr,
    Formula,
    Grid,
    Input,
    Table,
    Term,
    by_row,
    cases,
    convert,
    entered,
    quantity,
    total,
    total_over_runs,
    when,
)
from forms.m29.equations import stack_concentration
from forms.m29.field.particulate import particulate
from forms.m29.field.sampling import status, tester
from forms.m29.field.stack_gas import FLOW_DSCFM, VOLUME_DSCF, gas
from forms.m29.laboratory.catch import CATCH_GRIDS, catch
from forms.m29.quality_control.failures import marks
from forms.m29.results.corrections import basis, by_f_factor, per_heat, process, run_factors, units_used
from forms.m29.results.limits import with_inlet
from forms.m29.results.marks import DETECTION_KEY, of_pollutant, run_marks
from forms.m29.results.units import CORRECTED, DILUENTS, PLAIN, UNITS
from forms.m29.rows import POLLUTANTS
from forms.m29.scope import from_tester, in_sum, pollutants, with_field
from forms.shared.metals import M29
from forms.shared.method19.equations import M19

_CONCENTRATION, _RATE = M29.section("12.8"), M29.section("12.5, §12.8")


class Step(NamedTuple):
    """How a result follows from that in the unit `base`."""

    symbol: str
    label: str
    base: str
    rule: Callable[[Expr], Expr]
    cite: str


def _pounds_per_dscf(micrograms: Expr) -> Expr:
    return convert(micrograms, "µg", "lb") / VOLUME_DSCF


def _per_hour(micrograms: Expr, unit: str) -> Expr:
    return MIN_PER_HR * convert(micrograms, "µg", unit) / VOLUME_DSCF * FLOW_DSCFM


def _by_heat(micrograms: Expr) -> Expr:
    by_rate = _per_hour(micrograms, "lb") / process.heat
    return when(basis.factor.is_("heat"), by_rate, by_f_factor(_pounds_per_dscf(micrograms)))


def _corrected(plain: str, diluent: str) -> Step:
    factor = {"o2": run_factors.to_o2, "co2": run_factors.to_co2, "co2_ref": run_factors.to_co2_ref}[diluent]
    symbol = f"{STEPS[plain].symbol},{factor.symbol.removeprefix('k_')}"
    return Step(symbol, f"Concentration at {DILUENTS[diluent]}", plain, lambda c: c * factor, M19.name)


STEPS = {
    "mg_dscm": Step(
        "C_s", "Concentration", "ug", lambda m: stack_concentration(m, gas.volume_dscm), stack_concentration.cite
    ),
    "ug_dscm": Step("C_µg", "Concentration", "ug", lambda m: m / gas.volume_dscm, _CONCENTRATION),
    "gr_dscf": Step(
        "C_gr", "Concentration", "ug", lambda m: quantity(7000, "gr/lb") * _pounds_per_dscf(m), _CONCENTRATION
    ),
    "mg_nm3": Step("C_N", "Concentration", "mg_dscm", lambda c: c * basis.to_normal, _CONCENTRATION),
    "ug_nm3": Step("C_µg,N", "Concentration", "ug_dscm", lambda c: c * basis.to_normal, _CONCENTRATION),
    "lb_hr": Step("E", "Emission rate", "ug", lambda m: _per_hour(m, "lb"), _RATE),
    "g_hr": Step("E_g", "Emission rate", "ug", lambda m: _per_hour(m, "g"), _RATE),
    "kg_hr": Step("E_kg", "Emission rate", "ug", lambda m: _per_hour(m, "kg"), _RATE),
    "g_s": Step("E_s", "Emission rate", "ug", lambda m: convert(_per_hour(m, "g"), "g/hr", "g/s"), _RATE),
    "lb_mmbtu": Step("E_H", "Emission by heat input", "ug", _by_heat, M19.eq("19-1 and 19-6")),
    "lb_tbtu": Step(
        "E_TBtu", "Emission by heat input", "lb_mmbtu", lambda e: e * quantity(1e6, "MMBtu/TBtu"), M19.name
    ),
    "lb_ton": Step("E_P", "Emission by process rate", "lb_hr", lambda e: e / process.rate, _RATE),
    "kg_mg": Step(
        "E_P,SI", "Emission by process rate", "kg_hr", lambda e: e / convert(process.rate, "ton/hr", "Mg/hr"), _RATE
    ),
}
STEPS |= {key: _corrected(*parts) for key, parts in CORRECTED.items()}

# Scripts can read these in every job. The others are calculated only where they are used.
_ALWAYS_CALCULATED = {"lb_hr", "g_hr", "lb_mmbtu"} | {
    f"{plain}{diluent}" for plain in ("mg_dscm", "ug_dscm", "gr_dscf") for diluent in ("", "_o2", "_co2")
}


def _way_to(unit: str) -> list[str]:
    return [unit, *_way_to(STEPS[unit].base)] if unit in STEPS else []


def _given(value: Input) -> Expr:
    """Whether the field sheets give it, or the tester did for every run that counts."""
    lacking = total_over_runs(when(entered(value), 0, 1), where=status.included)
    return when(from_tester, lacking.equals(0), with_field)


def is_calculated(unit: str) -> Term:
    """Whether the job has the kinds of data that a result in this unit needs."""
    way, flow = _way_to(unit), _given(tester.flow)
    if "lb_mmbtu" in way:
        needs: dict[str, Term] = {"none": False, "dry": _given(tester.o2), "carbon": _given(tester.co2), "heat": flow}
        return cases(basis.factor, needs)
    if unit in CORRECTED:
        return _given(tester.o2 if CORRECTED[unit][1] == "o2" else tester.co2)
    return flow if {"lb_hr", "g_hr", "kg_hr", "g_s"} & set(way) else with_field if way else True


def _in_use(unit: str) -> Term:
    asked = units_used.any_of(*(key for key in STEPS if unit in _way_to(key)))
    unasked: dict[str, Term] = {
        "mg_dscm": by_row({"PM": True}, False),
        "ug_dscm": by_row({"PM": False}, True),
        "lb_hr": _given(tester.flow) & ~units_used.any_of("g_hr", "kg_hr", "g_s", "kg_mg"),
        "lb_mmbtu": True,
        "ug_dscm_o2": with_inlet,
    }
    return asked | unasked[unit] if unit in unasked else asked


def _from_mass(micrograms: Expr, unit: str) -> Expr:
    return STEPS[unit].rule(_from_mass(micrograms, STEPS[unit].base)) if unit in STEPS else micrograms


def in_limit_unit(micrograms: Expr, unit: Choice) -> Expr:
    """A mass in a run's train, in the unit that a limit names."""
    return cases(unit, {key: _from_mass(micrograms, key) for key in UNITS})


class Emissions(Table):
    def __init__(self) -> None:
        super().__init__("emissions", "Emissions", POLLUTANTS, per_run=True, applies=pollutants.reported)
        mass = of_pollutant(catch.mass, total, convert(particulate.mass, "mg", "µg"))
        self.ug = Formula("M_t", "Mass", "µg", mass, less_than=run_marks.is_less)
        self.columns = {"ug": self.ug}
        for key, step in STEPS.items():
            possible = per_heat if "lb_mmbtu" in _way_to(key) else with_field
            always = key in _ALWAYS_CALCULATED
            column = Formula(
                step.symbol,
                step.label,
                PLAIN[CORRECTED[key][0] if key in CORRECTED else key],
                step.rule(self.columns[step.base].as_expr()),
                less_than=run_marks.is_less,
                applies=possible if always else possible & _in_use(key),
                shown=_in_use(key) if always else True,
                heading=f"At {DILUENTS[CORRECTED[key][1]]}" if key in CORRECTED else step.label,
                cite=step.cite,
            )
            self.columns[key] = self.add(key, column)

        of_metals = with_field & by_row({"PM": False}, True)
        self.detection = Formula(
            "D_s",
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
            self.columns["ug_dscm"] / self.detection,
            digits=3,
            applies=of_metals,
            cite=M29.section("13.3.2"),
            retired=True,
        )


emissions = Emissions()
in_run: Mapping[str, Formula] = emissions.columns

EMISSION_BLOCKS = (
    process,
    run_factors,
    Grid("Emissions", run_marks.detection, run_marks.quality, emissions, legend=DETECTION_KEY),
    *CATCH_GRIDS,
    Grid(marks.title, marks, workings=True),
    run_marks.workings,
)
