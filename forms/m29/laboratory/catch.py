"""Each metal's total in the train, after its blanks."""

from collections.abc import Callable

from core.declare import (
    Expr,
    Formula,
    Operand,
    Table,
    Term,
    by_row,
    when,
)
from forms.m29.laboratory.mercury import mercury_rule, mercury_total
from forms.m29.laboratory.metal_fractions import Half, back, combined, front
from forms.m29.rows import METALS
from forms.m29.scope import metals, options
from forms.shared.metals import M29


def _of_metal(
    of_mercury: Term, of_half: Callable[[Half], Operand], halves: Callable[[Expr], Expr] = Expr.as_expr
) -> Expr:
    separate = halves(of_half(front) + of_half(back))
    return by_row({"Hg": of_mercury}, otherwise=when(options.combined, of_half(combined), separate))


class Catch(Table):
    below = Formula(
        "s_ND",
        "Share of its fractions below detection",
        "",
        _of_metal(
            mercury_total.non_detects / 5, lambda half: when(half.sample.non_detect, 1, 0), lambda both: both / 2
        ),
        decimals=2,
        heading="Share not detected",
    )
    is_less = Formula("", "Has a non-detect", "", below > 0)
    mass = Formula(
        "M_t",
        "Total in the train",
        "µg",
        _of_metal(mercury_rule.net, lambda half: half.rule.net),
        less_than=is_less,
        cite=M29.eq("29-4 and 29-9"),
    )
    limit = Formula(
        "M_DL",
        "Detection limit of the train",
        "µg",
        _of_metal(mercury_total.limit_mass, lambda half: half.sample.limit_mass),
        heading="Detection limit",
        cite=M29.section("13.3.3"),
    )


catch = Catch("catch", "Catch", METALS, per_run=True, applies=metals.analysed)
