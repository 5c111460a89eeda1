"""The columns of Tables 1A and 1B, which both methods print, and of the results that no printed table holds."""

from core.declare import Formula, minimum
from forms.shared.hydronic.rating.tables import Quantity, Summary
from forms.shared.hydronic.run.fuel import Charge
from forms.shared.hydronic.run.heat import HeatOutput, Load, Temperatures
from forms.shared.hydronic.run.results import CarbonMonoxide, Efficiency, Emissions
from forms.shared.hydronic.setup.categories import Conditions
from forms.shared.hydronic.texts import PTS, Method


def part_a(
    text: Method, conditions: Conditions, load: Load, charge: Charge, heat_input: Formula, heat: HeatOutput
) -> Summary:
    share, wood = ("Actual Load", "Wood Weight as-fired") if text is PTS else ("Act Load", "Wood Wt")
    return Summary(
        "1a",
        "Table 1A. Data Summary Part A",
        [
            Quantity("target", "", "Target Load", conditions.target),
            Quantity("load", "", "Actual Load", load.actual, observed=True),
            Quantity("share", "", share, load.share, "% of max", observed=True),
            Quantity("hours", "Θ", "Test Duration", heat.hours),
            Quantity("fuel", "W_fuel", wood, charge.weight),
            Quantity("moisture", "MC_ave", "Wood Moisture", charge.moisture, "% DB"),
            Quantity("heat_input", "Q_in", "Heat Input", heat_input),
            Quantity("heat_output", "Q_out", "Heat Output", heat.total),
        ],
    )


def part_b(temperatures: Temperatures, emissions: Emissions, efficiency: Efficiency, note: str = "") -> Summary:
    return Summary(
        "1b",
        "Table 1B. Data Summary Part B",
        [
            Quantity(
                "lowest_return", "T2 Min", "Min Return Water Temp.", temperatures.lowest_return,
                observed=True, combine=minimum,
            ),
            Quantity("particulate", "E_T", "Total PM Emissions", emissions.total),
            Quantity("per_million_btu", "E", "PM Output Based", emissions.per_million_btu),
            Quantity("per_megajoule", "E", "PM Output Based", emissions.per_megajoule),
            Quantity("per_hour", "E_g/hr", "PM Rate", emissions.per_hour),
            Quantity("per_kilogram", "E_g/kg", "PM Factor", emissions.per_kilogram),
            Quantity("efficiency", "η_del", "Delivered Efficiency", efficiency.delivered),
            Quantity("stack_loss", "η_SLM", "Stack Loss Efficiency", efficiency.stack_loss),
        ],
        note,
    )  # fmt: skip


def further(efficiency: Efficiency, co: CarbonMonoxide, first_hour: Formula, *others: Quantity) -> Summary:
    return Summary(
        "more",
        "Further results",
        [
            Quantity("efficiency_lhv", "η_del,LHV", "Delivered efficiency, LHV", efficiency.delivered_lhv),
            Quantity("first_hour", "", "First-hour PM", first_hour),
            Quantity("co", "CO_T", "CO, tunnel", co.total),
            Quantity("co_rate", "", "CO rate, tunnel", co.rate),
            Quantity("stack_co", "CO_SLM", "CO, stack loss", co.stack_total),
            Quantity("stack_co_rate", "", "CO rate, stack loss", co.stack_rate),
            *others,
        ],
    )
