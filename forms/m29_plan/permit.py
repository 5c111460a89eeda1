"""Eq. 29-1 in reverse: the sample that brings each permit limit well above its detection limit."""

from core.declare import (
    WARNING,
    Check,
    Formula,
    Input,
    Table,
    at,
    convert,
    count,
    empty,
    entered,
    first_row,
    maximum,
    row_label,
    when,
)
from forms.m29_plan.detection import METALS, choices, planned
from forms.m29_plan.equations import gas_needed, run_time
from forms.m29_plan.sampling import sample, schedule, stack
from forms.m29_plan.site import scope
from forms.shared.metals import M29
from forms.shared.method5 import ranges
from forms.shared.method19.equations import oxygen_factor

_MARGIN = M29.section("13.3.2")
# In µg/dscm. The combustor rules, the most lenient of them included, hold three metals lower than the rest.
_USUAL_LIMITS = {metal: (0.02, {"Cd": 200, "Hg": 600, "Pb": 2000}.get(metal, 20_000)) for metal in METALS.keys}


class Basis(Table):
    margin = Input(
        "k",
        "Limit to be this many times the detection limit",
        default=10,
        at_least=3,
        plausible=(None, 100),
        cite=_MARGIN,
    )
    reference = Input(
        "%O_2,ref",
        "Oxygen to which the limits are corrected",
        "% vol",
        at_least=0,
        below=20.9,
        plausible=(1, 19),
        optional=True,
        note="Leave it empty for limits that hold at the stack's own oxygen.",
    )
    oxygen = Input(
        "%O_2,read",
        "Oxygen expected in the stack, dry",
        "% vol",
        at_least=0,
        below=20.9,
        plausible=ranges.OXYGEN,
        applies=entered(reference) & ~scope.with_site,
    )
    stack_oxygen = Formula(
        "%O_2,s",
        "Oxygen in the stack",
        "% vol",
        when(scope.with_site, stack.o2, oxygen),
        decimals=1,
        applies=entered(reference),
        working=True,
    )


basis = Basis("basis", "Basis of the limits")


class Limits(Table):
    limit = Input(
        "L", "Permit limit", "µg/dscm", above=0, plausible=_USUAL_LIMITS, optional=True, applies=choices.wanted
    )
    limited = Formula("", "Has a limit", "", when(choices.wanted, entered(limit), False))


limits = Limits("limits", "Permit limits", METALS)


class Needed(Table):
    in_stack = Formula(
        "L_s",
        "Limit at the stack's O₂",
        "µg/dscm",
        when(entered(basis.reference), limits.limit * oxygen_factor(basis.reference, basis.stack_oxygen), limits.limit),
        digits=3,
        cite="Method 19",
    )
    ratio = Formula("r", "Times the detection limit", "", in_stack / planned.total, decimals=1, cite=_MARGIN)
    gas = Formula(
        "C_req",
        "Gas needed",
        "dscm",
        when(ratio > 0, gas_needed(basis.margin, sample.gas, ratio), empty("the stack's O₂ must be below 20.9 %")),
        decimals=2,
        cite=_MARGIN,
    )
    minutes = Formula.of("Run time needed", run_time(gas, schedule.rate), symbol="θ_req", decimals=0)
    precise = Check(
        "The limit is at least ten times the detection limit",
        ratio >= 10,
        heading="Ten times",
        weight=WARNING,
        says="The limit is {value} times the detection limit; the method aims at 10",
        cite=_MARGIN,
        consequence="Sample more gas, concentrate the digests, or use a more sensitive technique.",
    )
    usable = Check(
        "The limit is at least three times the detection limit",
        ratio >= 3,
        heading="Three times",
        says="The limit is {value} times the detection limit, too near for a precise result; 3 times is the least",
        cite=_MARGIN,
        consequence="Sample more gas, concentrate the digests, or use a more sensitive technique.",
    )


needed = Needed("needed", "Sample needed", METALS, applies=limits.limited)


class Requirement(Table):
    gas = Formula(
        "C_all",
        "Gas needed for every limit",
        "dscm",
        when(count(limits.limited) > 0, maximum(needed.gas, where=limits.limited), empty("no permit limit is entered")),
        decimals=2,
        cite=_MARGIN,
    )
    gas_us = Formula("C_all,US", "The same in US units", "dscf", convert(gas.as_expr(), "dscm", "dscf"), decimals=1)
    minutes = Formula.of("Run time needed for every limit", run_time(gas, schedule.rate), symbol="θ_all", decimals=0)


requirement = Requirement("requirement", "What the permit needs")


class Governing(Table):
    governs = Formula("", "Needs the most", "", when(limits.limited, needed.gas.equals(requirement.gas), False))
    name = Formula("", "Metal", "", row_label())


governing = Governing("governing", "The metal that needs the most gas", METALS)
requirement_metal = requirement.add(
    "metal", Formula("", "Metal that needs the most", "", at(governing.name, first_row(governing.governs)))
)
