"""The Method 6C performance tests of gas analysers: calibration error, system bias and drift."""

from functools import reduce

from core.declare import (
    PERCENT,
    VOIDS,
    WARNING,
    Check,
    FixedRows,
    Formula,
    Grid,
    Input,
    Operand,
    Sheet,
    Source,
    Table,
    Term,
    between,
    greater,
)

M7E = Source("Method 7E")


def printed_limit(symbol: str, label: str, unit: str, value: float, cite: str, heading: str = "") -> Input:
    """A job of an earlier release may hold another value, which `as_printed` then shows up."""
    return Input(symbol, label, unit, default=value, plausible=(value, value), cite=cite, heading=heading or label)


def as_printed(*limits: Input) -> Check:
    same = reduce(Operand.__and__, (limit.equals(limit.default) for limit in limits))
    return Check(
        "The limits are those that the method prints", same, weight=VOIDS, cite=limits[0].cite, allowed="as printed",
        says="A limit that the method prints has been typed over", consequence="Clear the entry.", working=True,
    )  # fmt: skip


class AnalyserLimits(Table):
    def __init__(self, applies: Term) -> None:
        super().__init__("analyser_limits", "Limits for the analysers", applies=applies)
        self.error = printed_limit("L_ce", "Calibration error allowed", "% of span", 2, M7E.section("13.1"))
        self.bias = printed_limit("L_sb", "System bias allowed", "% of span", 5, M7E.section("13.2"))
        self.drift = printed_limit("L_d", "Drift allowed", "% of span", 3, M7E.section("13.3"))
        self.unchanged = as_printed(self.error, self.bias, self.drift)


class CalibrationError(Table):
    def __init__(self, gases: FixedRows, span: Input, limits: AnalyserLimits, cite: str) -> None:
        super().__init__("analyser_error", "Calibration error", gases, per_run=True, applies=limits.applies)
        self.responses: dict[str, Input] = {}
        errors = []
        for key, level in (("zero", "Zero"), ("mid", "Mid-range"), ("high", "High-range")):
            default = 0 if key == "zero" else None
            cylinder = Input(f"C_{key}", f"{level} gas: cylinder value", span.unit, at_least=0, default=default)
            response = Input(f"A_{key}", f"{level} gas: analyser's response", span.unit)
            self.add(f"{key}_gas", cylinder)
            self.responses[key] = self.add(f"{key}_response", response)
            errors.append(abs(response - cylinder))
        self.error = Formula(
            "CE", "Largest calibration error", "% of span", PERCENT * greater(*errors) / span, decimals=2, cite=cite
        )
        self.accurate = Check(
            "The calibration error is within its limit",
            self.error <= limits.error,
            weight=VOIDS,
            cite=cite,
            consequence="Correct the analyser and repeat the calibration.",
        )
        self.spanned = Check(
            "The high-range gas is 80 to 100 % of the span", between(cylinder, 0.8 * span, span), cite=cite,
            says="The high-range gas is {value} for a span of {span}", shows={"span": span}, weight=WARNING,
            consequence="Check the span: every limit here is a share of it.", working=True,
        )  # fmt: skip


class BiasAndDrift(Table):
    def __init__(self, direct: CalibrationError, span: Input, limits: AnalyserLimits, cite: str) -> None:
        super().__init__("analyser_bias", "System bias and drift", direct.rows, per_run=True, applies=limits.applies)
        self.zero_before = Input("S_0,i", "Zero gas through the system, before the run", span.unit)
        self.mid_before = Input("S_mid,i", "Mid-range gas through the system, before the run", span.unit)
        self.zero_after = Input("S_0,f", "Zero gas through the system, after the run", span.unit)
        self.mid_after = Input("S_mid,f", "Mid-range gas through the system, after the run", span.unit)
        pairs = {"zero": (self.zero_before, self.zero_after), "mid": (self.mid_before, self.mid_after)}
        biases = [abs(system - direct.responses[key]) for key, pair in pairs.items() for system in pair]
        drifts = [abs(after - before) for before, after in pairs.values()]
        self.bias = Formula(
            "SB", "Largest system bias", "% of span", PERCENT * greater(*biases) / span, decimals=2, cite=cite
        )
        self.drift = Formula(
            "D", "Largest drift", "% of span", PERCENT * greater(*drifts) / span, decimals=2, cite=cite
        )
        self.unbiased = Check(
            "The system bias is within its limit",
            self.bias <= limits.bias,
            weight=VOIDS,
            cite=cite,
            consequence="Correct the sampling system and repeat the run.",
        )
        self.steady = Check(
            "The drift is within its limit",
            self.drift <= limits.drift,
            cite=cite,
            consequence="Repeat the calibration error and bias tests before the next run.",
            weight=WARNING,
        )


def analyser_sheet(gases: FixedRows, span: Input, limits: AnalyserLimits, cite: str) -> Sheet:
    """`cite` is the clause that calls for these tests; `span` has a row for each gas."""
    error = CalibrationError(gases, span, limits, cite)
    bias = BiasAndDrift(error, span, limits, cite)
    grids = (Grid(table.title, table, across=True) for table in (error, bias))
    return Sheet("analysers", "Analyser checks", *grids)
