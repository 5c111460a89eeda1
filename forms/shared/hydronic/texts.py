"""Where the two methods say the same thing under different numbers."""

from dataclasses import dataclass

from core.declare import Source, Tolerance

# An equation's number, or a section's as text: in Method 28WHH, then in Method 28WHH-PTS.
_PLACES: dict[str, tuple[int | str, int | str]] = {
    "pretest": ("12.4.1", "12.4.1.1"),
    "pretest adjustments": ("12.4.1.1", "12.4.1.2"),
    "coal bed": ("12.4.2", "12.4.1.3"),
    "controls": ("12.5", "8.3"),
    "firebox": ("12.2", "12.2.2"),
    "charge": ("12.2", "12.2.3"),
    "heat input": (4, 7),
    "heat input LHV": (5, 8),
    "heat output": (6, 10),
    "mass flow": (7, 11),
    "density": (8, 12),
    "specific heat": (9, 13),
    "mean specific heat": (10, 14),
    "totalizer": (11, 15),
    "output rate": (12, 16),
    "g/MJ": (13, 17),
    "lb/MMBtu": (14, 18),
    "g/kg": (15, 19),
    "g/hr": (16, 20),
    "efficiency": (17, 22),
    "efficiency LHV": (18, 23),
    "weighted efficiency": (19, 25),
    "weighted emissions": (20, 26),
    "CO rate": (23, 24),
    "CO total": ("13.8", "13.6.6"),
    "stack loss": ("13.5.5", "13.6.5"),
    "efficiency comparison": ("13.5.5.1", "13.6.5.1"),
    "category results": ("14.1.14", "14.1.15"),
}


@dataclass(frozen=True)
class Method(Source):
    column: int  # of _PLACES

    def on(self, subject: str) -> str:
        place = _PLACES[subject][self.column]
        return self.eq(place) if isinstance(place, int) else self.section(place)


WHH = Method("Method 28WHH", 0)
PTS = Method("Method 28WHH-PTS", 1)

# Both forms take their instruments' accuracies from Method 28WHH-PTS.
PLATFORM_SCALE = Tolerance(1.0, cite=PTS.section("6.1"))
THERMOPILE = Tolerance(0.5, cite=PTS.section("6.3"))
FLOW_METER = Tolerance(percent=1, cite=PTS.section("6.4"))
LAB_SCALE = Tolerance(0.01, cite=PTS.section("6.7"), independent=True)
CO_ANALYZER = Tolerance(15, cite=PTS.section("6.11"))
WATER_SENSOR = Tolerance(1.8, cite=f"{PTS.section('10.1')} (standard limits of a Type T thermocouple)")
