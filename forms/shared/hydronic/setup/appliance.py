"""The appliance under test, its firebox and the size of its fuel charge."""

from core.declare import PAPERWORK, Check, Formula, Input, OnEveryPage, Table, Text, YesNo, between, floor
from forms.shared.hydronic.method import APPLICATION, Method
from forms.shared.validity import requirement

LEAST_DENSITY = 10  # lb/ft³
LOADS = (1_000, 1_500_000)  # Btu/hr that are plausible


class Appliance(Table):
    def __init__(self, text: Method) -> None:
        super().__init__("appliance", "Appliance")
        scale, conditioning, chimney = text.platform_scale, text.section("11.1"), text.section("9.2")
        self.manufacturer = OnEveryPage("Manufacturer")
        self.model = OnEveryPage("Model number")
        self.serial = Text("Serial number", optional=True)
        self.rated = Input(
            "Q_rated", "Manufacturer's rated heat output capacity", "Btu/hr", above=0, plausible=(10_000, LOADS[1]),
            cite=text.section("12.5.4"),
            note="If the manufacturer lowers the rating, enter the new one: every category follows it.",
        )  # fmt: skip
        self.weight = Input(
            "W_app", "Weight of the empty appliance", "lb", above=0, plausible=(150, 12_000), tolerance=scale
        )
        self.water = Input(
            "W_water", "Weight of the water in the supply side", "lb", above=0, plausible=(50, 8_000), tolerance=scale
        )
        self.conditioning = Input(
            "", "Conditioning before the tests", "hr", at_least=0, plausible=(None, 1000), cite=conditioning
        )
        self.conditioned = requirement("Conditioned for at least 50 hours", self.conditioning >= 50, conditioning)
        self.chimney = Input(
            "", "Top of the chimney, above the scale", "ft", above=0, plausible=(5, 40), optional=True, cite=chimney
        )
        self.chimney_right = requirement(
            "The chimney is 15 ± 0.5 ft high", between(self.chimney, 14.5, 15.5), chimney, added=True
        )
        self.controls = YesNo("Controls set as the manufacturer specifies, in every category")
        self.controls_kept = requirement(
            "The controls kept the manufacturer's settings", self.controls, text.on("controls"),
            says="The controls did not keep the manufacturer's settings",
        )  # fmt: skip
        self.lowest_rate = YesNo(
            "The lowest burn rate tested is no higher than in home use, or than advertised", optional=True
        )
        self.low_enough = requirement(
            "The lowest burn rate is shown to be that of home use", self.lowest_rate, APPLICATION, weight=PAPERWORK,
            says="The lowest burn rate is not shown to be as low as in home use and as advertised", added=True,
        )  # fmt: skip


class Firebox(Table):
    """`wood` is what the method's fuel must be."""

    def __init__(self, text: Method, wood: str) -> None:
        super().__init__("firebox", "Firebox and test fuel")
        fuel, charge = text.section("12.2"), text.section("12.2.3")
        self.volume = Input("V_fb", "Firebox volume", "ft³", above=0, plausible=(1, 100), cite=text.section("12.2.2"))
        self.depth = Input("L_fb", "Firebox depth", "in", above=0, plausible=(10, 96), cite=fuel)
        self.density = Input(
            "D_load", "Target loading density", "lb/ft³", default=LEAST_DENSITY, above=0, plausible=(5, 30),
            cite=charge,
            note="Higher than 10 lb/ft³ only where the manufacturer's printed instructions recommend it.",
        )  # fmt: skip
        self.dense_enough = Check(
            "The target loading density is at least 10 lb/ft³", self.density >= LEAST_DENSITY, cite=charge,
            consequence="Aim at a larger charge.",
        )  # fmt: skip
        self.target = Formula("W_target", "Target charge", "lb", self.volume * self.density, decimals=1, cite=charge)
        self.piece_length = Formula(
            "L_piece", "Piece length: 80 % of the depth", "in", floor(0.8 * self.depth), cite=fuel
        )
        self.oak = YesNo(f"The test fuel is {wood}", optional=True, cite=fuel)
        self.right_wood = requirement(
            "The test fuel is the method's oak", self.oak, fuel, says=f"The test fuel is not {wood}", added=True
        )
