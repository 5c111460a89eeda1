"""The properties of water, steel and oak, and the methods' other constants."""

from core.declare import Constant, Expr, Operand, Table, Term
from forms.shared.hydronic.texts import Method


def water_density(fahrenheit: Operand) -> Expr:
    """In lb/gal."""
    return (62.56 - 0.0003413 * fahrenheit - 0.00006225 * fahrenheit**2) * 0.1337


def water_specific_heat(fahrenheit: Operand) -> Expr:
    """In Btu/lb·°F."""
    return 1.0014 - 0.000003485 * fahrenheit


def dry_weight(wet: Operand, moisture: Operand) -> Expr:
    """`moisture` is in percent, dry basis."""
    return wet / (1 + moisture / 100)


def percent_off(value: Operand, target: Term) -> Expr:
    return 100 * (value - target) / target


class Constants(Table):
    def __init__(self, text: Method) -> None:
        super().__init__("heater_constants", f"Constants of {text.name}")
        terms = text.section("13.1")
        self.hhv = Constant("HHV", "Higher heating value of the fuel", "Btu/lb", 8600, cite=terms)
        self.lhv = Constant("LHV", "Lower heating value of the fuel", "Btu/lb", 7988, cite=terms)
        self.steel = Constant("C_steel", "Specific heat of steel", "Btu/lb·°F", 0.1, cite=terms)
        self.megajoules = Constant("K_MJ", "Megajoules in a Btu", "MJ/Btu", 0.001055, cite=text.on("g/MJ"))
        self.grams = Constant("K_lb", "Grams in a pound", "g/lb", 453.59, cite=text.on("lb/MMBtu"))
        self.co = Constant("K_CO", "Mass of CO at 1 ppm", "g/dscf", 3.30e-5, cite=text.on("CO rate"))

    def heat_capacity(self, steel: Operand, water: Operand, specific_heat: Operand) -> Expr:
        """Of a vessel and the water in it, in Btu/°F."""
        return steel * self.steel + water * specific_heat
