"""The hangtag of Method 28WHH and the label of Method 28WHH-PTS, which exist only for a series that can be rated."""

from core.declare import Formula, Table
from forms.shared.hydronic.rating.weighting import Averages, Standing
from forms.shared.hydronic.setup.appliance import Appliance
from forms.shared.hydronic.texts import WHH, Method


class Label(Table):
    def __init__(self, text: Method, appliance: Appliance, standing: Standing, averages: Averages) -> None:
        hangtag = text is WHH
        number, title = ("1C", "Hangtag Information") if hangtag else ("1E", "Label Summary Information")
        super().__init__(f"table_{number.lower()}", f"Table {number}. {title}")
        cite = text.table(number)

        def rated(symbol: str, label: str, result: Formula, unit: str = "") -> Formula:
            rule = standing.once_ratable(result)
            return Formula(symbol, label, unit or result.unit, rule, decimals=result.decimals, cite=cite)

        self.manufacturer = Formula("", "Manufacturer", "", appliance.manufacturer, cite=cite)
        self.model = Formula("", "Model Number", "", appliance.model, cite=cite)
        if hangtag:
            capacity = standing.once_ratable(appliance.rated)
            self.output = Formula("Q_max", "Maximum Output Rating", "Btu/hr", capacity, decimals=0, cite=cite)
        self.efficiency = rated("η_avg", "Annual Efficiency Rating (using higher heating value)", averages.efficiency)
        self.per_hour = rated("E_avg", "Particle Emissions (average)", averages.per_hour)
        self.per_million_btu = rated("E_avg", "Particle Emissions (by output)", averages.per_million_btu)
        if hangtag:
            self.co = rated("CO_g/min", "Carbon Monoxide", averages.co_rate)
