"""The columns of Tables 1C and 1D, which only this method prints."""

from core.declare import Formula
from forms.m28whh_pts.phases import PHASES, Phases
from forms.shared.hydronic.rating.tables import Quantity, Summary

_HEADINGS = {"startup": "Startup", "steady": "Steady State", "end": "End"}


def _each_phase(name: str, symbol: str, heading: str, column: Formula, unit: str = "") -> list[Quantity]:
    return [
        Quantity(f"{key}_{name}", symbol.format(number), f"{_HEADINGS[key]} {heading}", column, unit, row=key)
        for number, key in enumerate(PHASES.keys, 1)
    ]


def part_c(phases: Phases, total_co: Formula) -> Summary:
    quantities = [
        *_each_phase("minutes", "Θ_{}", "Time", phases.minutes),
        *_each_phase("co", "CO_{}", "CO emission", phases.co),
        Quantity("total_co", "CO_T", "Total CO emission", total_co),
    ]
    return Summary("1c", "Table 1C. Data Summary Part C", quantities)


def part_d(phases: Phases) -> Summary:
    quantities = [
        *_each_phase("pm", "E_{}", "PM", phases.particulate),
        *_each_phase("index", "E_{},g/kg", "PM emission index", phases.per_kilogram, "g/kg fuel"),
    ]
    return Summary("1d", "Table 1D. Data Summary Part D", quantities)
