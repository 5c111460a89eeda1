"""Which of Method 5G's alternatives a job uses, and the constants of its own."""

from core.declare import Choice, Constant, Table
from forms.shared.analysers import as_printed, printed_limit
from forms.shared.dilution.texts import M5G, Constants
from forms.shared.method5.equations import M5


class Options(Table):
    train = Choice(
        "Sampling train",
        {"single": "One dry train", "5h": "The Method 5H train", "dual": "Two dry trains"},
        default="single",
        option=True,
        cite=M5G.section("2.2"),
    )
    pitot = Choice(
        "During a run the pitot tube is",
        {"centre": "At the centre, with a factor", "average": "At a point of average velocity"},
        default="centre",
        option=True,
        cite=M5G.section("8.5.2"),
    )
    moisture = Choice(
        "Moisture of the tunnel gas",
        {"assumed": "Assumed to be 4 %", "measured": "Measured, on the analysis sheet"},
        default="assumed",
        option=True,
        cite=M5G.section("8.9"),
    )


options = Options("options", "Options")
SINGLE, IMPINGERS, DUAL = (options.train.is_(key) for key in ("single", "5h", "dual"))

constants = Constants(M5G)
assumed_moisture = constants.add(
    "moisture", Constant("B_ws", "Assumed moisture of the tunnel gas", "", 0.04, cite=M5G.on("nomenclature"))
)
vapour_constant = constants.add(
    "vapour", Constant("K_w", "Water vapour constant", "ft³/ml", 0.04707, cite=M5.eq("5-2"))
)
adjustment = constants.add("k3", Constant("K_3", "Adjustment constant, for g/hr", "", 1.82, cite=M5G.eq("5G-4")))
hot_filter = constants.add(
    "hot_filter",
    printed_limit("t_f,lim", "Highest temperature of the Method 5H train's front filter", "°F", 248, "Method 5H §2.1"),
)
hot_filter.shown = IMPINGERS
constants.add("unchanged", as_printed(hot_filter)).shown = IMPINGERS
