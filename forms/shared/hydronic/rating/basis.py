"""The runs that each category's results are taken from, and its weight."""

from core.declare import (
    WARNING,
    Check,
    Expr,
    Formula,
    Table,
    Term,
    at,
    because,
    by_row,
    count,
    first_row,
    join,
    maximum,
    total,
    when,
)
from core.model.expr import Fixed
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.rating.plan import Plan
from forms.shared.hydronic.rating.roles import Roles
from forms.shared.hydronic.setup.categories import CATEGORIES, word_of_row

NO_TEXT = Fixed("")


class Basis(Table):
    """With `waiver`, a Category II or III that no run fills takes the results of Category I."""

    def __init__(self, bench: Bench, plan: Plan, roles: Roles, waiver: Term | None) -> None:
        super().__init__("basis", "Runs in each category", CATEGORIES)
        text, order = bench.text, bench.order
        rule, cite, every = text.section("12.6"), text.section("12.5.6"), text.section("12.5")
        here = order.category.equals(word_of_row(order.category))
        replaced = by_row({"I": plan.alternative}, False)
        self.made = Formula("n_made", "Test runs made", "", count(here & roles.made), heading="Made", cite=rule)
        self.used = Formula("n_used", "Of those, used", "", count(here & roles.used), heading="Used", cite=rule)
        self.two_thirds = Check(
            "At least two thirds of a category's test runs are used", 3 * self.used >= 2 * self.made,
            applies=~replaced, heading="Two thirds", measured=self.used, allowed="at least two thirds of {made}",
            says="The category uses {used} of its {made:test run|test runs}; two thirds are required",
            shows={"used": self.used, "made": self.made}, cite=rule, working=True,
            consequence="Count more of them, or make another run. Mark a spoiled run as void, with its cause.",
        )  # fmt: skip

        word = roles.row.word
        sources = {key: word(key) for key in CATEGORIES.keys}
        sources["I"] = when(plan.alternative & (self.used.row("II") > 2), word("II"), word("I"))
        waived = None
        if waiver is not None:
            untested = self.used.equals(0) & waiver
            waived = Formula(
                "", "Waived", "", by_row({"II": untested, "III": untested}, False),
                shown=waiver, cite=text.section("12.5.8"),
            )  # fmt: skip
            sources |= {key: when(waived, word("I"), word(key)) for key in ("II", "III")}
        self.waived = waived
        self.source = Formula("", "Category taken", "", by_row(sources), cite=cite, working=True)
        self.its_runs = roles.row.equals(self.source)
        self.runs = Formula("n_runs", "Runs averaged", "", count(self.its_runs), cite=rule)
        self.tested = Check(
            "A run fills the category", self.runs > 0, weight=WARNING, heading="Has a run",
            says="No run fills the category", cite=every, working=True,
            consequence="Make a run in it. Where Category II stands in for Category I, it needs two.",
        )  # fmt: skip
        self.finished = Check(
            "Its runs have their results", count(self.its_runs & ~roles.finished).equals(0), weight=WARNING,
            heading="Has results", says="A run of the category has no emissions or efficiency yet",
            consequence="Complete the run, or leave it out.", cite=every, working=True,
        )  # fmt: skip
        self.needed = [self.tested, self.finished, self.two_thirds]
        self._name_runs(bench)

        factor = bench.categories.factor
        mean = because("Two Category II runs share the weights of I and II", (factor.row("I") + factor.row("II")) / 2)
        shared = when(plan.alternative, mean, factor)
        self.factor = Formula(
            "F_i", "Weighting factor", "", by_row({"I": shared, "II": shared}, factor), decimals=4, cite=text.table("2")
        )

    def _name_runs(self, bench: Bench) -> None:
        order, n = bench.order, self.runs

        def place(label: str, rule: Expr, applies: Term) -> Formula:
            formula = Formula("", f"Place of its {label} run", "", rule, applies=applies, cite=n.cite, working=True)
            return self.places.add(label, formula)

        self.places = Table("basis_places", "Places of each category's runs in the job", CATEGORIES)
        first = place("first", first_row(self.its_runs), n > 0)
        last = place("last", maximum(order.number, where=self.its_runs), n > 1)
        middle = place("middle", total(order.number, where=self.its_runs) - first - last, n.equals(3))
        later = (
            when(n > least, join(", ", at(order.name, number)), NO_TEXT) for least, number in ((2, middle), (1, last))
        )
        listed = when(n > 3, join("Mean of ", n, " runs"), join(at(order.name, first), *later))
        self.names = Formula("", "Runs", "", when(n > 0, listed, "None"), cite=n.cite)
