"""The stack's flow from a carbon balance, and the emission rate."""

from core.declare import WARNING, Check, Formula, Table, between, by_row, convert, empty, maximum, quantity, when
from forms.m5h import equations
from forms.m5h.analysis import catch
from forms.m5h.equations import M5H
from forms.m5h.sampling import log, train, volume
from forms.m5h.setup import GASES, analysers, constants, heater, procedure
from forms.shared.flue_gas import dry_gas_moles
from forms.shared.method28.conditions import Conditions, Preparation
from forms.shared.method28.fuel import Fuel
from forms.shared.stack_loss import StackLoss
from forms.shared.validity import DEVIATION

_CITE = M5H.section("8.9.2")
fuel = Fuel(heater, log)
preparation = Preparation(heater)
records = Conditions(heater, preparation, fuel, log)
stack_loss = StackLoss(log, log.scale, fuel.moisture)
(flue,) = stack_loss.log_columns


class Emissions(Table):
    logged = Check(
        "The flue's CO2 and CO are logged",
        stack_loss.logged,
        cite=_CITE,
        says="No flue gas is logged, so the stack's flow is not known",
        consequence="The stack's flow comes from them: choose the logged flue gas on the Stack loss sheet.",
    )
    co2 = Formula("%CO2", "Mean CO2, dry", "% vol", log.whole.mean(flue.co2), decimals=3, cite=_CITE)
    co = Formula("%CO", "Mean CO, dry", "% vol", log.whole.mean(flue.co), decimals=3, cite=_CITE)
    burning = Check(
        "The flue gas is that of a fire", between(co2, 1, 20), weight=WARNING, cite=_CITE, working=True,
        consequence="Check the logged CO2 and its unit.",
    )  # fmt: skip
    moles = Formula.of(
        "Dry exhaust gas", when(logged, dry_gas_moles(co2, co, heater.hydrocarbons), empty("no flue gas was logged")),
        decimals=1,
    )  # fmt: skip
    flow = Formula.of(
        "Stack flow", equations.stack_flow(constants.molar_volume, moles, fuel.rate), decimals=2, unconfirmed=True
    )
    concentration = Formula.of(
        "Particulate concentration",
        equations.concentration(convert(catch.mass, "mg", "g"), convert(volume.dry, "dscf", "dscm")),
    )
    rate = Formula.of("Emission rate", equations.emission_rate(concentration, flow), decimals=2, unconfirmed=True)
    factor = Formula("EF", "Emission factor, dry fuel", "g/kg", rate / fuel.rate, decimals=2, cite=M5H.section("12"))


class Ranges(Table):
    # Each row has its own unit, as the span has.
    highest = Formula(
        "C_max", "Highest reading", "",
        by_row(
            {
                gas: maximum(column, where=log.in_run) / quantity(1, column.unit)
                for gas, column in (("co2", flue.co2), ("co", flue.co), ("so2", train.tracer))
            }
        ),
        cite=_CITE, working=True,
    )  # fmt: skip
    spanned = Check(
        "Each reading lies within its analyser's span", highest <= analysers.span, heading="Within the span",
        cite=_CITE,
        says="A reading of {value} is beyond the analyser's span", consequence=DEVIATION,
    )  # fmt: skip


emissions = Emissions("emissions", "Emissions", per_run=True)
ranges = Ranges("ranges", "Readings against the spans", GASES, per_run=True, applies=procedure.checks_kept)
