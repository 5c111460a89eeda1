"""What turns a concentration into a permit's unit: diluent corrections, F factors and the process rate."""

from core.declare import (
    IMPOSSIBLE,
    WARNING,
    Check,
    Choice,
    Constant,
    Expr,
    FixedRows,
    Formula,
    Input,
    Operand,
    Sheet,
    Table,
    add,
    because,
    between,
    cases,
    empty,
    quantity,
    when,
)
from core.model.usage.conditions import ReferenceLevel
from forms.m29.field.stack_gas import gas
from forms.m29.results.limits import limits, with_inlet
from forms.m29.results.units import CORRECTED, UnitsUsed, corrected_to, further
from forms.m29.scope import standard, with_field
from forms.shared.method5.equations import M5
from forms.shared.method19 import equations as method19
from forms.shared.method19.equations import AMBIENT_O2, M19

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
_USUAL_DRY, _USUAL_CARBON = (7000, 13000), (700, 2400)
FUEL_ROWS = FixedRows("Fuel", {key: name for key, (name, _, _) in FUELS.items()})

units_used = UnitsUsed(limits.unit)
_at_o2 = units_used.any_of(*corrected_to("o2")) | with_inlet
_at_co2 = units_used.any_of(*corrected_to("co2_ref"))
_NORMAL = ("mg_nm3", "ug_nm3")
_per_normal = units_used.any_of(*_NORMAL, *(key for key, (plain, _) in CORRECTED.items() if plain in _NORMAL))


class Basis(Table):
    reference_o2 = ReferenceLevel(
        "%O_2,ref", "Reference oxygen", "O₂", usual=7, below=AMBIENT_O2, plausible=(None, 19), option=True, shown=_at_o2
    )
    in_percent = Check(
        "The reference oxygen is given in percent",
        reference_o2.equals(0) | (reference_o2 >= 1),
        applies=_at_o2,
        weight=WARNING,
        says="A reference of {reference} of oxygen is unusual",
        shows={"reference": reference_o2},
        cite=M19.name,
        consequence="Enter 7 for 7 %.",
        working=True,
    )
    reference_co2 = ReferenceLevel(
        "%CO_2,ref",
        "Reference carbon dioxide",
        "CO₂",
        usual=12,
        below=100,
        plausible=(3, 20),
        option=True,
        applies=_at_co2,
    )
    factor = Choice(
        "Emissions by heat input",
        {"none": "Not reported", "dry": "F_d and O₂", "carbon": "F_c and CO₂", "heat": "From the heat input rate"},
        default="none",
        option=True,
    )
    source = Choice(
        "The F factor is",
        {"entered": "Entered", "table": "From Table 19-2", "analysis": "From a fuel analysis"},
        default="entered",
        applies=factor.is_("dry", "carbon"),
        option=True,
    )
    to_normal = Formula(
        "k_N",
        "Standard volume of a normal cubic metre",
        "dscm/Nm³",
        because(
            "A normal cubic metre is at 0 °C, which is 32 °F",
            standard.temperature / (standard.offset + quantity(32, "°F")),
        ),
        digits=5,
        applies=_per_normal,
        cite=M5.section("12.1"),
    )


basis = Basis("basis", "Basis of the results", applies=with_field)
per_heat = with_field & ~basis.factor.is_("none")
_by_f_factor = with_field & basis.factor.is_("dry", "carbon")
_DRY, _CARBON = basis.factor.is_("dry"), basis.factor.is_("carbon")


def _from(source: str) -> Expr:
    return _by_f_factor & basis.source.is_(source)


def _share(symbol: str, element: str, least: float, most: float) -> Input:
    return Input(f"%{symbol}", f"{element}, by mass", "%", at_least=0, at_most=100, plausible=(least, most))


class FuelAnalysis(Table):
    carbon = _share("C", "Carbon", 10, 100)
    hydrogen = _share("H", "Hydrogen", 0, 30)
    sulfur = _share("S", "Sulfur", 0, 10)
    nitrogen = _share("N", "Nitrogen", 0, 60)
    oxygen = _share("O", "Oxygen", 0, 55)
    heating_value = Input("GCV", "Gross calorific value, on the same basis", "Btu/lb", above=0, plausible=(2000, 26000))
    whole = Check(
        "The elements add up to at most 100.5 %",
        add(carbon, hydrogen, sulfur, nitrogen, oxygen) <= 100.5,
        says="The elements add up to {value}",
        note="Half a percent is left for rounding.",
        cite=M19.section("12.3.2"),
        consequence="Mend the analysis.",
    )
    _dry = method19.dry_f_factor(hydrogen, carbon, sulfur, nitrogen, oxygen, heating_value)
    _carbon = method19.carbon_f_factor(carbon, heating_value)
    burns = Check(
        "The analysis gives a positive volume of stack gas",
        when(_DRY, _dry, _carbon) > 0,
        weight=IMPOSSIBLE,
        says="The analysis gives an F factor of {value}",
        working=True,
        cite=M19.section("12.3.2"),
        consequence="There is no F factor. Enter each element in percent by mass.",
    )


analysis = FuelAnalysis("fuel_analysis", "Fuel analysis", applies=_from("analysis"))


class Factors(Table):
    fuel = Choice("Fuel", FUEL_ROWS.labels, applies=basis.source.is_("table"))
    dry_entered = Input(
        "F_dry",
        "Dry F factor",
        "dscf/MMBtu",
        above=0,
        plausible=_USUAL_DRY,
        applies=basis.source.is_("entered") & _DRY,
    )
    carbon_entered = Input(
        "F_carbon",
        "Carbon F factor",
        "scf/MMBtu",
        above=0,
        plausible=_USUAL_CARBON,
        applies=basis.source.is_("entered") & _CARBON,
    )


factors = Factors("factors", "F factor", applies=_by_f_factor)


def _listed(symbol: str, label: str, unit: str, column: int) -> Constant:
    values = {key: float(fuel[column]) for key, fuel in FUELS.items()}
    return Constant(symbol, label, unit, values, cite=M19.table("19-2"), unconfirmed=True)


class FuelTable(Table):
    dry = _listed("F_dry,19-2", "Dry F factor", "dscf/MMBtu", 1)
    carbon = _listed("F_carbon,19-2", "Carbon F factor", "scf/MMBtu", 2)


fuel_table = FuelTable("fuels", "F factors of fuels", FUEL_ROWS, applies=_from("table"))


def _factor(entry: Input, listed: Constant, from_analysis: Expr) -> Expr:
    of_fuel = cases(factors.fuel, {key: listed.row(key) for key in FUELS})
    if_it_burns = when(analysis.burns, from_analysis, empty("the fuel analysis gives no stack gas"))
    return cases(basis.source, {"entered": entry, "table": of_fuel, "analysis": if_it_burns})


_dry = _factor(factors.dry_entered, fuel_table.dry, analysis._dry)
_carbon = _factor(factors.carbon_entered, fuel_table.carbon, analysis._carbon)
_ENTERED = basis.source.is_("entered")
_F_FACTORS = M19.section("12.3")
dry_factor = factors.add(
    "dry", Formula.of("Dry F factor", _dry, decimals=0, applies=_DRY, shown=~_ENTERED, cite=_F_FACTORS)
)
carbon_factor = factors.add(
    "carbon", Formula.of("Carbon F factor", _carbon, decimals=0, applies=_CARBON, shown=~_ENTERED, cite=_F_FACTORS)
)
factors.add(
    "likely",
    Check(
        "The analysis gives an F factor like a fuel's",
        when(_DRY, between(dry_factor, *_USUAL_DRY), between(carbon_factor, *_USUAL_CARBON)),
        applies=basis.source.is_("analysis"),
        weight=WARNING,
        says="The analysis gives an F factor of {value}, where {limit} is expected",
        cite=M19.table("19-2"),
        consequence="Check that the elements and the calorific value are on the same basis.",
        working=True,
    ),
)


class Process(Table):
    rate = Input(
        "P_r",
        "Process rate",
        "ton/hr",
        above=0,
        plausible=(0.05, 2000),
        applies=units_used.any_of("lb_ton", "kg_mg"),
        note="Of the feed or product that the limit names. A ton is 2,000 lb; choose Mg/hr for metric tonnes.",
    )
    heat = Input(
        "H_in", "Heat input rate", "MMBtu/hr", above=0, plausible=(0.3, 15000), applies=basis.factor.is_("heat")
    )


process = Process("process", "Process", per_run=True, applies=with_field)


def _unless_ambient(o2: Operand, value: Expr) -> Expr:
    return when(o2 < AMBIENT_O2, value, empty("gas with the oxygen of air cannot be corrected"))


def _unless_no_co2(value: Expr) -> Expr:
    return when(gas.co2 > 0, value, empty("gas without carbon dioxide cannot be corrected"))


def to_reference_o2(o2: Operand) -> Expr:
    return _unless_ambient(o2, method19.oxygen_factor(o2, basis.reference_o2))


def by_f_factor(pounds_per_dscf: Expr) -> Expr:
    """In lb/MMBtu."""
    dry = standard.scaled(when(_ENTERED, factors.dry_entered, dry_factor))
    carbon = standard.scaled(when(_ENTERED, factors.carbon_entered, carbon_factor))
    return when(
        _DRY,
        _unless_ambient(gas.o2, method19.rate_by_oxygen(pounds_per_dscf, dry, gas.o2)),
        _unless_no_co2(method19.rate_by_carbon_dioxide(pounds_per_dscf, carbon, gas.co2)),
    )


def _to_co2(reference: Operand) -> Expr:
    return _unless_no_co2(method19.carbon_dioxide_factor(gas.co2, reference))


class RunFactors(Table):
    to_o2 = Formula.of("Factor to the reference O₂", to_reference_o2(gas.o2), shown=_at_o2)
    to_co2 = Formula.of(
        "Factor to 12 % CO₂",
        _to_co2(quantity(12, "% vol")),
        symbol="k_12",
        shown=units_used.any_of(*corrected_to("co2")),
    )
    to_co2_ref = Formula.of("Factor to the reference CO₂", _to_co2(basis.reference_co2), applies=_at_co2)
    gas_per_heat = Formula(
        "V_H",
        "Stack gas for each MMBtu",
        "dscf/MMBtu",
        by_f_factor(quantity(1, "lb/dscf")) / quantity(1, "lb/dscf"),
        applies=_by_f_factor,
        cite=M19.eq("19-1 and 19-6"),
        retired=True,
    )


run_factors = RunFactors("run_factors", "Correction factors", per_run=True, applies=with_field)

BASIS_SHEET = Sheet("basis", "Units and fuel", further, basis, analysis, factors, fuel_table, units_used.grid)
