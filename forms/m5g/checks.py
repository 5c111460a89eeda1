"""The requirements that Method 5G has and ASTM E2515 lacks."""

from core.declare import (
    WARNING,
    Check,
    Field,
    Formula,
    Input,
    Table,
    YesNo,
    at,
    between,
    convert,
    entered,
    greater,
    quantity,
    when,
)
from forms.m5g.options import DUAL
from forms.shared.dilution.equipment import METER_FACTOR, Duct, Layout, Meters, recorded
from forms.shared.dilution.operation import Operation, Proportionality
from forms.shared.dilution.texts import M5G
from forms.shared.dilution.trains import LEAK_RATE, Volumes
from forms.shared.dilution.tunnel import Flow, Gas, Traverse
from forms.shared.method5.equations import factor_change, factor_to_use
from forms.shared.run_log import RunLog
from forms.shared.validity import requirement

_MOLAR_VOLUME = quantity(385.3, "ft³/lb-mol")  # at 528 °R and 29.92 inHg
_MOST_FLOW = convert(4.4, "dscm/min", "dscfm")  # a little more than the 154 dscfm printed beside it


def check_equipment(duct: Duct, layout: Layout) -> Field:
    """Returns the flag for a Type S pitot tube."""
    cite = M5G.section("10.1")
    type_s = duct.add("type_s", YesNo("The pitot tube is a Type S", default=False, cite=cite))
    duct.add(
        "own_coefficient",
        Check(
            "A Type S pitot tube has its own coefficient", duct.pitot < 0.99, applies=type_s, cite=cite,
            consequence="Enter the coefficient from its calibration: 0.99 is that of a standard pitot tube.",
        ),
    )  # fmt: skip
    wide = duct.diameter >= convert(150.0, "mm", "in")
    duct.add(
        "wide",
        requirement(
            "The duct is at least 150 mm (6 in) across", wide, M5G.on("duct length"), allowed="at least 150 mm"
        ),
    )
    large = layout.filter >= 100
    layout.add("large", requirement("The filters are at least 100 mm across", large, M5G.section("7.1.1"), ~DUAL))
    return type_s


def factor_in_use(meters: Meters) -> tuple[Input, Formula]:
    """Returns the factor after the series, and the one to use."""
    cite, before = M5G.section("10.2.3"), meters.factor
    after = meters.add(
        "after",
        Input(
            "Y_post", "Factor after the series", above=0, decimals=4, plausible=METER_FACTOR,
            cite=M5G.section("10.2.2"),
            note="The mean of three calibration runs. Until it is entered, the first factor is used.",
        ),
    )  # fmt: skip
    change = meters.add(
        "change", Formula.of("Change of the factor", factor_change.cited(cite)(before, after), decimals=2)
    )
    meters.add("checked", recorded("The meter was checked after the series", after, M5G.section("10.2.2")))
    steady = meters.add(
        "steady",
        Check(
            "The meter factor changed by at most 5 %", between(change, -5, 5), weight=WARNING, heading="Within 5 %",
            cite=cite, consequence="The lower factor is used; or void the series and repeat it.",
        ),
    )  # fmt: skip
    used = when(entered(after), factor_to_use(steady, before, after), before)
    return after, meters.add("used", Formula("Y_used", "Factor in use", "", used, decimals=4, cite=cite))


class FlowLimits(Table):
    def __init__(self, gas: Gas, traverse: Traverse, flow: Flow, burn_rate: Field) -> None:
        super().__init__("flow_limits", "Limits on the flow", per_run=True)
        cite = M5G.section("8.5.1")
        larger = when(traverse.flow > _MOST_FLOW, burn_rate > 3, False)
        self.larger = Formula(
            "", "A larger flow, for a burn rate above 3 kg/hr", "", larger, cite=cite,
            note="Only such a run may have more than 154 dscfm.", working=True,
        )  # fmt: skip
        self.usual = requirement(
            "The traverse's flow is 140 ± 14 dscfm",
            between(traverse.flow, 126, _MOST_FLOW),
            cite,
            ~self.larger,
            allowed="126 to 154 dscfm",
        )
        enlarged = self.larger | (gas.duct.diameter > 6.5)
        self.fast = requirement("The traverse's velocity is at least 720 ft/min", traverse.speed >= 720, cite, enlarged)
        pounds = flow.rate.row("run") / (1 - gas.moisture) * gas.weight / _MOLAR_VOLUME
        self.dilution = Formula(
            "",
            "Tunnel gas for each kg of dry fuel",
            "kg/kg",
            convert(pounds, "lb/hr", "kg/hr") / burn_rate,
            decimals=0,
            applies=enlarged,
            cite=cite,
        )
        self.measurable = Check(
            "The dilution is less than 150 to 1", self.dilution < 150, weight=WARNING, applies=enlarged, cite=cite,
            consequence="The catch may be too small to weigh well.",
        )  # fmt: skip


def check_rate(operation: Operation, rates: Proportionality, log: RunLog) -> None:
    cite = M5G.on("operation")
    first = rates.each(lambda train: at(train.rate, log.start + 1))
    rate = operation.add(
        "first_rate",
        Formula("q_1", "Initial sampling rate", "cfm", first, decimals=3, applies=~DUAL, cite=cite, working=True),
    )
    operation.add(
        "usual_rate",
        Check(
            "The initial sampling rate is about 0.5 cfm", between(rate, 0.4, 0.6), weight=WARNING, applies=~DUAL,
            cite=cite, consequence="Only two trains side by side may sample at another rate.",
        ),
    )  # fmt: skip


class Leaks(Table):
    def __init__(self, volumes: Volumes) -> None:
        super().__init__("leaks", "Leak checks", volumes.rows, per_run=True, applies=volumes.applies)
        before, after = M5G.on("pretest leak"), M5G.on("leak")
        self.strong = requirement(
            "The check afterwards was at 5 inHg or more, and at no less than the highest vacuum",
            volumes.leak_vacuum >= greater(5, volumes.vacuum),
            after,
        )
        self.tight = Check(
            "The train leaked no more than allowed", volumes.leak <= volumes.allowed, weight=WARNING, cite=after,
            consequence="The volume is corrected as in Method 5; or void the run.",
        )  # fmt: skip
        self.pretest = Input(
            "L_0",
            "Leak rate beforehand",
            "cfm",
            at_least=0,
            plausible=LEAK_RATE,
            decimals=3,
            optional=True,
            cite=before,
        )
        self.pretest_tight = Check(
            "The train was tight beforehand", self.pretest <= volumes.allowed, weight=WARNING, cite=before,
            applies=entered(self.pretest), consequence="This check is only recommended; the one afterwards decides.",
        )  # fmt: skip
