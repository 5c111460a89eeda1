"""The limits that a permit sets."""

from core.declare import Choice, Input, OpenRows, Table, YesNo
from forms.m29.results.units import UNITS
from forms.m29.rows import POLLUTANTS
from forms.m29.scope import with_field


class Terms(Table):
    inlet = YesNo(
        "A limit can also be met by percent reduction",
        default=False,
        applies=with_field,
        note="Adds the control device's inlet to each run.",
    )


terms = Terms("permit", "Percent reduction")
with_inlet = with_field & terms.inlet


class Limits(Table):
    pollutant = Choice("Pollutant", POLLUTANTS.labels)
    limit = Input("L", "Limit", above=0)
    unit = Choice("In", UNITS)
    reduction = Input(
        "R_min", "Or a reduction of at least", "%", above=0, at_most=100, optional=True, applies=with_inlet
    )


limits = Limits(
    "limits",
    "Permit limits",
    OpenRows("Limit", per_run=False, at_least=0),
    note="For a limit on several metals together, put them in a sum under Metals to analyse.",
)
