"""Diluent corrections and F factors (Method 19)."""

from core.declare import (
    Check,
    Choice,
    Constant,
    Expr,
    FixedRows,
    Formula,
    Input,
    Operand,
    Sheet,
    Source,
    Table,
    add,
    cases,
    empty,
    when,
)
from forms.m29.field.stack_gas import gas
from forms.m29.scope import with_field
from forms.shared.method19.equations import AMBIENT_O2, oxygen_factor

M19 = Source("Method 19")

# Name, F_d and F_c.
FUELS = {
    "msw": ("Municipal solid waste", 9570, 1820),
    "wood": ("Wood", 9240, 1830),
    "bark": ("Wood bark", 9600, 1920),
    "bituminous": ("Bituminous coal", 9780, 1800),
    "anthracite": ("Anthracite", 10100, 1970),
    "lignite": ("Lignite", 9860, 1910),
    "oil": ("Oil", 9190, 1420),
    "gas": ("Natural gas", 8710, 1040),
    "propane": ("Propane", 8710, 1190),
}
FUEL_ROWS = FixedRows("Fuel", {key: name for key, (name, _, _) in FUELS.items()})


class Basis(Table):
    reference_o2 = Input("%O_2,ref", "Reference oxygen", "% vol", default=7, at_least=0, below=AMBIENT_O2, option=True)
    factor = Choice(
        "lb/MMBtu by",
        {"none": "Not reported", "dry": "F_d and O₂", "carbon": "F_c and CO₂"},
        default="none",
        option=True,
    )
    source = Choice(
        "The F factor is",
        {"entered": "Entered", "table": "From Table 19-2", "analysis": "From a fuel analysis"},
        default="entered",
        applies=~factor.is_("none"),
        option=True,
    )


basis = Basis("basis", "Basis of the results", applies=with_field)
per_heat = with_field & ~basis.factor.is_("none")


def _from(source: str) -> Expr:
    return per_heat & basis.source.is_(source)


class FuelTable(Table):
    dry = Constant(
        "F_d",
        "Dry F factor",
        "dscf/MMBtu",
        {k: f[1] for k, f in FUELS.items()},
        cite=M19.table("19-2"),
        unconfirmed=True,
    )
    carbon = Constant(
        "F_c",
        "Carbon F factor",
        "scf/MMBtu",
        {k: f[2] for k, f in FUELS.items()},
        cite=M19.table("19-2"),
        unconfirmed=True,
    )


fuel_table = FuelTable("fuels", "F factors of fuels", FUEL_ROWS, applies=_from("table"))


def _share(symbol: str, element: str) -> Input:
    return Input(f"%{symbol}", f"{element}, by mass", "%", at_least=0, at_most=100)


class FuelAnalysis(Table):
    carbon = _share("C", "Carbon")
    hydrogen = _share("H", "Hydrogen")
    sulfur = _share("S", "Sulfur")
    nitrogen = _share("N", "Nitrogen")
    oxygen = _share("O", "Oxygen")
    heating_value = Input("GCV", "Gross calorific value, on the same basis", "Btu/lb", above=0)
    whole = Check(
        "The elements add up to at most 100.5 %",
        add(carbon, hydrogen, sulfur, nitrogen, oxygen) <= 100.5,
        note="Half a percent is left for rounding.",
        cite=M19.section("12.3.2"),
        consequence="Mend the analysis.",
    )


analysis = FuelAnalysis("fuel_analysis", "Fuel analysis", applies=_from("analysis"))


class Factors(Table):
    fuel = Choice("Fuel", FUEL_ROWS.labels, applies=basis.source.is_("table"))
    dry_entered = Input(
        "F_d",
        "Dry F factor, entered",
        "dscf/MMBtu",
        above=0,
        applies=basis.source.is_("entered") & basis.factor.is_("dry"),
    )
    carbon_entered = Input(
        "F_c",
        "Carbon F factor, entered",
        "scf/MMBtu",
        above=0,
        applies=basis.source.is_("entered") & basis.factor.is_("carbon"),
    )


factors = Factors("factors", "F factor", applies=per_heat)


def _factor(entry: Input, listed: Constant, from_analysis: Expr) -> Expr:
    of_fuel = cases(factors.fuel, {key: listed.row(key) for key in FUELS})
    return cases(basis.source, {"entered": entry, "table": of_fuel, "analysis": _if_it_burns(from_analysis)})


_gas_made = (
    3.64 * analysis.hydrogen
    + 1.53 * analysis.carbon
    + 0.57 * analysis.sulfur
    + 0.14 * analysis.nitrogen
    - 0.46 * analysis.oxygen
)
_burns = analysis.add(
    "burns",
    Check(
        "The analysis gives a positive volume of stack gas",
        when(basis.factor.is_("dry"), _gas_made, analysis.carbon) > 0,
        cite=M19.section("12.3.2"),
        consequence="There is no F factor. Enter each element in percent by mass.",
    ),
)


def _if_it_burns(factor: Expr) -> Expr:
    return when(_burns, factor, empty("the fuel analysis gives no stack gas"))


dry_factor = factors.add(
    "dry",
    Formula(
        "F_d",
        "Dry F factor",
        "dscf/MMBtu",
        _factor(factors.dry_entered, fuel_table.dry, 10**6 * _gas_made / analysis.heating_value),
        decimals=0,
        applies=basis.factor.is_("dry"),
        cite=M19.eq("19-13"),
    ),
)
carbon_factor = factors.add(
    "carbon",
    Formula(
        "F_c",
        "Carbon F factor",
        "scf/MMBtu",
        _factor(factors.carbon_entered, fuel_table.carbon, 10**6 * 0.321 * analysis.carbon / analysis.heating_value),
        decimals=0,
        applies=basis.factor.is_("carbon"),
        cite=M19.eq("19-15"),
    ),
)


def _unless_ambient(o2: Operand, value: Expr) -> Expr:
    return when(o2 < AMBIENT_O2, value, empty("gas with the oxygen of air cannot be corrected"))


def to_reference_o2(o2: Operand) -> Expr:
    return _unless_ambient(o2, oxygen_factor(o2, basis.reference_o2))


def _unless_no_co2(value: Expr) -> Expr:
    return when(gas.co2 > 0, value, empty("gas without carbon dioxide cannot be corrected"))


class RunFactors(Table):
    to_o2 = Formula("k_O2", "Factor to the reference O₂", "", to_reference_o2(gas.o2), cite=M19.name)
    to_co2 = Formula("k_CO2", "Factor to 12 % CO₂", "", _unless_no_co2(12 / gas.co2), cite=M19.name)
    gas_per_heat = Formula(
        "V_H",
        "Stack gas for each MMBtu",
        "dscf/MMBtu",
        when(
            basis.factor.is_("dry"),
            _unless_ambient(gas.o2, dry_factor * AMBIENT_O2 / (AMBIENT_O2 - gas.o2)),
            _unless_no_co2(carbon_factor * 100 / gas.co2),
        ),
        decimals=0,
        applies=per_heat,
        cite=M19.eq("19-1 and 19-6"),
    )


run_factors = RunFactors("run_factors", "Correction factors", per_run=True, applies=with_field)

BASIS_SHEET = Sheet("basis", "Reference O₂ and fuel", basis, analysis, factors, fuel_table)
