"""What is recorded once for each run, before and after it."""

from core.declare import PERCENT, VOIDS, Check, Formula, Input, Table, Term, YesNo, between, convert
from forms.shared.dilution.equipment import mean_of_pair, recorded
from forms.shared.dilution.texts import BAROMETER, Method
from forms.shared.method5.equations import stack_pressure
from forms.shared.validity import VOID, requirement


class Pressures(Table):
    """With `twice`, each pressure is read before and after the run."""

    def __init__(self, text: Method, *, twice: bool, applies: Term | None = None) -> None:
        super().__init__("pressure", "Pressures", per_run=True, applies=applies)
        cite = text.on("nomenclature")

        def barometer(symbol: str, label: str) -> Input:
            return Input(
                symbol, label, "inHg", at_least=10, at_most=40, plausible=(20, 31.5), decimals=2, tolerance=BAROMETER
            )

        def gauge(symbol: str, label: str) -> Input:
            note = "Negative where the tunnel is under suction."
            return Input(symbol, label, "inH2O", plausible=(-3, 1), decimals=2, note=note)

        self.barometric: Input | Formula
        self.static: Input | Formula
        if twice:
            self.barometric_before = barometer("P_bar,1", "Barometric pressure before the run")
            self.barometric_after = barometer("P_bar,2", "Barometric pressure after the run")
            self.barometer_read = recorded(
                "The barometer was read after the run", self.barometric_after, text.section("9.7.3")
            )
            both = mean_of_pair(self.barometric_before, self.barometric_after)
            self.barometric = Formula("P_bar", "Barometric pressure", "inHg", both, decimals=3, cite=cite)
            self.static_before = gauge("P_g,1", "Tunnel static pressure at the start")
            self.static_after = gauge("P_g,2", "Tunnel static pressure at the end")
            self.static_read = recorded(
                "The static pressure was read at the end", self.static_after, text.on("readings")
            )
            both = mean_of_pair(self.static_before, self.static_after)
            self.static = Formula("P_g", "Tunnel static pressure", "inH2O", both, decimals=3, cite=cite)
        else:
            self.barometric = barometer("P_bar", "Barometric pressure")
            self.static = gauge("P_g", "Tunnel static pressure")
        absolute = stack_pressure.cited(cite)(self.barometric, self.static)
        self.absolute = Formula.of("Absolute pressure in the tunnel", absolute, decimals=3)


class Facility(Table):
    def __init__(self, text: Method, applies: Term | None = None) -> None:
        super().__init__("facility", "Tunnel and test room", per_run=True, applies=applies)
        self.cleaned = YesNo("Tunnel brushed before the test")
        self.clean = requirement(
            "The tunnel was cleaned", self.cleaned, text.on("cleaning"), says="The tunnel was not brushed beforehand"
        )
        self.draft = Input(
            "", "Draft that the tunnel induces", "inH2O", plausible=(-0.05, 0.05),
            note="With no fire. Its sign is ignored.",
        )  # fmt: skip
        self.no_draft = requirement(
            "The induced draft is below 0.005 inH2O", abs(self.draft) < convert(1.25, "Pa", "inH2O"), text.on("draft"),
            allowed="below 0.005 inH2O (1.25 Pa)", says="The tunnel induces a draft of {value}; it must be {limit}",
        )  # fmt: skip
        self.captured = YesNo("All smoke seen to enter the hood")
        self.no_spill = requirement(
            "The hood captured all the smoke", self.captured, text.on("capture"), says="Smoke escaped the hood"
        )
        self.pitot_held = YesNo("Pitot lines held their pressure after the run", note="At least 3 inH2O for 15 s.")
        self.pitot_tight = Check(
            "The pitot lines passed their leak check", self.pitot_held, weight=VOIDS, cite=text.on("pitot leak"),
            says="The pitot lines failed their leak check", consequence=VOID,
        )  # fmt: skip


class BalanceAudit(Table):
    def __init__(self, text: Method, one_filter: Term, applies: Term | None = None) -> None:
        super().__init__("balance", "Audit of the balance", per_run=True, applies=applies)
        cite = text.on("balance")
        self.weight = Input("w_cal", "Calibration weight", "mg", above=0, plausible=(10, 100_000), decimals=1)
        self.reading = Input("w_read", "What the balance read", "mg", above=0, plausible=(10, 100_000), decimals=1)
        self.share = Formula(
            "", "Calibration weight, of one filter's", "%", PERCENT * self.weight / one_filter, decimals=1, cite=cite,
            working=True,
        )  # fmt: skip
        self.suitable = requirement("The weight is 50 to 150 % of one filter's", between(self.share, 50, 150), cite)
        self.error = Formula(
            "", "Error of the balance", "mg", self.reading - self.weight, decimals=2, cite=cite, working=True
        )
        self.accurate = Check(
            "The balance is right to 0.1 mg",
            between(self.error, -0.1, 0.1),
            cite=cite,
            consequence="Calibrate the balance at five points before using it.",
        )
