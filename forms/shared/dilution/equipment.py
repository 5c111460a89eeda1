"""The tunnel, the gas meters and the instruments' calibrations: what stays the same from run to run."""

from collections.abc import Mapping

from core.declare import (
    Date,
    Expr,
    Field,
    FixedRows,
    Formula,
    Input,
    Table,
    Term,
    Text,
    YesNo,
    add_months,
    between,
    by_row,
    entered,
    greater,
    lesser,
    row_number,
    when,
)
from forms.shared.dilution.texts import GAS_METER, Method
from forms.shared.method5.equations import M1, circle_area_ft2, traverse_position
from forms.shared.run_log import provided
from forms.shared.validity import requirement


def mean_of_pair(first: Field, second: Field) -> Expr:
    """The first reading stands alone until the second is entered, which is then still listed as missing."""
    return when(entered(second), (first + second) / 2, first)


class Duct(Table):
    """From `six_points_from` inches up, a traverse has six points on a diameter instead of four."""

    def __init__(self, text: Method, six_points_from: float | None, applies: Term | None = None) -> None:
        super().__init__("tunnel", "Dilution tunnel", applies=applies)
        cite = text.on("diameter")
        self.diameter_1 = Input("D_1", "Diameter through the first port", "in", above=0, cite=cite)
        self.diameter_2 = Input("D_2", "Diameter through the second port", "in", above=0, cite=cite)
        self.diameter = Formula(
            "D", "Mean diameter", "in", mean_of_pair(self.diameter_1, self.diameter_2), decimals=3, cite=cite
        )
        self.area = Formula("A", "Cross-section", "ft²", circle_area_ft2(self.diameter), cite=cite)
        points = 4 if six_points_from is None else when(self.diameter >= six_points_from, 6, 4)
        self.points = Formula("n", "Traverse points on each diameter", "", points, cite=text.on("traverse"))
        self.length = Input("", "Length of duct from the hood to the sampling ports", "ft", above=0)
        self.short = requirement("The duct is at most 30 ft long", self.length <= 30, text.on("duct length"))
        self.pitot = Input(
            "C_p", "Pitot tube coefficient", default=0.99, above=0, at_most=1.1, cite=text.on("nomenclature"),
            note="0.99 is that of a standard pitot tube.",
        )  # fmt: skip


class TraversePositions(Table):
    def __init__(self, text: Method, duct: Duct, applies: Term | None = None) -> None:
        super().__init__("traverse_positions", "Where to traverse", FixedRows("Point", "123456"), applies=applies)
        point, n = row_number(), duct.points
        share = traverse_position(point, n)
        self.share = Formula("", "Share of the diameter", "%", share, decimals=1, applies=point <= n, cite=M1.name)
        depth = lesser(greater(self.share / 100 * duct.diameter, 0.5), duct.diameter - 0.5)
        self.depth = Formula(
            "", "Distance from the wall", "in", depth, decimals=2, applies=point <= n, cite=text.on("traverse"),
            note="No point lies within 0.5 in of the wall.",
        )  # fmt: skip


class Layout(Table):
    """`two` is where two probes share the tunnel."""

    def __init__(self, text: Method, two: Term = True, applies: Term | None = None) -> None:
        super().__init__("layout", "Probes and filters", applies=applies)
        # The bounds catch millimetres typed where inches are asked for.
        with_unit = "Type the unit too, as “47 mm”."
        self.filter = Input("", "Diameter of the filters", "mm", above=0, at_most=254, note=with_unit)
        self.exposed = Input(
            "d_f",
            "Diameter of a filter's exposed face",
            "mm",
            above=0,
            at_most=254,
            note=with_unit,
            applies=two,
            cite=text.on("face velocity"),
        )
        self.spacing = Input("", "Distance from the front filter to the backup filter", "in", above=0)
        self.spaced = requirement(
            "The backup filter is 1 to 4 in downstream", between(self.spacing, 1, 4), text.on("filter spacing")
        )
        position = text.on("probe position")
        self.apart = Input("", "Distance between the probe inlets", "in", at_least=0, applies=two)
        self.far_enough = requirement("The probe inlets are at least 1 in apart", self.apart >= 1, position, two)
        self.off_centre = Input("", "Farthest probe inlet from the centre", "in", at_least=0, applies=two)
        self.central = requirement(
            "The probe inlets lie within the central 2 in circle", self.off_centre <= 1, position, two
        )


class Meters(Table):
    def __init__(self, text: Method, rows: FixedRows, applies: Term) -> None:
        super().__init__("meters", "Dry gas meters", rows, applies=applies)
        self.name = Text("Identification", optional=True)
        self.factor = Input(
            "Y", "Calibration factor", above=0, decimals=4, tolerance=GAS_METER, cite=text.on("calibration")
        )


class Barometer(Table):
    def __init__(self, text: Method, applies: Term | None = None) -> None:
        super().__init__("calibration_notes", "Instruments", applies=applies)
        self.mercury = YesNo(
            "The barometer is a mercury barometer", default=False, cite=text.on("barometer"),
            note="A mercury barometer needs no calibration.",
        )  # fmt: skip


class Calibrations(Table):
    """`instruments` gives each row's label and where it is needed. `in_date` is the table of a run."""

    def __init__(
        self, text: Method, instruments: Mapping[str, tuple[str, Term]], run_date: Field, applies: Term = True
    ) -> None:
        rows = FixedRows("Instrument", {key: label for key, (label, _) in instruments.items()})
        needed = provided(applies, by_row({key: where for key, (_, where) in instruments.items()}))
        super().__init__("calibration", "Calibrations", rows, applies=needed)
        cite = text.on("calibration")
        self.date = Date("Last done before the tests", cite=cite)
        self.due = Formula("", "Due again", "", add_months(self.date, 6), as_date=True, cite=cite)
        self.certificate = Text("Certificate or record", optional=True)

        self.of_run = Table("calibration_of_run", "Calibrations on the day", rows, per_run=True, applies=needed)
        self.of_run.add(
            "in_date",
            requirement("Done in the six months before the run", between(run_date, self.date, self.due), cite),
        )
