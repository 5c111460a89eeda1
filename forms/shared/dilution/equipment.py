"""The tunnel, the gas meters and the instruments' calibrations: what stays the same from run to run."""

from collections.abc import Mapping

from core.declare import (
    PERCENT,
    Check,
    Choice,
    Date,
    Expr,
    Field,
    FixedRows,
    Formula,
    Input,
    Operand,
    Supply,
    Table,
    Term,
    Text,
    YesNo,
    add_months,
    because,
    between,
    by_row,
    convert,
    entered,
    greater,
    known,
    lesser,
    row_number,
    when,
)
from core.model.fields import Entry
from forms.shared.dilution.texts import GAS_METER, Constants, Method
from forms.shared.method5.equations import circle_area_ft2, traverse_position
from forms.shared.run_log import provided
from forms.shared.validity import requirement

METER_FACTOR = (0.9, 1.1)
_25_MM = convert(25.0, "mm", "in")


def mean_of_pair(first: Field, second: Field) -> Expr:
    """The first reading stands alone until the second is entered."""
    return when(entered(second), (first + second) / 2, first)


def recorded(label: str, field: Field, cite: str) -> Check:
    """For a record that the method requires and that no other check reads."""
    return Check(label, known(field), evidence=True, cite=cite, consequence="Enter it.", working=True)


class Duct(Table):
    """From `six_points_from` inches up, a traverse has six points on a diameter instead of four."""

    def __init__(self, text: Method, six_points_from: float | None, applies: Term | None = None) -> None:
        super().__init__("tunnel", "Dilution tunnel", applies=applies)
        cite = text.on("diameter")
        self.diameter_1 = Input("D_1", "Diameter through the first port", "in", above=0, plausible=(4, 36), cite=cite)
        self.diameter_2 = Input("D_2", "Diameter through the second port", "in", above=0, plausible=(4, 36), cite=cite)
        self.both = recorded("The diameter was measured through both ports", self.diameter_2, cite)
        self.diameter = Formula(
            "D", "Mean diameter", "in", mean_of_pair(self.diameter_1, self.diameter_2), decimals=3, cite=cite
        )
        self.area = Formula("A", "Cross-section", "ft²", circle_area_ft2(self.diameter), cite=cite)
        points: Term = 4
        if six_points_from is not None:
            large, small = (
                because("The tunnel is 0.3 m or more across", 6),
                because("The tunnel is under 0.3 m across", 4),
            )
            points = when(self.diameter >= six_points_from, large, small)
        self.points = Formula("n_p", "Traverse points on each diameter", "", points, cite=text.on("traverse"))
        self.length = Input("", "Length of duct from the hood to the sampling ports", "ft", above=0, plausible=(8, 100))
        self.short = requirement("The duct is at most 30 ft long", self.length <= 30, text.on("duct length"))
        self.pitot = Input(
            "C_p", "Pitot tube coefficient", default=0.99, above=0, at_most=1.1, plausible=(0.75, 1),
            cite=text.on("nomenclature"), note="0.99 is that of a standard pitot tube.",
        )  # fmt: skip


class TraversePositions(Table):
    def __init__(self, text: Method, duct: Duct, applies: Term | None = None) -> None:
        point, n = row_number(), duct.points
        rows = FixedRows("Point", list("123456"))
        super().__init__("traverse_positions", "Where to traverse", rows, applies=provided(applies, point <= n))
        self.share = Formula.of("Share of the diameter", traverse_position(point, n), decimals=1)
        depth = lesser(greater(self.share / PERCENT * duct.diameter, 0.5), duct.diameter - 0.5)
        self.depth = Formula(
            "", "Distance from the wall", "in", depth, decimals=2, cite=text.on("traverse"),
            note="No point lies within 0.5 in of the wall.",
        )  # fmt: skip


class Layout(Table):
    """`two` is where two probes share the tunnel."""

    def __init__(self, text: Method, two: Term = True, applies: Term | None = None) -> None:
        super().__init__("layout", "Probes and filters", applies=applies)
        # The bounds catch millimetres typed where inches are asked for.
        with_unit = "Type the unit too, as “47 mm”."
        self.filter = Input(
            "", "Diameter of the filters", "mm", above=0, at_most=254, plausible=(25, 150), note=with_unit
        )
        self.exposed = Input(
            "d_f", "Diameter of a filter's exposed face", "mm", above=0, at_most=254, plausible=(20, 150),
            note=with_unit, applies=two, cite=text.on("face velocity"),
        )  # fmt: skip
        self.spacing = Input(
            "", "Distance from the front filter to the backup filter", "in", above=0, plausible=(0.5, 12)
        )
        self.spaced = requirement(
            "The backup filter is 1 to 4 in downstream", between(self.spacing, _25_MM, 4), text.on("filter spacing"),
            allowed="1 to 4 in (25 to 100 mm)",
        )  # fmt: skip
        position = text.on("probe position")
        self.apart = Input("", "Distance between the probe inlets", "in", at_least=0, plausible=(0, 4), applies=two)
        self.far_enough = requirement(
            "The probe inlets are at least 1 in apart", self.apart >= _25_MM, position, two,
            allowed="at least 1 in (25 mm)",
        )  # fmt: skip
        self.off_centre = Input(
            "", "Farthest probe inlet from the centre", "in", at_least=0, plausible=(0, 4), applies=two
        )
        self.central = requirement(
            "The probe inlets lie within the central 2 in circle", self.off_centre <= 1, position, two
        )


class MeterKind(Table):
    def __init__(self, text: Method, constants: Constants, applies: Term | None = None) -> None:
        super().__init__("meter_kind", "Metering", applies=applies)
        self._constants, self.cite = constants, text.on("flow devices")
        kinds = {
            "gas_meter": "Dry gas meters",
            "total": "Mass-flow controllers, with their totals logged",
            "rate": "Mass-flow controllers, with their flows logged",
        }
        self.kind = Choice("The sample is metered by", kinds, default="gas_meter", option=True, cite=self.cite)
        self.gas_meter, self.by_rate = self.kind.is_("gas_meter"), self.kind.is_("rate")
        self.reference = Input(
            "t_ref", "Temperature to which the controllers refer their flow", "°F", plausible=(32, 77),
            applies=~self.gas_meter, cite=self.cite, note="From the calibration certificate, at 29.92 inHg.",
        )  # fmt: skip

    def standard_volume(self, by_gas_meter: Term, volume: Operand, factor: Term) -> Expr:
        constants = self._constants
        referred = because(
            "A mass-flow controller gives its volume at {reference} and standard pressure",
            volume * factor * constants.standard / (self.reference + constants.offset),
            reference=self.reference,
        )
        return when(self.gas_meter, by_gas_meter, referred)


class Meters(Table):
    def __init__(self, text: Method, rows: FixedRows, applies: Term) -> None:
        super().__init__("meters", "Gas meters", rows, applies=applies)
        self.name = Text("Identification", optional=True)
        self.factor = Input(
            "Y", "Calibration factor", above=0, decimals=4, plausible=METER_FACTOR, tolerance=GAS_METER,
            cite=text.on("calibration"),
        )  # fmt: skip
        self.source = Text("Source of the factor", optional=True)

    def supply(self, dates: Date) -> Supply:
        """The first rows of the calibrations' `dates` are these meters, in the same order."""
        values: dict[Entry, str] = {self.factor: "result.factor", dates: "calibration.date"}
        return Supply("Meter calibration", "meter-calibration", values, self.source)


class Barometer(Table):
    def __init__(self, text: Method, applies: Term | None = None) -> None:
        super().__init__("calibration_notes", "Instruments", applies=applies)
        self.mercury = YesNo(
            "The barometer is a mercury barometer", default=False, cite=text.on("barometer"),
            note="A mercury barometer needs no calibration.",
        )  # fmt: skip


class Calibrations(Table):
    """`instruments` gives each row's label and where it is needed. `of_run` is the table of a run."""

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
            requirement(
                "Each calibration was done in the six months before the run", between(run_date, self.date, self.due),
                cite, heading="In date", says="The calibration holds from {limit}, and the run was on {value}",
                working=True,
            ),
        )  # fmt: skip
