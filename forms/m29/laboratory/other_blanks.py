"""Field, train and method blanks. They are shown beside the results; only the reagent blanks are subtracted."""

from collections.abc import Callable
from functools import reduce
from operator import or_

from core.declare import (
    Expr,
    Formula,
    Operand,
    Reading,
    Sheet,
    Table,
    Term,
    add,
    by_row,
    count,
    entered,
    entered_or,
    known,
    when,
)
from forms.m29.laboratory.analysis import READING_NOTE
from forms.m29.rows import MERCURY_FRACTIONS, METALS_BUT_MERCURY, POLLUTANTS
from forms.m29.scope import has_blank, metals, options, with_mercury

totals = Table(
    "other_blank_totals",
    "Blanks that are not subtracted",
    POLLUTANTS,
    applies=when(known(metals.analysed), metals.analysed, False),
)


def _mass(label: str, applies: Term = True) -> Reading:
    return Reading("m_lab", label, "µg", plausible=(None, 500), optional=True, applies=applies, note=READING_NOTE)


def _is_marked(part: Reading) -> Expr:
    return when(entered(part), part.is_below, False)


def _if_reported(part: Operand) -> Expr:
    return entered_or(part, 0)


class OtherBlank(Table):
    """Each metal's µg in either half, or in both combined. `mercury` has a row for each of its fractions."""

    def __init__(self, kind: str) -> None:
        title = f"{kind.capitalize()} blank"
        self.analysed = has_blank[kind]
        super().__init__(f"{kind}_blank", title, METALS_BUT_MERCURY, applies=self.analysed & metals.analysed)
        self.front = _mass("Front half", ~options.combined)
        self.back = _mass("Back half", ~options.combined)
        self.combined = _mass("Both halves", options.combined)
        self.of_mercury = Table(
            f"{kind}_blank_mercury", f"{title}: mercury", MERCURY_FRACTIONS, applies=self.analysed & with_mercury
        )
        self.mercury = self.of_mercury.add("mass", _mass("Mercury"))

        marked = Formula("", "Not detected", "", _is_marked(self.mercury), working=True)
        self.of_mercury.add("non_detect", marked)

        def of_metal(of_mercury: Term, term: Callable[[Reading], Expr], joined: Callable[[Expr, Expr], Expr]) -> Expr:
            halves = when(options.combined, term(self.combined), joined(term(self.front), term(self.back)))
            return by_row({"Hg": of_mercury}, halves)

        fractions = [self.mercury.row(key) for key in MERCURY_FRACTIONS.keys]
        given = when(self.analysed, of_metal(reduce(or_, map(entered, fractions)), entered, or_), False)
        is_less = of_metal(count(marked) > 0, _is_marked, or_)
        less_than = totals.add(
            f"{kind}_is_less", Formula("", "Has a non-detect", "", is_less, applies=given, working=True)
        )
        whole = of_metal(add(*map(_if_reported, fractions)), _if_reported, Operand.__add__)
        self.total = totals.add(
            kind,
            Formula(
                f"M_{kind}",
                f"{title}, not subtracted",
                "µg",
                whole,
                less_than=less_than,
                applies=given,
                note="The sum of the parts that were reported.",
            ),
        )


OTHER_BLANKS = {kind: OtherBlank(kind) for kind in has_blank}

OTHER_BLANKS_SHEET = Sheet(
    "other_blanks",
    "Field, train and method blanks",
    *(table for blank in OTHER_BLANKS.values() for table in (blank, blank.of_mercury)),
)
