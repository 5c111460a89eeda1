"""A least-squares line through each series of rows in a table."""

from core.declare import Expr, Field, Formula, Table, Term, empty, mean, sqrt, total, when


class LineFit(Table):
    """Every row carries the line of its series: the rows with the same value in `series`."""

    def __init__(self, key: str, series: Field, x: Field, y: Field, cite: str, applies: Term | None = None) -> None:
        super().__init__(key, "Least squares", x.rows, applies=applies)
        same = series.equals(series)
        self.dx = Formula("Δx", "Amount less its mean", x.unit, x - mean(x, same), heading="Amount − mean")
        self.dy = Formula("Δy", "Response less its mean", "", y - mean(y, same), heading="Response − mean")
        self.xx = Formula("Δx²", "Square of Δx", f"({x.unit})²", self.dx * self.dx)
        self.yy = Formula("Δy²", "Square of Δy", "", self.dy * self.dy)
        self.xy = Formula("ΔxΔy", "Product", x.unit, self.dx * self.dy)

        def unless_flat(value: Expr) -> Expr:
            # Scaled up, since a comparison cannot tell squares of trace amounts from zero.
            spread = (total(self.xx, same) * 1e12 > 0) & (total(self.yy, same) * 1e12 > 0)
            return when(spread, value, empty("a line needs two different amounts and responses"))

        self.slope = Formula(
            "b",
            "Slope",
            {"µg/ml": "ml/µg", "µg": "1/µg"}[x.unit],
            unless_flat(total(self.xy, same) / total(self.xx, same)),
            digits=5,
            cite=cite,
        )
        self.intercept = Formula("a", "Intercept", "", mean(y, same) - self.slope * mean(x, same), cite=cite)
        self.correlation = Formula(
            "r",
            "Correlation",
            "",
            unless_flat(total(self.xy, same) / sqrt(total(self.xx, same) * total(self.yy, same))),
            decimals=5,
        )
