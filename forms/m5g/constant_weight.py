"""The weighings before the ones on the analysis sheet, which show that each weight is constant."""

from core.declare import Field, Formula, Input, Table, Term
from forms.m5g.analysis import Analysis
from forms.shared.dilution.texts import M5G
from forms.shared.method5.equations import constant_weight_tolerance
from forms.shared.validity import requirement


class ConstantWeight(Table):
    def __init__(self, key: str, title: str, analysis: Analysis, weight: Field, allowed: Term, cite: str) -> None:
        containers = analysis.containers
        super().__init__(key + analysis.suffix, title, containers.rows, per_run=True, applies=containers.applies)
        self.dried = Input(
            "",
            "Time in the desiccator before the first weighing",
            "hr",
            heading="Desiccated",
            at_least=0,
            plausible=(1, 1000),
        )
        self.earlier = Input(
            "w_prev",
            "The weighing before the last",
            "mg",
            heading="Weighing before",
            at_least=0,
            decimals=1,
            plausible=containers.tare.plausible,
        )
        self.pause = Input(
            "", "Time between the last two weighings", "hr", heading="Apart", at_least=0, plausible=(0.5, 500)
        )
        self.change = Formula(
            "Δw",
            "Change between the last two weighings",
            "mg",
            abs(weight - self.earlier),
            decimals=1,
            heading="Change",
            cite=cite,
            working=True,
        )
        self.dry = requirement("Desiccated for at least 24 hours", self.dried >= 24, cite, heading="At least 24 hr")
        self.rested = requirement(
            "The weighings are at least 6 hours apart", self.pause >= 6, cite, heading="At least 6 hr"
        )
        self.constant = requirement("The weight is constant", self.change <= allowed, cite, heading="Constant")


def constant_weights(analysis: Analysis) -> list[Table]:
    containers, train = analysis.containers, ", train B" if analysis.suffix else ""
    allowed = constant_weight_tolerance(containers.gain)
    return [
        ConstantWeight("tare", f"Tare weights{train}", analysis, containers.tare, 0.5, M5G.section("8.6")),
        ConstantWeight("final", f"Final weights{train}", analysis, containers.final, allowed, M5G.section("11.2")),
    ]
