"""The water that the impingers and the silica gel collected, weighed or measured."""

from core.declare import (
    WARNING,
    Check,
    Formula,
    Input,
    OpenRows,
    Table,
    Text,
    Tolerance,
    cases,
    entered,
    entered_or,
    quantity,
    total,
    when,
)
from forms.m29.field.records import records
from forms.m29.scope import full_field, standard
from forms.shared.metals import M29
from forms.shared.method5.equations import M5

BALANCE = Tolerance(0.5, cite=M29.section("10.4"), independent=True)
CYLINDER = Tolerance(1, cite=M5.section("6.1.1.8"), independent=True)
_CITE = M5.section("12.4")


class Impingers(Table):
    contents = Text("Contents", optional=True)
    initial = Input("W_i", "Weight before", "g", at_least=0, decimals=1, plausible=(None, 2500), tolerance=BALANCE)
    final = Input("W_f", "Weight after", "g", at_least=0, decimals=1, plausible=(None, 4000), tolerance=BALANCE)
    gain = Formula("ΔW_i", "Gain", "g", final - initial, decimals=1, cite=_CITE)
    likely = Check(
        "An impinger did not lose more than its reagent",
        gain >= -110,
        weight=WARNING,
        heading="Likely",
        says="The impinger's gain is {value}, a greater loss than its 100 ml of reagent can explain",
        cite=M29.section("8.1.3.1"),
        consequence="Look for swapped or mistyped weights.",
        working=True,
    )


impingers = Impingers(
    "impingers",
    "Impingers and silica gel",
    OpenRows("Impinger", per_run=True),
    applies=full_field & ~records.water.is_("totals"),
    note="Everything that was weighed.",
)


class Liquids(Table):
    initial = Input("V_l,i", "Volume before", "ml", at_least=0, plausible=(None, 500), tolerance=CYLINDER)
    final = Input("V_l,f", "Volume after", "ml", at_least=0, plausible=(None, 2000), tolerance=CYLINDER)
    gain = Formula("ΔV_l", "Gain", "ml", final - initial, decimals=1, cite=_CITE)


liquids = Liquids(
    "liquids",
    "Impingers measured by volume",
    OpenRows("Impinger", per_run=True),
    applies=full_field & records.water.is_("measured"),
)


class Totals(Table):
    liquid = Input("V_l", "Liquid gained, by volume", "ml", plausible=(0, 3000), optional=True, tolerance=CYLINDER)
    weighed = Input(
        "W_l,net",
        "Water gained, by weight",
        "g",
        plausible=(0, 3000),
        optional=True,
        tolerance=BALANCE,
        note="The silica gel's gain, and that of any impinger that is not in the volume above.",
    )


totals = Totals(
    "water_totals",
    "Water collected",
    per_run=True,
    applies=full_field & records.water.is_("totals"),
    note="Either or both.",
)

# The older constants take a gram of water for a millilitre.
_DENSITY = cases(standard.edition, {"today": quantity(0.9982, "g/ml", "ρ_w"), "older": quantity(1, "g/ml", "ρ_w")})
WATER_COLLECTED = cases(
    records.water,
    {
        "weighed": total(impingers.gain),
        "measured": _DENSITY * total(liquids.gain) + total(impingers.gain),
        "totals": when(
            entered(totals.liquid), _DENSITY * totals.liquid + entered_or(totals.weighed, 0), totals.weighed
        ),
    },
)
WATER_TABLES = (liquids, impingers, totals)
