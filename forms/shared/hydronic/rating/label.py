"""The hangtag of Method 28WHH and the label of Method 28WHH-PTS, which exist only for a series that can be rated."""

from core.declare import Formula, Table
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.rating.standing import SeriesStanding
from forms.shared.hydronic.rating.weighting import Averages


class Label(Table):
    def __init__(self, bench: Bench, series: SeriesStanding, averages: Averages, *, hangtag: bool) -> None:
        number, title = ("1C", "Hangtag Information") if hangtag else ("1E", "Label Summary Information")
        super().__init__(f"table_{number.lower()}", f"Table {number}. {title}")
        self.number = number
        cite, appliance = bench.text.table(number), bench.appliance

        def rated(symbol: str, label: str, result: Formula) -> Formula:
            return Formula(symbol, label, result.unit, series.once_ratable(result), decimals=result.decimals, cite=cite)

        self.manufacturer = Formula("", "Manufacturer", "", appliance.manufacturer, cite=cite)
        self.model = Formula("", "Model Number", "", appliance.model, cite=cite)
        if hangtag:
            capacity = series.once_ratable(appliance.rated)
            self.output = Formula("Q_max", "Maximum Output Rating", "Btu/hr", capacity, decimals=0, cite=cite)
        self.efficiency = rated("η_avg", "Annual Efficiency Rating (using higher heating value)", averages.efficiency)
        self.per_hour = rated("E_avg,g/hr", "Particle Emissions (average)", averages.per_hour)
        self.per_million_btu = rated("E_avg,lb/MMBtu", "Particle Emissions (by output)", averages.per_million_btu)
        if hangtag:
            self.co = rated("CO_g/min", "Carbon Monoxide", averages.co_rate)
