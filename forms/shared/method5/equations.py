"""Equations of Methods 2 to 5 that other methods lean on, in US units. Temperatures are absolute."""

from core.declare import (
    PI,
    Choice,
    Expr,
    Formula,
    Operand,
    Source,
    Table,
    Term,
    cases,
    convert,
    greater,
    lesser,
    sqrt,
    when,
)

M1 = Source("Method 1")
M2 = Source("Method 2")
M3 = Source("Method 3")
M4 = Source("Method 4")
M5 = Source("Method 5")

STANDARD_PRESSURE = 29.92  # inHg
AMBIENT_O2 = 20.9  # %


class StandardConditions(Table):
    def __init__(self) -> None:
        super().__init__("standard", "Standard conditions")
        self.edition = Choice(
            "Method 5 constants",
            {"today": "Today's (527.67 °R)", "older": "Older (528 °R)"},
            default="today",
            option=True,
        )

        def constant(symbol: str, label: str, unit: str, today: float, older: float, cite: str) -> Formula:
            value = cases(self.edition, {"today": today, "older": older})
            return Formula(symbol, label, unit, value, digits=5 if today > 1 else 4, cite=cite)

        self.temperature = constant("T_std", "Standard temperature", "°R", 527.67, 528, M5.section("12.1"))
        self.offset = constant("T_0", "0 °F in degrees Rankine", "°R", 459.67, 460, M5.section("12.1"))
        self.k1 = constant("K_1", "Gas volume constant", "°R/inHg", 17.636, 17.64, M5.eq("5-1"))
        self.k2 = constant("K_2", "Water vapour constant", "ft³/g", 0.04716, 0.04707, M5.eq("5-2"))


def circle_area(diameter: Operand) -> Expr:
    return PI * diameter**2 / 4


def circle_area_ft2(diameter_in: Operand) -> Expr:
    return convert(circle_area(diameter_in), "in²", "ft²")


def equivalent_diameter(length: Operand, width: Operand) -> Expr:
    """Of a rectangular duct or outlet."""
    return 2 * length * width / (length + width)


def traverse_position(point: Operand, points: Operand) -> Expr:
    """Where point number `point` of `points` on a diameter lies, in % of it (Method 1)."""
    from_centre = 50 * sqrt(abs(points - 2 * point + 1) / points)
    return when(point <= points / 2, 50 - from_centre, 50 + from_centre)


def oxygen_factor(oxygen: Operand, other_oxygen: Operand) -> Expr:
    return (AMBIENT_O2 - other_oxygen) / (AMBIENT_O2 - oxygen)


def at_oxygen(concentration: Operand, oxygen: Operand, other_oxygen: Operand) -> Expr:
    """A concentration at `oxygen` % O2, as it would be at `other_oxygen` % (Method 19)."""
    return concentration * oxygen_factor(oxygen, other_oxygen)


def absolute_pressure(barometric: Operand, gauge_inh2o: Operand) -> Expr:
    return barometric + gauge_inh2o / 13.6


def standard_volume(k1: Term, volume: Operand, meter_factor: Term, pressure: Term, temperature: Term) -> Expr:
    """Eq. 5-1, with the meter's absolute pressure."""
    return k1 * volume * meter_factor * pressure / temperature


def factor_change(before: Operand, after: Operand) -> Expr:
    """How far a meter's Y moved over a test series, in % (§10.3.3)."""
    return 100 * (after - before) / before


def factor_to_use(steady: Operand, before: Operand, after: Operand) -> Expr:
    """A Y that moved too far gives way to the one that yields the lower volume (§10.3.3)."""
    return when(steady, before, lesser(before, after))


def allowed_leak(volume: Operand, minutes: Term, ceiling: Term = 0.020) -> Expr:
    """L_a in cfm: the ceiling or 4 % of the mean sampling rate, whichever is less."""
    return lesser(ceiling, 0.04 * volume / minutes)


def leaked_volume(leak: Operand, allowed: Term, minutes: Term) -> Expr:
    """What one period's leak takes off the metered volume (§12.3)."""
    return greater(leak - allowed, 0) * minutes


def moisture_fraction(water_vapour: Operand, dry_gas: Operand) -> Expr:
    """Eq. 5-3."""
    return water_vapour / (dry_gas + water_vapour)


def dry_molecular_weight(co2: Operand, o2: Operand, n2_and_co: Operand) -> Expr:
    return 0.440 * co2 + 0.320 * o2 + 0.280 * n2_and_co


def wet_molecular_weight(dry_weight: Term, moisture: Operand) -> Expr:
    """Eq. 2-6."""
    return dry_weight * (1 - moisture) + 18.0 * moisture


def stack_velocity(pitot: Operand, root_dp: Term, temperature: Operand, pressure: Operand, weight: Term) -> Expr:
    """Eq. 2-7, in ft/s."""
    return 85.49 * pitot * root_dp * sqrt(temperature / (pressure * weight))


def dry_standard_flow(
    seconds: float,
    moisture: Operand,
    velocity: Term,
    area: Term,
    standard: Term,
    temperature: Operand,
    pressure: Operand,
) -> Expr:
    """Eq. 2-8, in dscf for every `seconds`."""
    return seconds * (1 - moisture) * velocity * area * (standard / temperature) * (pressure / STANDARD_PRESSURE)


def solvent_blank(residue: Operand, blank_volume: Term, used_volume: Term) -> Expr:
    """The residue that the solvent itself brought into a wash. A blank that lost weight brought none."""
    return greater(residue, 0) * used_volume / blank_volume


def solvent_blank_cap(used_volume_ml: Operand, density_g_ml: Term) -> Expr:
    """0.001 % of the solvent's weight, in mg (§7.2)."""
    return 0.001 * (used_volume_ml * density_g_ml * 1000) / 100


def constant_weight_tolerance(catch_mg: Operand) -> Expr:
    """How far two weighings at least 6 hours apart may differ, in mg (§11.2.1)."""
    return greater(0.5, 0.01 * catch_mg)
