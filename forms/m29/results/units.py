"""The units in which a permit can set a limit, and which of them a job uses."""

from core.declare import Choice, Expr, FixedRows, Formula, Grid, OpenRows, Table, known, position, row_label
from forms.m29.scope import with_field

_CONCENTRATIONS = {
    "mg_dscm": "mg/dscm",
    "ug_dscm": "µg/dscm",
    "gr_dscf": "gr/dscf",
    "mg_nm3": "mg/Nm³",
    "ug_nm3": "µg/Nm³",
}
_RATES = {"lb_hr": "lb/hr", "g_hr": "g/hr", "kg_hr": "kg/hr", "g_s": "g/s"}
_BY_INPUT = {"lb_mmbtu": "lb/MMBtu", "lb_tbtu": "lb/TBtu", "lb_ton": "lb/ton", "kg_mg": "kg/Mg"}
PLAIN = {"ug": "µg", **_CONCENTRATIONS, **_RATES, **_BY_INPUT}

DILUENTS = {"o2": "reference O₂", "co2": "12 % CO₂", "co2_ref": "reference CO₂"}
# Each corrected unit's plain unit and its diluent.
CORRECTED = {f"{key}_{diluent}": (key, diluent) for diluent in DILUENTS for key in _CONCENTRATIONS}
UNITS = {**PLAIN, **{key: f"{PLAIN[plain]} at {DILUENTS[diluent]}" for key, (plain, diluent) in CORRECTED.items()}}


def corrected_to(*diluents: str) -> list[str]:
    return [key for key, (_, diluent) in CORRECTED.items() if diluent in diluents]


class Further(Table):
    unit = Choice("Unit", UNITS)


further = Further(
    "further_units",
    "Further units of the results",
    OpenRows("Unit", per_run=False, at_least=0),
    applies=with_field,
    note="Results are given as masses, concentrations and hourly rates, and in the unit of each limit.",
)


class UnitsUsed(Table):
    def __init__(self, of_limits: Choice) -> None:
        super().__init__("units_used", "Units in use", FixedRows("Unit", UNITS))
        self.limit = Formula("", "First limit in it", "", position(of_limits, row_label()), retired=True)
        self.asked = Formula("", "Asked for in row", "", position(further.unit, row_label()), retired=True)
        self.used = Formula("", "In use", "", known(self.limit) | known(self.asked), retired=True)
        self.grid = Grid(self.title, self, workings=True)

    def any_of(self, *keys: str) -> Expr:
        first, *rest = map(self.used.row, keys)
        for flag in rest:
            first |= flag
        return first
