"""The heating values of oak, and the specific heat of steel."""

from core.declare import Constant, Table
from forms.shared.hydronic.method import Method


class Constants(Table):
    def __init__(self, text: Method) -> None:
        super().__init__("heater_constants", f"Constants of {text.name}")
        terms = text.section("13.1")
        self.hhv = Constant("HHV", "Higher heating value of the fuel", "Btu/lb", 8600, cite=terms)
        self.lhv = Constant("LHV", "Lower heating value of the fuel", "Btu/lb", 7988, cite=terms)
        self.steel = Constant("C_steel", "Specific heat of steel", "Btu/lb·°F", 0.1, cite=terms)
        # The equations print these three themselves.
        self.megajoules = Constant("K_MJ", "Megajoules in a Btu", "MJ/Btu", 0.001055, cite=text.name, retired=True)
        self.grams = Constant("K_lb", "Grams in a pound", "g/lb", 453.59, cite=text.name, retired=True)
        self.co = Constant("K_CO", "Mass of CO at 1 ppm", "g/dscf", 3.30e-5, cite=text.name, retired=True)
