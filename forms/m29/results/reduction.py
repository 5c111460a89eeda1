"""The inlet of the control device, for a limit that a percent reduction can also meet."""

from core.declare import PERCENT, Formula, Input, Sheet, Table, count, entered, when
from forms.m29.results.corrections import to_reference_o2
from forms.m29.results.emissions import in_run
from forms.m29.results.limits import limits, with_inlet
from forms.m29.rows import POLLUTANTS
from forms.m29.scope import pollutants
from forms.shared.method19.equations import AMBIENT_O2

REDUCTION = "40 CFR 60.58b(d)(2)"

allowed = Table("limit_reductions", "Limits with a reduction", limits.rows)
has_reduction = allowed.add(
    "has",
    Formula(
        "",
        "Has a reduction",
        "",
        with_inlet & entered(limits.reduction),
        key="limit_workings.has_reduction",
        shown=with_inlet,
        working=True,
    ),
)


class InletGas(Table):
    o2 = Input("%O_2,in", "Oxygen at the inlet, dry", "% vol", at_least=0, below=AMBIENT_O2, plausible=(2, 19))


inlet_gas = InletGas("inlet_gas", "Inlet gas", per_run=True, applies=with_inlet)


class Inlet(Table):
    measured = Input("C_in", "Concentration at the inlet", "µg/dscm", above=0, plausible=(1, 3e7))
    corrected = Formula("C_in,O2", "At the reference O₂", "µg/dscm", measured * to_reference_o2(inlet_gas.o2))
    reduction = Formula(
        "Red", "Reduction", "%", PERCENT * (corrected - in_run["ug_dscm_o2"]) / corrected, decimals=2, cite=REDUCTION
    )


_needed = when(with_inlet, count(limits.pollutant.equals(pollutants.name) & has_reduction) > 0, False)
inlet = Inlet("inlet", "Inlet of the control device", POLLUTANTS, per_run=True, applies=_needed)

INLET_SHEET = Sheet("inlet", "Inlet", inlet_gas, inlet)
