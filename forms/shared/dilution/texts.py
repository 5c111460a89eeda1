"""Where the two methods say the same thing under different numbers, and the constants that they share."""

from dataclasses import dataclass, replace

from core.declare import Constant, Equation, Field, Source, Table, Tolerance

# In ASTM E2515, then in Method 5G.
_PLACES = {
    "nomenclature": ("§11.2", "§12.1"),
    "diameter": ("§9.3.1", "§8.5.1"),
    "duct length": ("§6.1.6.3", "§6.1.4.3"),
    "traverse": ("§9.3.2", "§8.5.1"),
    "steady": ("§9.3.1", "§8.5.1"),
    "pitot factor": ("Eq. 1", "§8.5.2"),
    "pitot leak": ("§9.6.5.2", "§8.10.5"),
    "velocity": ("Eq. 9", "§12.1"),
    "flow": ("Eq. 3", "§12.1"),
    "interval pressure": ("Eq. 11", "§12.1"),
    "interval temperature": ("Eq. 5", "§12.1"),
    "interval velocity": ("Eq. 10", "§12.1"),
    "interval meter temperature": ("Eq. 4", "§12.1"),
    "volume": ("Eq. 6", "§12.2"),
    "leak": ("§9.6.5.1", "§8.8.3"),
    "leak correction": ("Eq. 7", "§12.2"),
    "pretest leak": ("§9.6.4.1", "§8.8.2"),
    "flow devices": ("§6.1.1.4, §9.8.3", "§8.10.3"),
    "proportional rate": ("Eq. 16", "Eq. 5G-5"),
    "proportional limits": ("§11.6.1", "§12.7"),
    "operation": ("§9.8.1", "§8.10.1"),
    "readings": ("§9.8.2", "§8.10.2"),
    "face velocity": ("§6.1.1", "§16.2.1"),
    "filter spacing": ("§6.1.1.1", "§6.1.1.4"),
    "probe position": ("§9.8", "§16.2.2"),
    "dryer": ("§6.1.1.3", "§6.1.1.6"),
    "cleaning": ("§9.1", "§8.1"),
    "draft": ("§9.2.3", "§8.2"),
    "capture": ("§9.2.4", "§8.4"),
    "calibration": ("§8", "§10"),
    "barometer": ("§8.3", "§10.4"),
    "balance": ("§8.4", "§10.5"),
}


@dataclass(frozen=True)
class Method(Source):
    column: int  # of _PLACES
    thermometer: Tolerance

    @property
    def tunnel_thermometer(self) -> Tolerance:
        """One sensor serves the traverse and the run, so its error cancels in F_p."""
        return replace(self.thermometer, instrument="Tunnel thermometer")

    def prints(self, equation: Equation, subject: str) -> Equation:
        """One of ASTM E2515's equations, under the number that it has in this method."""
        return equation.cited(self.on(subject))

    def on(self, subject: str) -> str:
        place = _PLACES[subject][self.column]
        return f"{self.name}{',' * place.startswith('Eq.')} {place}"


E2515 = Method("ASTM E2515", 0, Tolerance(4, cite="ASTM E2515 §6.1.1.4, §6.1.3"))
M5G = Method("Method 5G", 1, Tolerance(5, cite="Method 5G §6.1.1.5, §6.1.3"))


@dataclass(frozen=True)
class Subpart:
    """Where the federal rule for a kind of appliance changes ASTM E2515."""

    leak: str
    leak_during: str
    first_hour: str


WOOD_HEATERS = Subpart("40 CFR 60.534(c)(1)", "40 CFR 60.534(c)(2)", "40 CFR 60.534(d)")
HYDRONIC_HEATERS = Subpart("40 CFR 60.5476(f)", "40 CFR 60.5476(f)(2)", "40 CFR 60.5476")

# Method 5G leaves these to Methods 2 and 5, so both forms take them from ASTM E2515.
BAROMETER = Tolerance(0.1, cite=E2515.section("6.1.2"), instrument="barometer")
GAS_METER = Tolerance(percent=1, cite=E2515.section("8.1.1"), independent=True)
GAUGE = Tolerance(0.001, cite=E2515.section("6.1.5"))
GAUGE_READING = Tolerance(0.001, cite=E2515.section("6.1.5"), independent=True)


class Constants(Table):
    def __init__(self, text: Method) -> None:
        super().__init__("tunnel_constants", "Constants")
        cite, limits = text.on("nomenclature"), text.on("proportional limits")
        self.standard = Constant("T_std", "Standard temperature", "°R", 528, cite=cite)
        self.offset = Constant("T_0", "0 °F in degrees Rankine", "°R", 460, cite=cite)
        self.k1 = Constant("K_1", "Gas volume constant", "°R/inHg", 17.64, cite=text.on("volume"))
        self.k2 = Constant("K_2", "Grams in a milligram", "g/mg", 0.001, cite=cite)
        self.dry_weight = Constant("M_d", "Molecular weight of the dry tunnel gas", "lb/lb-mol", 29, cite=cite)
        self.rate_low = Constant(
            "PR_low", "Lower limit for 90 % of the intervals", "%", 90, cite=limits, heading="Low limit"
        )
        self.rate_high = Constant(
            "PR_high", "Upper limit for 90 % of the intervals", "%", 110, cite=limits, heading="High limit"
        )
        self.rate_least = Constant(
            "PR_least", "Lower limit for every interval", "%", 80, cite=limits, heading="Lowest allowed"
        )
        self.rate_most = Constant(
            "PR_most", "Upper limit for every interval", "%", 120, cite=limits, heading="Highest allowed"
        )

    @property
    def rate_limits(self) -> tuple[Field, Field, Field, Field]:
        return self.rate_least, self.rate_low, self.rate_high, self.rate_most
