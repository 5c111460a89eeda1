"""The four heat output categories, and the one that a run is made in."""

from core.declare import (
    RUNS,
    Choice,
    Constant,
    FixedRows,
    Formula,
    Input,
    Table,
    Text,
    YesNo,
    by_row,
    first_row,
    known,
    row_label,
    row_number,
    when,
)
from forms.shared.details import RunStatus
from forms.shared.hydronic.setup.appliance import Appliance
from forms.shared.hydronic.texts import Method

CATEGORIES = FixedRows("Category", ["I", "II", "III", "IV"])
NO_CATEGORY = "Not chosen"


def _each(*values: float) -> dict[str, float]:
    return dict(zip(CATEGORIES.keys, values, strict=True))


class Categories(Table):
    def __init__(self, text: Method, appliance: Appliance) -> None:
        super().__init__("categories", "Heat output categories", CATEGORIES)
        cite = text.section("4.3")
        printed = {"I": "< 15% of max", "II": "16-24% of max", "III": "25-50% of max", "IV": "Max capacity"}
        self.name = Formula("", "Name", "", row_label(), cite=cite)
        self.capacity = Formula("", "Load % Capacity", "", by_row(printed), cite=text.table("1A"))
        self.least = Constant("", "Least share of the rating", "%", _each(0, 16, 25, 95), cite=cite, heading="From")
        self.most = Constant("", "Greatest share of the rating", "%", _each(15, 24, 50, 105), cite=cite, heading="To")
        self.least_load = Formula("", "Least load", "Btu/hr", appliance.rated * self.least / 100, decimals=0, cite=cite)
        self.most_load = Formula(
            "", "Greatest load", "Btu/hr", appliance.rated * self.most / 100, decimals=0, cite=cite
        )
        self.factor = Constant("F", "Weighting factor", "", _each(0.437, 0.238, 0.275, 0.050), cite=text.table("2"))
        self.factor.decimals = 3


class Conditions(Table):
    def __init__(self, text: Method, appliance: Appliance, status: RunStatus) -> None:
        super().__init__("conditions", "Category and set-up", per_run=True)
        self.category = Choice("Heat output category", CATEGORIES.keys, cite=text.section("4.3"))
        at_capacity = self.category.is_("IV")
        self.chosen_load = Input(
            "Q_set", "Load aimed at", "Btu/hr", above=0, applies=~at_capacity, cite=text.section("12.5.5")
        )
        self.target = Formula(
            "Q_target",
            "Target load",
            "Btu/hr",
            when(at_capacity, appliance.rated, self.chosen_load),
            decimals=0,
            cite=text.section("12.5.5"),
        )
        self.settings = Text("Control settings and adjustments", long=True, cite=text.section("12.5"))
        self.void = YesNo(
            "The run is void",
            default=False,
            applies=~status.included,
            cite=text.section("12.6"),
            note="Yes if it was broken off or invalidated. A valid run that is left out still comes under the "
            "two-thirds rule.",
        )
        self.flow_meter = Choice("The water meter logs", {"rate": "Flow rate", "total": "Total volume"}, default="rate")
        self.difference = Choice(
            "The load side logs", {"thermopile": "T3 and ΔT", "pair": "T3 and T4"}, default="thermopile"
        )
        self.tunnel_co = YesNo("CO was logged in the tunnel", default=True, cite=text.on("CO rate"))


class Order(Table):
    """What each run is within the series, as far as that is known before any result."""

    def __init__(self, text: Method, status: RunStatus, conditions: Conditions) -> None:
        super().__init__("order", "Runs of the series", RUNS)
        rule, validation = text.section("12.6"), text.section("12.5.4")
        category = when(known(conditions.category), conditions.category, NO_CATEGORY)
        self.number = Formula("", "Place in the job", "", row_number(), heading="No.")
        self.name = Formula("", "Name", "", row_label())
        self.category = Formula("", "Category", "", category, cite=text.section("4.3"))
        self.counts = Formula("", "Counts in the results", "", status.included, heading="Counts", cite=rule)
        self.made = Formula(
            "", "Is a test run, not void", "", when(self.counts, True, ~conditions.void), heading="Not void", cite=rule
        )
        self.at_capacity = Formula(
            "",
            "Test run at capacity",
            "",
            self.made & self.category.equals("IV"),
            heading="At capacity",
            cite=validation,
        )
        self.validates = Formula(
            "",
            "Validates the rated capacity",
            "",
            when(self.at_capacity, self.number.equals(first_row(self.at_capacity)), False),
            heading="Validates capacity",
            cite=validation,
        )
