"""What is recorded once for each run, before and after it."""

from core.declare import Check, Formula, Input, Table, Term, YesNo, between
from forms.shared.dilution.equipment import mean_of_pair
from forms.shared.dilution.texts import BAROMETER, Method
from forms.shared.method5.equations import absolute_pressure
from forms.shared.validity import VOID, requirement


class Pressures(Table):
    """With `twice`, each pressure is read before and after the run."""

    def __init__(self, text: Method, *, twice: bool, applies: Term | None = None) -> None:
        super().__init__("pressure", "Pressures", per_run=True, applies=applies)
        cite = text.on("nomenclature")

        def barometer(symbol: str, label: str) -> Input:
            return Input(symbol, label, "inHg", at_least=10, at_most=40, decimals=2, tolerance=BAROMETER)

        def gauge(symbol: str, label: str) -> Input:
            return Input(symbol, label, "inH2O", decimals=2, note="Negative where the tunnel is under suction.")

        self.barometric: Input | Formula
        self.static: Input | Formula
        if twice:
            self.barometric_before = barometer("P_bar,1", "Barometric pressure before the run")
            self.barometric_after = barometer("P_bar,2", "Barometric pressure after the run")
            both = mean_of_pair(self.barometric_before, self.barometric_after)
            self.barometric = Formula("P_bar", "Barometric pressure", "inHg", both, decimals=3, cite=cite)
            self.static_before = gauge("P_g,1", "Tunnel static pressure at the start")
            self.static_after = gauge("P_g,2", "Tunnel static pressure at the end")
            both = mean_of_pair(self.static_before, self.static_after)
            self.static = Formula("P_g", "Tunnel static pressure", "inH2O", both, decimals=3, cite=cite)
        else:
            self.barometric = barometer("P_bar", "Barometric pressure")
            self.static = gauge("P_g", "Tunnel static pressure")
        absolute = absolute_pressure(self.barometric, self.static)
        self.absolute = Formula("P_s", "Absolute pressure in the tunnel", "inHg", absolute, decimals=3, cite=cite)


class Facility(Table):
    def __init__(self, text: Method, applies: Term | None = None) -> None:
        super().__init__("facility", "Tunnel and test room", per_run=True, applies=applies)
        self.cleaned = YesNo("Tunnel brushed before the test")
        self.clean = requirement("The tunnel was cleaned", self.cleaned, text.on("cleaning"))
        self.draft = Input("", "Draft that the tunnel induces", "inH2O", note="With no fire. Its sign is ignored.")
        self.no_draft = requirement("The induced draft is below 0.005 inH2O", abs(self.draft) < 0.005, text.on("draft"))
        self.captured = YesNo("All smoke seen to enter the hood")
        self.no_spill = requirement("The hood captured all the smoke", self.captured, text.on("capture"))
        self.pitot_held = YesNo("Pitot lines held their pressure after the run", note="At least 3 inH2O for 15 s.")
        self.pitot_tight = Check(
            "The pitot lines passed their leak check", self.pitot_held, cite=text.on("pitot leak"), consequence=VOID
        )


class BalanceAudit(Table):
    def __init__(self, text: Method, one_filter: Term, applies: Term | None = None) -> None:
        super().__init__("balance", "Audit of the balance", per_run=True, applies=applies)
        cite = text.on("balance")
        self.weight = Input("", "Calibration weight", "mg", above=0, decimals=1)
        self.reading = Input("", "What the balance read", "mg", above=0, decimals=1)
        self.share = Formula(
            "", "Calibration weight, of one filter's", "%", 100 * self.weight / one_filter, decimals=1, cite=cite
        )
        self.suitable = requirement("The weight is 50 to 150 % of one filter's", between(self.share, 50, 150), cite)
        self.error = Formula("", "Error of the balance", "mg", self.reading - self.weight, decimals=2, cite=cite)
        self.accurate = Check(
            "The balance is right to 0.1 mg",
            between(self.error, -0.1, 0.1),
            cite=cite,
            consequence="Calibrate the balance at five points before using it.",
        )
