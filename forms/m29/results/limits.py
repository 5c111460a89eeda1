"""The limits that a permit sets, and the sampling that it asks for."""

from core.declare import Choice, Formula, Input, OpenRows, Rounding, Table, YesNo, known, position
from forms.m29.results.units import UNITS
from forms.m29.rows import POLLUTANTS
from forms.m29.scope import with_field


class Terms(Table):
    least_minutes = Input("θ_min", "Least sampling time of a run", "min", above=0, plausible=(30, 720), optional=True)
    least_volume = Input("V_min", "Least gas volume of a run", "dscf", above=0, plausible=(15, 700), optional=True)
    least_points = Input("n_p,min", "Least number of points", whole=True, above=0, plausible=(1, 49), optional=True)
    inlet = YesNo(
        "A limit can also be met by percent reduction",
        default=False,
        note="Adds the control device's inlet to each run.",
    )


terms = Terms("permit", "Conditions of the permit", applies=with_field)
with_inlet = with_field & terms.inlet


class Limits(Table):
    def __init__(self) -> None:
        note = "A limit on several metals together is on a sum, whose metals are marked in the table of metals."
        super().__init__("limits", "Permit limits", OpenRows("Limit", per_run=False, at_least=0), note=note)
        self.pollutant = Choice("Pollutant", POLLUTANTS.labels)
        unit = Choice("Unit", UNITS)
        self.limit = Input("L_E", "Limit", above=0, unit_by=unit)
        self.unit = unit
        self.reduction = Input(
            "Red_min",
            "Or a reduction of at least",
            "%",
            above=0,
            at_most=100,
            plausible=(10, 100),
            optional=True,
            applies=with_inlet,
        )


limits = Limits()
in_mass = Table("limits_in_mass", "Limits on a mass")
_first = in_mass.add(
    "first", Formula("", "First limit in µg", "", position(limits.unit, limits.unit.word("ug")), retired=True)
)
# Without field data there is no permit to enter, though a limit in µg that was entered before is still judged.
with_permit = with_field | known(_first)
for _entry in (limits.pollutant, limits.limit, limits.unit):
    _entry.shown = with_permit

rounding = Rounding(with_permit)
