"""The Method 6C performance tests of gas analysers: calibration error, system bias and drift."""

from core.declare import Check, Constant, FixedRows, Formula, Grid, Input, Sheet, Source, Table, Term, greater

M6C = Source("Method 6C")


class AnalyserLimits(Table):
    def __init__(self, applies: Term) -> None:
        super().__init__("analyser_limits", "Limits for the analysers", applies=applies)
        cite = M6C.section("13")
        self.error = Constant("L_ce", "Calibration error allowed", "% of span", 2, cite=cite, unconfirmed=True)
        self.bias = Constant("L_sb", "System bias allowed", "% of span", 5, cite=cite, unconfirmed=True)
        self.drift = Constant("L_d", "Drift allowed", "% of span", 3, cite=cite, unconfirmed=True)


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
            "CE", "Largest calibration error", "% of span", 100 * greater(*errors) / span, decimals=2, cite=cite
        )
        self.accurate = Check(
            "The calibration error is within its limit",
            self.error <= limits.error,
            cite=cite,
            consequence="The calibration is invalid: correct the analyser and repeat it.",
        )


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
            "SB", "Largest system bias", "% of span", 100 * greater(*biases) / span, decimals=2, cite=cite
        )
        self.drift = Formula("D", "Largest drift", "% of span", 100 * greater(*drifts) / span, decimals=2, cite=cite)
        self.unbiased = Check(
            "The system bias is within its limit",
            self.bias <= limits.bias,
            cite=cite,
            consequence="The run is invalid: correct the sampling system and repeat it.",
        )
        self.steady = Check(
            "The drift is within its limit",
            self.drift <= limits.drift,
            cite=cite,
            consequence="Repeat the calibration error and bias tests before the next run.",
            warning=True,
        )


def analyser_sheet(gases: FixedRows, span: Input, limits: AnalyserLimits, cite: str) -> Sheet:
    """`cite` is the clause that calls for these tests; `span` has a row for each gas."""
    error = CalibrationError(gases, span, limits, cite)
    bias = BiasAndDrift(error, span, limits, cite)
    grids = (Grid(table.title, table, across=True) for table in (error, bias))
    return Sheet("analysers", "Analyser checks", *grids)
