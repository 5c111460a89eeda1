"""The four heat output categories, and the one that a run is made in."""

from core.declare import (
    PERCENT,
    RUNS,
    Category,
    Choice,
    Constant,
    Expr,
    FixedRows,
    Formula,
    Input,
    Table,
    Text,
    YesNo,
    because,
    by_row,
    count,
    entered,
    first_row,
    known,
    row_label,
    row_number,
    when,
)
from forms.shared.details import RunStatus
from forms.shared.hydronic.method import Method
from forms.shared.hydronic.setup.appliance import LOADS, Appliance
from forms.shared.run_log import RunLog, provided

CATEGORIES = FixedRows("Category", ["I", "II", "III", "IV"])
CAPACITIES = {"I": "< 15% of max", "II": "16-24% of max", "III": "25-50% of max", "IV": "Max capacity"}


def _each(*values: float) -> dict[str, float]:
    return dict(zip(CATEGORIES.keys, values, strict=True))


def word_of_row(outcome: Category) -> Expr:
    """In a table of the categories, the word that `outcome` has for each."""
    return by_row({key: outcome.word(key) for key in CATEGORIES.keys})


class Categories(Table):
    def __init__(self, text: Method, appliance: Appliance) -> None:
        super().__init__("categories", "Heat output categories", CATEGORIES)
        cite = text.section("4.3")
        self.name = Formula("", "Name", "", row_label(), cite=cite, retired=True)
        self.capacity = Formula("", "Load % Capacity", "", by_row(CAPACITIES), cite=cite, retired=True)
        self.least = Constant(
            "s_min", "Least share of the rating", "%", _each(0, 16, 25, 95), cite=cite, heading="From"
        )
        self.most = Constant(
            "s_max", "Greatest share of the rating", "%", _each(15, 24, 50, 105), cite=cite, heading="To"
        )
        least, most = (appliance.rated * share / PERCENT for share in (self.least, self.most))
        self.least_load = Formula("Q_from", "Least load", "Btu/hr", least, decimals=0, cite=cite)
        self.most_load = Formula("Q_to", "Greatest load", "Btu/hr", most, decimals=0, cite=cite)
        self.factor = Constant("F", "Weighting factor", "", _each(0.437, 0.238, 0.275, 0.050), cite=text.table("2"))
        self.factor.decimals = 3


class Conditions(Table):
    def __init__(self, text: Method, appliance: Appliance, status: RunStatus) -> None:
        super().__init__("conditions", "Category and set-up", per_run=True)
        loads = text.section("12.5.5")
        self.category = Choice("Heat output category", CATEGORIES.keys, cite=text.section("4.3"))
        at_capacity = self.category.is_("IV")
        self.chosen_load = Input(
            "Q_set", "Load aimed at", "Btu/hr", above=0, plausible=LOADS, applies=~at_capacity, cite=loads
        )
        target = when(at_capacity, because("Category IV is run at the rating", appliance.rated), self.chosen_load)
        self.target = Formula("Q_target", "Target load", "Btu/hr", target, decimals=0, cite=loads, working=True)
        self.settings = Text("Control settings and adjustments", long=True, cite=text.section("12.5"))
        self.void = YesNo(
            "The run is void", default=False, applies=~status.included, cite=text.section("12.6"),
            note="Yes if it was broken off or spoiled, and choose the cause. A run that a check voids needs neither. "
            "Any other run that is left out comes under the two-thirds rule.",
        )  # fmt: skip
        self.earlier_rating = Input(
            "Q_earlier", "Rating at the time, if the test then restarted at a lower one", "Btu/hr", above=0,
            plausible=LOADS, optional=True, applies=~status.included, cite=text.section("12.5.4"),
        )  # fmt: skip
        lowered = provided(entered(self.earlier_rating), self.earlier_rating > appliance.rated)
        self.superseded = when(status.included, False, lowered)
        self.flow_meter = Choice("The water meter logs", {"rate": "Flow rate", "total": "Total volume"}, default="rate")
        self.difference = Choice(
            "The load side logs", {"thermopile": "T3 and ΔT", "pair": "T3 and T4"}, default="thermopile"
        )
        self.tunnel_co = YesNo("CO was logged in the tunnel", default=True, cite=text.on("CO total"))


class Order(Table):
    """What each run is within the series, as far as that is known before any result."""

    def __init__(self, text: Method, status: RunStatus, conditions: Conditions, log: RunLog) -> None:
        super().__init__("order", "Runs of the series", RUNS)
        validation, chosen = text.section("12.5.4"), conditions.category
        self.number = Formula("", "Place in the job", "", row_number(), heading="No.")
        self.name = Formula("", "Name", "", row_label())
        self.category = Category(
            "Category", {**CATEGORIES.labels, "none": "Not chosen"},
            (~known(chosen), "none"), *((chosen.is_(key), key) for key in CATEGORIES.keys), cite=chosen.cite,
        )  # fmt: skip
        self.counts = Formula("", "Counts in the results", "", status.included, heading="Counts", cite=status.cite)
        self.fired = Formula(
            "", "Was fired, at the present rating", "", self.counts | known(log.minutes) & ~conditions.superseded,
            heading="Fired", cite=validation,
        )  # fmt: skip
        tried = self.category.is_("IV") & self.fired
        self.at_capacity = Formula(
            "", "Test run at capacity", "", tried & when(self.counts, True, ~conditions.void),
            heading="At capacity", cite=validation,
        )  # fmt: skip
        up_to_first = when(count(self.at_capacity) > 0, self.number <= first_row(self.at_capacity), True)
        self.validates = Formula(
            "", "Must validate the rated capacity", "", provided(tried, up_to_first),
            heading="Validates capacity", cite=validation,
            note="The first run in Category IV that is not void, and any void one before it.",
        )  # fmt: skip
