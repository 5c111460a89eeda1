"""Reagent blanks are optional, but one that failed a check is not put right by saying that none was analysed."""

from functools import reduce
from operator import or_

from core.declare import Check, Expr, Operand, Table, between, entered, quantity, when
from forms.m29.laboratory import containers
from forms.m29.laboratory.mercury import mercury_blank
from forms.m29.laboratory.volumes import blank_times as times
from forms.m29.rows import MERCURY_FRACTIONS
from forms.m29.scope import options
from forms.shared.metals import M29


def _if_entered(entry: Operand, is_wrong: Operand) -> Expr:
    return when(entered(entry), is_wrong, False)


_held = (times.analysed - times.filtered) * quantity(24, "hr/day")
_failed = reduce(
    or_,
    [
        _if_entered(times.filtered, _if_entered(times.analysed, ~between(_held, 0, 48))),
        _if_entered(times.digestion, times.digestion < 24),
        *(_if_entered(each, ~each.equals(10)) for each in map(mercury_blank.aliquot.row, MERCURY_FRACTIONS.keys)),
        *(_if_entered(each, ~each) for each in map(containers.blanks.at_mark.row, ("8A", "8B", "9", "10", "11"))),
    ],
)


class UnusedBlanks(Table):
    sound = Check(
        "Reagent blanks that are recorded but not used had met their checks",
        False,
        applies=when(options.blanks, False, _failed),
        cite=M29.section("9.1"),
        says="Reagent blanks are recorded and fail a check, but the job says that none was analysed",
        consequence="Turn the reagent blanks on to see the check, or record setting them aside as a deviation.",
    )


unused_blanks = UnusedBlanks("unused_blanks", "Reagent blanks that are not used")
