"""Eq. 29-1 in reverse: the sample that brings each permit limit well above its detection limit."""

from core.declare import (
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
from forms.m29_plan.sampling import sample, schedule, stack
from forms.m29_plan.site import scope
from forms.shared.metals import M29
from forms.shared.method19.equations import oxygen_factor

_MARGIN = M29.section("13.3.2")


class Basis(Table):
    margin = Input("k", "Limit to be this many times the detection limit", default=10, at_least=3, cite=_MARGIN)
    reference = Input(
        "%O2_ref",
        "O2 to which the limits are corrected",
        "% vol",
        at_least=0,
        below=20.9,
        optional=True,
        note="Leave it empty for limits that hold at the stack's own O2.",
    )
    oxygen = Input(
        "%O2",
        "O2 expected in the stack, dry",
        "% vol",
        at_least=0,
        below=20.9,
        applies=entered(reference) & ~scope.with_site,
    )
    stack_oxygen = Formula(
        "%O2_s",
        "O2 in the stack",
        "% vol",
        when(scope.with_site, stack.o2, oxygen),
        decimals=1,
        applies=entered(reference),
    )


basis = Basis("basis", "Basis of the limits")


class Limits(Table):
    limit = Input("L", "Permit limit", "µg/dscm", above=0, optional=True, applies=choices.wanted)
    limited = Formula("", "Has a limit", "", when(choices.wanted, entered(limit), False))


limits = Limits("limits", "Permit limits", METALS)


class Needed(Table):
    in_stack = Formula(
        "L_s",
        "Limit at the stack's O2",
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
        when(ratio > 0, basis.margin * sample.gas / ratio, empty("the stack's O2 must be below 20.9 %")),
        decimals=2,
        cite=M29.eq("29-1"),
    )
    minutes = Formula("θ_req", "Run time needed", "min", 60 * gas / schedule.rate, decimals=0)
    precise = Check(
        "The limit is at least ten times the detection limit",
        ratio >= 10,
        heading="Ten times",
        warning=True,
        cite=_MARGIN,
        consequence="Sample more gas, concentrate the digests, or use a more sensitive technique.",
    )
    usable = Check(
        "The limit is at least three times the detection limit",
        ratio >= 3,
        heading="Three times",
        cite=_MARGIN,
        consequence="A result near the limit would be too imprecise to show compliance.",
    )


needed = Needed("needed", "Sample needed", METALS, applies=limits.limited)


class Requirement(Table):
    gas = Formula(
        "C_req",
        "Gas needed for every limit",
        "dscm",
        when(count(limits.limited) > 0, maximum(needed.gas, where=limits.limited), empty("no permit limit is entered")),
        decimals=2,
        cite=_MARGIN,
    )
    gas_us = Formula("C_req,US", "The same in US units", "dscf", convert(gas.as_expr(), "dscm", "dscf"), decimals=1)
    minutes = Formula("θ_req", "Run time needed for every limit", "min", 60 * gas / schedule.rate, decimals=0)


requirement = Requirement("requirement", "What the permit needs")


class Governing(Table):
    governs = Formula("", "Needs the most", "", when(limits.limited, needed.gas.equals(requirement.gas), False))
    name = Formula("", "Metal", "", row_label())


governing = Governing("governing", "The metal that needs the most gas", METALS)
requirement.add("metal", Formula("", "Metal that needs the most", "", at(governing.name, first_row(governing.governs))))
