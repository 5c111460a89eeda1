"""The columns of Tables 1A and 1B, which both methods print, and of the results that no printed table holds."""

from core.declare import minimum
from forms.shared.hydronic.rating.tables import Quantity, Summary
from forms.shared.hydronic.run.record import RunRecord
from forms.shared.hydronic.setup.categories import Conditions


def part_a(conditions: Conditions, run: RunRecord, share: str, wood: str) -> Summary:
    """`share` and `wood` are the two headings that the methods word differently."""
    return Summary(
        "1a",
        "Table 1A. Data Summary Part A",
        [
            Quantity("target", "", "Target Load", conditions.target),
            Quantity("load", "", "Actual Load", run.load.actual, observed=True),
            Quantity("share", "", share, run.load.share, "% of max", observed=True),
            Quantity("hours", "Θ", "Test Duration", run.heat.hours),
            Quantity("fuel", "W_fuel", wood, run.charge.weight),
            Quantity("moisture", "MC_ave", "Wood Moisture", run.charge.moisture, "% DB"),
            Quantity("heat_input", "Q_in", "Heat Input", run.heat_input),
            Quantity("heat_output", "Q_out", "Heat Output", run.heat.total),
        ],
        "Where several runs are used in a category, its row is their mean.",
    )


def part_b(run: RunRecord, legend: str = "") -> Summary:
    emissions = run.emissions
    return Summary(
        "1b",
        "Table 1B. Data Summary Part B",
        [
            Quantity(
                "lowest_return", "T2 Min", "Min Return Water Temp.", run.temperatures.lowest_return,
                observed=True, combine=minimum,
            ),
            Quantity("particulate", "E_T", "Total PM Emissions", run.particulate.total),
            Quantity("per_million_btu", "E_lb/MMBtu", "PM Output Based", emissions.per_million_btu),
            Quantity("per_megajoule", "E_g/MJ", "PM Output Based", emissions.per_megajoule),
            Quantity("per_hour", "E_g/hr", "PM Rate", emissions.per_hour),
            Quantity("per_kilogram", "E_g/kg", "PM Factor", emissions.per_kilogram),
            Quantity("efficiency", "η_del", "Delivered Efficiency", run.efficiency.delivered),
            Quantity("stack_loss", "η_SLM", "Stack Loss Efficiency", run.stack_loss.efficiency),
        ],
        legend,
    )  # fmt: skip


def further(run: RunRecord, *others: Quantity) -> Summary:
    return Summary(
        "more",
        "Further results in each category",
        [
            Quantity("efficiency_lhv", "η_del,LHV", "Delivered efficiency, LHV", run.efficiency.delivered_lhv),
            Quantity("first_hour", "", "First-hour PM", run.particulate.first_hour_rate),
            Quantity("co", "CO_T", "CO, tunnel", run.co.total),
            Quantity("co_rate", "CO_avg", "CO rate, tunnel", run.co.rate),
            Quantity("stack_co", "CO_SLM", "CO, stack loss", run.stack_loss.co),
            Quantity("stack_co_rate", "CO_SLM,g/min", "CO rate, stack loss", run.stack_loss.co_per_minute),
            *others,
        ],
    )
