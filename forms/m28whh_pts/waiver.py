"""The waiver of Categories II and III, which then take the results of Category I."""

from core.declare import Check, Choice, Expr, Formula, Input, Table, between, cases, known, mean
from forms.m28whh_pts.heat import DrawDownOption
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.rating.plan import Plan
from forms.shared.hydronic.rating.series import Runs
from forms.shared.hydronic.setup.categories import CATEGORIES
from forms.shared.hydronic.texts import PTS
from forms.shared.run_log import provided

WAIVER = PTS.section("12.5.8")


class StoragePlan(Plan):
    def __init__(self) -> None:
        super().__init__(PTS, {"waived": "Categories II and III waived"})
        self.waiver = self.categories.is_("waived")
        self.waived_rate = Choice(
            "A waived category's g/hr is",
            {"load": "Found at its own target load", "unchanged": "That of Category I"},
            default="load",
            option=True,
            applies=self.waiver,
            cite=f"{WAIVER} and §13.7.1",
            note="The two clauses disagree, and the choice can move the weighted g/hr by a factor of two.",
        )


class Waived(Table):
    def __init__(self, bench: Bench, plan: StoragePlan, runs: Runs) -> None:
        waived = runs.basis.waived
        assert waived is not None
        super().__init__("waived", "Waived categories", CATEGORIES, applies=waived)
        own_load = plan.waived_rate.is_("load")

        def of_lowest(key: str) -> Expr:
            return mean(runs.results[key], where=runs.basis.its_runs)

        self.target = Input("Q_target", "Target load", "Btu/hr", above=0, cite=WAIVER)
        self.in_category = Check(
            "The target load is within its category",
            between(100 * self.target / bench.appliance.rated, bench.categories.least, bench.categories.most),
            heading="Within category",
            cite=PTS.section("4.3"),
            consequence="Choose a load of this category.",
        )
        self.draw_down = Formula(
            "Θ_4", "Time for Category I's stored heat to be used", "hr", of_lowest("stored") / self.target,
            decimals=3, applies=own_load, heading="Stored heat lasts", cite=WAIVER,
        )  # fmt: skip
        recalculated = of_lowest("particulate") / (of_lowest("hours") + self.draw_down)
        rule = cases(plan.waived_rate, {"load": recalculated, "unchanged": of_lowest("per_hour")})
        self.per_hour = Formula("E_g/hr", "Particulate rate", "g/hr", rule, decimals=2, cite=PTS.eq(20))
        self.wants_target = provided(waived, own_load & ~known(self.target))
        self.own_values = {
            "target": self.target,
            "per_hour": self.per_hour,
            "draw_down": cases(plan.waived_rate, {"load": self.draw_down, "unchanged": of_lowest("draw_down")}),
        }


class RateChoices(Table):
    """They move the weighted g/hr so much that they stand beside it."""

    def __init__(self, plan: StoragePlan, draw_down: DrawDownOption) -> None:
        super().__init__("rate_choices", "Choices behind the g/hr")
        self.draw_down = Formula("", draw_down.basis.label, "", draw_down.basis, cite=draw_down.basis.cite)
        self.waived = Formula(
            "", plan.waived_rate.label, "", plan.waived_rate, applies=plan.waiver, cite=plan.waived_rate.cite
        )
