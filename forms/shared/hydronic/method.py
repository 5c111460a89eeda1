"""What the shared sheets need to know of either method: its equations, its clauses and its instruments."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from core.declare import Equation, Source, Tolerance

LIMITS = "40 CFR 60.5474"
APPLICATION = "40 CFR 60.5475(b)(5)"
TESTING = "40 CFR 60.5476"


class Equations(Protocol):
    """Those of a method's `equations` module that the shared sheets use."""

    initial_temperature: Equation
    final_temperature: Equation
    heat_input: Equation
    heat_input_lhv: Equation
    interval_heat: Equation
    appliance_heat: Equation
    heat_output: Equation
    mass_flow: Equation
    water_density: Equation
    specific_heat: Equation
    mean_specific_heat: Equation
    totalized_flow: Equation
    output_rate: Equation
    per_megajoule: Equation
    per_million_btu: Equation
    per_kilogram: Equation
    per_hour: Equation
    delivered_efficiency: Equation
    delivered_efficiency_lhv: Equation
    weighted_efficiency: Equation
    weighted_emissions: Equation
    co_rate: Equation


@dataclass(frozen=True, eq=False)
class Method(Source):
    """`sections` holds the clauses that the two methods number differently, by subject."""

    equations: Equations
    sections: Mapping[str, str]
    co_analyser: Tolerance

    def on(self, subject: str) -> str:
        return self.section(self.sections[subject])

    @property
    def platform_scale(self) -> Tolerance:
        return Tolerance(1.0, cite=self.section("6.1"))

    @property
    def thermopile(self) -> Tolerance:
        return Tolerance(0.5, cite=self.section("6.3"))

    @property
    def water_meter(self) -> Tolerance:
        return Tolerance(percent=1, cite=self.section("6.4"))

    @property
    def water_sensor(self) -> Tolerance:
        return Tolerance(1.8, cite=f"{self.section('10.1')} (standard limits of a Type T thermocouple)")
