"""The stack's flow from a carbon balance, and the emission rate."""

from core.declare import Check, Formula, Table, convert, empty, when
from forms.m5h.analysis import catch
from forms.m5h.sampling import log, volume
from forms.m5h.setup import M5H, constants, heater
from forms.shared.flue_gas import M28A, dry_gas_moles
from forms.shared.method28.fuel import Fuel
from forms.shared.stack_loss import StackLoss

_CITE = M5H.name
fuel = Fuel(heater, log)
stack_loss = StackLoss(log, log.scale, fuel.moisture)
(flue,) = stack_loss.log_columns


class Emissions(Table):
    logged = Check(
        "The flue's CO2 and CO are logged",
        stack_loss.logged,
        cite=_CITE,
        consequence="The stack's flow comes from them: choose the logged flue gas on the Stack loss sheet.",
    )
    co2 = Formula("%CO2", "Mean CO2, dry", "% vol", log.whole.mean(flue.co2), decimals=3, cite=_CITE)
    co = Formula("%CO", "Mean CO, dry", "% vol", log.whole.mean(flue.co), decimals=3, cite=_CITE)
    moles = Formula(
        "N_T",
        "Dry exhaust gas",
        "g-mol/kg",
        when(logged, dry_gas_moles(co2, co, heater.hydrocarbons), empty("no flue gas was logged")),
        decimals=1,
        cite=M28A.eq("28A-5"),
    )
    flow = Formula(
        "Q_sd",
        "Stack flow",
        "dscm/hr",
        constants.molar_volume * moles * fuel.rate,
        decimals=2,
        unconfirmed=True,
        cite=_CITE,
    )
    concentration = Formula(
        "c_s",
        "Particulate concentration",
        "g/dscm",
        convert(catch.mass.as_expr(), "mg", "g") / convert(volume.dry.as_expr(), "dscf", "dscm"),
        cite=_CITE,
    )
    rate = Formula("E", "Emission rate", "g/hr", concentration * flow, decimals=2, unconfirmed=True, cite=_CITE)
    factor = Formula("EF", "Emission factor, dry fuel", "g/kg", rate / fuel.rate, decimals=2, cite=_CITE)


emissions = Emissions("emissions", "Emissions", per_run=True)
