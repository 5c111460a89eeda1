"""The appliance under test, its firebox and the size of its fuel charge."""

from core.declare import Check, Date, Formula, Input, OnEveryPage, Table, Text, YesNo, add_months, between, floor
from forms.shared.hydronic.texts import PLATFORM_SCALE, PTS, Method
from forms.shared.validity import requirement

LEAST_DENSITY = 10  # lb/ft³


class Appliance(Table):
    def __init__(self, text: Method) -> None:
        super().__init__("appliance", "Appliance")
        self.manufacturer = OnEveryPage("Manufacturer")
        self.model = OnEveryPage("Model number")
        self.serial = Text("Serial number", optional=True)
        self.rated = Input(
            "Q_rated",
            "Manufacturer's rated heat output capacity",
            "Btu/hr",
            above=0,
            cite=text.section("12.5.4"),
            note="If the manufacturer lowers the rating, enter the new one: every category follows it.",
        )
        self.weight = Input("W_app", "Weight of the empty appliance", "lb", above=0, tolerance=PLATFORM_SCALE)
        self.water = Input("W_water", "Weight of the water in the supply side", "lb", above=0, tolerance=PLATFORM_SCALE)
        self.conditioning = Input("", "Conditioning before the tests", "hr", at_least=0, cite=text.section("11.1"))
        self.conditioned = Check(
            "Conditioned for at least 50 hours",
            self.conditioning >= 50,
            cite=text.section("11.1"),
            consequence="Condition the appliance before testing it.",
        )
        self.controls = YesNo("Controls set as the manufacturer specifies, in every category")
        self.controls_kept = requirement(
            "The controls kept the manufacturer's settings", self.controls, text.on("controls")
        )


class Firebox(Table):
    def __init__(self, text: Method) -> None:
        super().__init__("firebox", "Firebox and target charge")
        self.volume = Input("V_fb", "Firebox volume", "ft³", above=0, cite=text.on("firebox"))
        self.depth = Input("L_fb", "Firebox depth", "in", above=0, cite=text.section("12.2"))
        self.density = Input(
            "D_load",
            "Loading density",
            "lb/ft³",
            default=LEAST_DENSITY,
            above=0,
            cite=text.on("charge"),
            note="Higher than 10 lb/ft³ only where the manufacturer's printed instructions recommend it.",
        )
        self.dense_enough = Check(
            "The target loading density is at least 10 lb/ft³",
            self.density >= LEAST_DENSITY,
            cite=text.on("charge"),
            consequence="The target charge is too small.",
        )
        self.target = Formula(
            "W_target", "Target charge", "lb", self.volume * self.density, decimals=1, cite=text.on("charge")
        )
        self.piece_length = Formula(
            "L_piece", "Piece length: 80 % of the depth", "in", floor(0.8 * self.depth), cite=text.section("12.2")
        )


class Instruments(Table):
    def __init__(self) -> None:
        super().__init__("instruments", "Calibration of the water sensors and scales")
        self.sensors = Date("Water temperature sensors last calibrated", cite=PTS.section("10.1"))
        self.scales = Date("Platform and fuel scales last calibrated", cite=PTS.section("10.3"))


class InDate(Table):
    def __init__(self, instruments: Instruments, day: Date) -> None:
        super().__init__("in_date", "Calibration of the water sensors and scales", per_run=True)

        def current(what: str, calibrated: Date) -> Check:
            return Check(
                f"The {what} were calibrated in the six months before the run",
                between(day, calibrated, add_months(calibrated, 6)),
                cite=calibrated.cite,
                consequence="Calibrate them, or report the deviation.",
            )

        self.sensors = current("water sensors", instruments.sensors)
        self.scales = current("scales", instruments.scales)
