"""An analysis that failed a check is not put right by an option under which it is no longer used."""

from functools import reduce
from operator import or_

from core.declare import Check, Expr, Operand, Table, between, entered, known, quantity, when
from forms.m29.laboratory import containers
from forms.m29.laboratory.mercury import mercury_blank
from forms.m29.laboratory.metal_fractions import HALVES
from forms.m29.laboratory.volumes import blank_times as times
from forms.m29.laboratory.volumes import blank_volumes
from forms.m29.rows import MERCURY_FRACTIONS, METALS_BUT_MERCURY
from forms.m29.scope import metals, options
from forms.shared.metals import M29


def _if_entered(entry: Operand, is_wrong: Operand) -> Expr:
    return when(entered(entry), is_wrong, False)


_held = (times.analysed - times.filtered) * quantity(24, "hr/day")
_failed = reduce(
    or_,
    [
        _if_entered(times.filtered, _if_entered(times.analysed, ~between(_held, 0, 48))),
        blank_volumes.overdrawn,
        _if_entered(times.digestion, times.digestion < 24),
        *(_if_entered(each, ~each.equals(10)) for each in map(mercury_blank.aliquot.row, MERCURY_FRACTIONS.keys)),
        *(_if_entered(each, each >= 1) for each in map(mercury_blank.reading.row, MERCURY_FRACTIONS.keys)),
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


class UnusedReadings(Table):
    """Of the halves while they are said to be combined, or the reverse; and of the blanks while there are none."""

    def __init__(self, key: str, *, blank: bool) -> None:
        title = f"{'Blank r' if blank else 'R'}eadings that are not used"
        super().__init__(key, title, METALS_BUT_MERCURY, per_run=not blank, applies=metals.analysed)
        beyond = []
        for half in HALVES:
            reading = (half.blank if blank else half.sample).reading
            used = half.kind.applies & options.blanks if blank else half.kind.applies
            too_high = when(known(metals.linear_limit), reading > metals.linear_limit, False)
            beyond.append(when(used, False, _if_entered(reading, too_high)))
        self.sound = Check(
            "A reading that is recorded but not used was within the linear range",
            False,
            applies=reduce(or_, beyond),
            heading="Linear range",
            cite=M29.section("13.1"),
            says="A reading above the linear range is recorded, and the job's options set it aside",
            consequence="Change the option back to see the check, or record setting it aside as a deviation.",
            working=True,
        )


unused_readings = UnusedReadings("unused_readings", blank=False)
unused_blank_readings = UnusedReadings("unused_blank_readings", blank=True)
unused_blanks = UnusedBlanks("unused_blanks", "Reagent blanks that are not used")
