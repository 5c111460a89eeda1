"""Each metal's total in the train, after its blanks."""

from collections.abc import Callable

from core.declare import Expr, Formula, Grid, Operand, Table, Term, because, by_row, first_of, known, when
from forms.m29 import equations
from forms.m29.laboratory.mercury import mercury, mercury_rule, mercury_total
from forms.m29.laboratory.metal_fractions import Half, back, combined, front
from forms.m29.rows import METALS
from forms.m29.scope import metals, options
from forms.shared.metals import M29


def _of_metal(of_mercury: Term, of_combined: Term, of_both_halves: Term) -> Expr:
    return by_row({"Hg": of_mercury}, otherwise=when(options.combined, of_combined, of_both_halves))


def _in_train(of_mercury: Term, of_half: Callable[[Half], Operand]) -> Expr:
    return _of_metal(of_mercury, of_half(combined), of_half(front) + of_half(back))


def _if_not_detected(half: Half) -> Expr:
    return when(half.sample.non_detect, 1, 0)


_collected = _in_train(mercury_total.collected, lambda half: half.sample.mass)


class Catch(Table):
    below = Formula(
        "s_ND",
        "Share of its fractions not detected",
        "",
        _of_metal(
            mercury_total.non_detects / 5,
            _if_not_detected(combined),
            (_if_not_detected(front) + _if_not_detected(back)) / 2,
        ),
        decimals=2,
        heading="Share not detected",
        working=True,
    )
    is_less = Formula("", "Has a non-detect", "", below > 0, working=True)
    mass = Formula.of(
        "Total in the train",
        _of_metal(
            equations.total_mercury(mercury.mass.row("1B"), mercury_total.back, mercury_rule.applied),
            combined.sample.mass - combined.rule.applied,
            equations.total_mass(front.sample.mass, front.rule.applied, back.sample.mass, back.rule.applied),
        ),
        symbol="M_t",
        less_than=is_less,
        cite=M29.eq("29-4 and 29-9"),
        working=True,
    )
    limit = Formula(
        "M_t,DL",
        "Detection limit of the train",
        "µg",
        _in_train(mercury_total.limit_mass, lambda half: half.sample.limit_mass),
        heading="Detection limit",
        cite=M29.section("13.3.3"),
        working=True,
    )
    hidden = Formula(
        "M_h",
        "Mass that the blank may hide",
        "µg",
        first_of(
            (mass >= _collected, because("No blank was subtracted, so none hides anything", 0)),
            (
                known(limit),
                when(
                    mass < limit,
                    because("The blank takes the total under its detection limit, which it may reach", limit - mass),
                    because("The total stays above its detection limit after the blank", 0),
                ),
            ),
            (
                mass < _collected / 2,
                because("The blank takes most of the total, and no detection limit is known", _collected - mass),
            ),
            otherwise=because("Most of the total is left after the blank", 0),
        ),
        heading="Hidden by blank",
        note="A limit is shown to be met only if it is met with this added.",
        cite=M29.section("13.3.3"),
        working=True,
    )
    masked = Formula(
        "s_b",
        "Below detection after the blank (1) or not (0)",
        "",
        when(known(limit) & (hidden > 0), 1, 0),
        heading="Masked by blank",
        working=True,
    )


catch = Catch("catch", "Catch", METALS, per_run=True, applies=metals.analysed)
CATCH_GRIDS = (
    Grid(catch.title, catch.mass, catch.limit),
    Grid("Marks of the catch", catch.below, catch.is_less, catch.hidden, catch.masked, workings=True),
)
