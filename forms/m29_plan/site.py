"""The sampling site and its traverse points (Method 1)."""

from core.declare import (
    PERCENT,
    WARNING,
    Check,
    Choice,
    Expr,
    FixedRows,
    Formula,
    Input,
    Table,
    YesNo,
    because,
    convert,
    entered_or,
    first_of,
    floor,
    greater,
    lesser,
    quantity,
    row_number,
    sqrt,
    when,
)
from forms.m29_plan.equations import grid_position
from forms.shared.method5 import ranges
from forms.shared.method5.equations import M1, M5, circle_area_ft2, equivalent_diameter, traverse_position

MOST_POINTS = 24
POINTS = FixedRows("Point", [str(number) for number in range(1, MOST_POINTS + 1)])
_SITING, _NUMBER, _LAYOUT = M1.section("1.2"), M1.section("11.2"), M1.section("11.3")
# Method 1 prints its sizes in metres too, and either figure will do.
_SMALLEST, _SMALL = (quantity(round(convert(metres, "m", "in"), 2), "in") for metres in (0.30, 0.61))


class Scope(Table):
    with_site = YesNo(
        "Plan the traverse and the nozzle too", default=True, note="With No, only the detection limits are planned."
    )


scope = Scope("scope", "Scope of the plan")


class Duct(Table):
    shape = Choice("Cross-section", {"round": "Round", "rectangular": "Rectangular"}, default="round")
    _round = shape.is_("round")
    inside = Input("D", "Inside diameter", "in", above=0, plausible=ranges.STACK_SIZE, applies=_round)
    depth = Input("L", "Depth, along the probe", "in", above=0, plausible=(8, 600), applies=~_round)
    width = Input("W", "Width, across the ports", "in", above=0, plausible=(8, 600), applies=~_round)
    port = Input("l_p", "Length of a port, to the inside wall", "in", at_least=0, plausible=(None, 48))
    after = Input("l_B", "Distance after the last flow disturbance", "ft", above=0, plausible=(0.5, 900))
    before = Input("l_A", "Distance before the next flow disturbance", "ft", above=0, plausible=(0.5, 900))
    diameter = Formula(
        "D_e",
        "Diameter or equivalent",
        "in",
        when(_round, inside, equivalent_diameter(depth, width)),
        decimals=2,
        cite=equivalent_diameter.cite,
    )
    area = Formula(
        "A_s", "Area", "ft²", when(_round, circle_area_ft2(inside), convert(depth * width, "in²", "ft²")), decimals=3
    )
    diameters_after = Formula(
        "n_B", "Diameters after the disturbance", "", convert(after.as_expr(), "ft", "in") / diameter, decimals=2
    )
    diameters_before = Formula(
        "n_A", "Diameters before the disturbance", "", convert(before.as_expr(), "ft", "in") / diameter, decimals=2
    )
    large = Check(
        "The duct is at least 12 in across",
        diameter >= _SMALLEST,
        says="The duct is {value} across; {limit} is required",
        allowed="at least 12 in (0.30 m)",
        cite=M1.section("1.2"),
        consequence="Method 1 does not apply: see Method 1A.",
    )
    clear_after = Check(
        "The site is at least 2 diameters after a disturbance",
        diameters_after >= 2,
        says="The site is {value} diameters after a disturbance; {limit} are required",
        cite=_SITING,
        consequence="Choose another site, or show that the flow is not cyclonic.",
    )
    clear_before = Check(
        "The site is at least half a diameter before a disturbance",
        diameters_before >= 0.5,
        says="The site is {value} diameters before a disturbance; {limit} is required",
        cite=_SITING,
        consequence="Choose another site, or show that the flow is not cyclonic.",
    )


duct = Duct("duct", "Duct", applies=scope.with_site)
ROUND = duct.shape.is_("round")


def _at_least(after: float, before: float) -> Expr:
    return (duct.diameters_after >= after) & (duct.diameters_before >= before)


class Traverse(Table):
    _clear = _at_least(8, 2)
    by_figure = Formula(
        "n_fig",
        "Fewest points near a disturbance",
        "",
        first_of(
            (_at_least(7, 1.75), because("The site is 7 diameters after and 1.75 before a disturbance, or more", 12)),
            (_at_least(6, 1.5), because("The site is 6 diameters after and 1.5 before a disturbance, or more", 16)),
            (_at_least(5, 1.25), because("The site is 5 diameters after and 1.25 before a disturbance, or more", 20)),
            otherwise=because("The site is under 5 diameters after or 1.25 before a disturbance", when(ROUND, 24, 25)),
        ),
        applies=~_clear,
        unconfirmed=True,
        working=True,
        cite=f"{M1.name}, Figure 1-1",
    )
    fewest = Formula(
        "n_min",
        "Fewest points for particulate sampling",
        "",
        first_of(
            (~_clear, because("The site is under 8 diameters after or 2 before a disturbance", by_figure)),
            (duct.diameter > _SMALL, because("The site is clear of disturbances, in a duct above 24 in", 12)),
            otherwise=because("The site is clear of disturbances, in a duct up to 24 in", when(ROUND, 8, 9)),
        ),
        cite=M1.section("11.2.1"),
    )
    ports = Input(
        "n_p", "Traverses (two diameters, or the ports)", default=2, at_least=1, at_most=MOST_POINTS, whole=True
    )
    each = Input("n", "Points on each traverse", at_least=1, at_most=MOST_POINTS, whole=True)
    points = Formula("n_t", "Points in all", "", ports * each, cite=_NUMBER)
    enough = Check(
        "There are enough points",
        points >= fewest,
        cite=_NUMBER,
        consequence="Add points.",
        says="There are {value} points; {limit} are required",
    )
    symmetric = Check(
        "A round duct has two diameters, each with an even number of points",
        ports.equals(2) & each.equals(2 * floor(each / 2)),
        applies=ROUND,
        says="{ports} traverses of {each} points do not stand for equal areas",
        shows={"ports": ports, "each": each},
        cite=_LAYOUT,
        consequence="Take two diameters, with an even number of points on each.",
    )
    balanced = Check(
        "A rectangular duct has at least the method's grid: 3 × 3, 4 × 3, 4 × 4, 5 × 4 or 5 × 5",
        (lesser(ports, each) >= floor(sqrt(fewest))) & (greater(ports, each) >= fewest / floor(sqrt(fewest))),
        applies=~ROUND,
        weight=WARNING,
        says="A grid of {ports} × {each} is narrower than the method's for {fewest} points",
        shows={"ports": ports, "each": each, "fewest": fewest},
        unconfirmed=True,
        cite=M1.table("1-1"),
        consequence="Add ports, or points on each traverse.",
    )
    nozzle = Input(
        "D_n",
        "Nozzle chosen, inside diameter",
        "in",
        above=0,
        decimals=3,
        plausible=ranges.NOZZLE,
        optional=True,
        cite=M5.section("8.2.1"),
        note="Leave it empty to see the ideal size first. Once entered, it sets the sampling rate.",
    )
    clearance = Formula(
        "d_min",
        "Least distance from the wall",
        "in",
        when(
            duct.inside > _SMALL,
            because(
                "In a duct above 24 in, a point keeps 1.0 in from the wall, or the nozzle's diameter",
                greater(1.0, entered_or(nozzle, 0)),
            ),
            because(
                "In a duct up to 24 in, a point keeps 0.5 in from the wall, or the nozzle's diameter",
                greater(0.5, entered_or(nozzle, 0)),
            ),
        ),
        decimals=2,
        applies=ROUND,
        cite=_LAYOUT,
    )


traverse = Traverse("traverse", "Number of points", applies=scope.with_site)


class Points(Table):
    share = Formula(
        "s",
        "Share of the diameter or depth",
        "%",
        when(ROUND, traverse_position(row_number(), traverse.each), grid_position(row_number(), traverse.each)),
        decimals=1,
        heading="Share",
        cite=_LAYOUT,
    )
    ideal = Formula(
        "d_0",
        "Centre of its area, from the wall",
        "in",
        share / PERCENT * when(ROUND, duct.inside, duct.depth),
        decimals=2,
        heading="Centre of area",
        working=True,
        cite=_LAYOUT,
    )
    distance = Formula(
        "d",
        "Distance from the inside wall",
        "in",
        when(ROUND, lesser(greater(ideal, traverse.clearance), duct.inside - traverse.clearance), ideal),
        decimals=2,
        heading="From the wall",
        cite=_LAYOUT,
    )
    moved = Formula("", "Moved off the wall", "", ~distance.equals(ideal), applies=ROUND, cite=_LAYOUT)
    mark = Formula("d_probe", "Mark on the probe", "in", distance + duct.port, decimals=2, cite=_LAYOUT)


class Ports(Table):
    offset = Formula(
        "w",
        "Distance from the side wall",
        "in",
        (row_number() - 0.5) / traverse.ports * duct.width,
        decimals=2,
        cite=_LAYOUT,
    )


points = Points(
    "points", "Traverse points", POINTS, applies=when(scope.with_site, row_number() <= traverse.each, False)
)
ports = Ports(
    "ports",
    "Ports",
    FixedRows("Port", POINTS.keys),
    applies=when(scope.with_site, when(ROUND, False, row_number() <= traverse.ports), False),
)
