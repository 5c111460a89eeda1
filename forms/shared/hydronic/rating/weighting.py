"""The annual weighted averages, and Table 2, which shows their terms."""

from collections.abc import Mapping

from core.declare import Equation, FixedRows, Formula, Table, by_row, total
from forms.shared.hydronic.method import Method
from forms.shared.hydronic.rating.basis import Basis
from forms.shared.hydronic.rating.standing import SeriesStanding
from forms.shared.hydronic.setup.categories import CATEGORIES

WEIGHTED_ROWS = FixedRows("Category", {**CATEGORIES.labels, "total": "Totals"})


class Averages(Table):
    """`results` are by category."""

    def __init__(self, text: Method, basis: Basis, series: SeriesStanding, results: Mapping[str, Formula]) -> None:
        super().__init__("weighted", "Annual weighted averages")

        def weighted(printed: Equation, symbol: str, label: str, key: str) -> Formula:
            column = results[key]
            in_unit = Equation(printed.body, printed.cite, symbol, column.unit, printed.symbols)
            terms = (each.row(category) for category in CATEGORIES.keys for each in (column, basis.factor))
            return Formula.of(f"Weighted {label}", series.once_complete(in_unit(*terms)), decimals=column.decimals)

        efficiency, emissions = text.equations.weighted_efficiency, text.equations.weighted_emissions
        self.per_million_btu = weighted(emissions, "E_avg,lb/MMBtu", "particulate by heat output", "per_million_btu")
        self.per_megajoule = weighted(emissions, "E_avg,g/MJ", "particulate by heat output, SI", "per_megajoule")
        self.per_kilogram = weighted(emissions, "E_avg,g/kg", "particulate by dry fuel", "per_kilogram")
        self.per_hour = weighted(emissions, "E_avg,g/hr", "particulate rate", "per_hour")
        self.particulate = weighted(emissions, "E_avg,g", "total particulate", "particulate")
        self.efficiency = weighted(efficiency, "η_avg", "delivered efficiency", "efficiency")
        self.efficiency_lhv = weighted(efficiency, "η_avg,LHV", "delivered efficiency, LHV", "efficiency_lhv")
        self.stack_loss = weighted(efficiency, "η_avg,SLM", "stack-loss efficiency", "stack_loss")
        self.co_rate = weighted(emissions, "CO_w", "CO rate, from the tunnel", "co_rate")
        self.stack_co_rate = weighted(emissions, "CO_w,SLM", "CO rate, by stack loss", "stack_co_rate")


class Weighting(Table):
    def __init__(self, text: Method, basis: Basis, averages: Averages, results: Mapping[str, Formula]) -> None:
        super().__init__("table_2", "Table 2. Annual Weighting", WEIGHTED_ROWS)
        factors = by_row({"total": total(basis.factor)}, basis.factor)
        self.factor = Formula("F_i", "Weighting Factor", "", factors, decimals=4, cite=text.table("2"))

        def product(key: str, symbol: str, heading: str, decimals: int) -> Formula:
            column, average = results[key], getattr(averages, key)
            rule = by_row({"total": average}, column * basis.factor)
            return Formula(
                f"{symbol} × F_i", f"{heading}, weighted", column.unit, rule, decimals=decimals, cite=text.table("2")
            )

        self.efficiency = product("efficiency", "η_del,i", "Delivered efficiency", 2)
        self.per_megajoule = product("per_megajoule", "E_g/MJ,i", "PM output based", 4)
        self.per_kilogram = product("per_kilogram", "E_g/kg,i", "PM factor", 3)
        self.per_million_btu = product("per_million_btu", "E_lb/MMBtu,i", "PM output based", 4)
        self.per_hour = product("per_hour", "E_g/hr,i", "PM rate", 2)
