"""The weighted average of a series: by Method 28's categories and Table 28-1, or by the laboratory's own."""

from core.declare import (
    LIMIT,
    RUNS,
    VOIDS,
    WARNING,
    Check,
    Constant,
    Expr,
    Field,
    FixedRows,
    Formula,
    Input,
    OpenRows,
    Operand,
    Table,
    Term,
    Text,
    YesNo,
    because,
    by_row,
    count,
    entered,
    first_of,
    known,
    lookup,
    maximum,
    mean,
    minimum,
    row_count,
    row_number,
    total,
    total_over_runs,
    when,
)
from forms.shared.method28 import equations
from forms.shared.method28.equations import M28
from forms.shared.method28.fuel import Fuel
from forms.shared.method28.probabilities import Probabilities

_CITE = M28.section("12.3")
_CATEGORIES = {
    "1": "Category 1 (below 0.80 kg/hr)",
    "2": "Category 2 (0.80 to 1.25)",
    "3": "Category 3 (above 1.25, to 1.90)",
    "4": "Category 4 (the maximum)",
}
OWN_CATEGORIES = OpenRows("Category", per_run=False)


def _of_valid_run(category: Field, used: Operand, void: Operand) -> Expr:
    """A run that is left out unfinished has no category, and must not hold up the count."""
    return first_of((used, category), (void, 0), (known(category), category), otherwise=0)


class Weights(Table):
    """`ranked` is a run's burn rate, or 0 where it is not `used`."""

    def __init__(
        self, fuel: Fuel, used: Expr, void: Field, ranked: Field, emissions: Field, table: Probabilities
    ) -> None:
        super().__init__("weights", "Weighting", RUNS, applies=table.applies)

        def step(
            symbol: str, label: str, unit: str, rule: Term, decimals: int | None = None, working: bool = False
        ) -> Formula:
            return Formula(symbol, label, unit, rule, decimals=decimals, applies=used, cite=_CITE, working=working)

        self.number = Formula("", "Run number", "", row_number(), retired=True)
        self.used = Formula("", "Used in the average", "", used, cite=M28.section("8.16"))
        self.category = Formula(
            "Cat", "Category, of a valid run", "", _of_valid_run(fuel.firing.category, used, void),
            cite=M28.section("8.1.1"), note="0 for any other.", working=True,
        )  # fmt: skip
        self.maximum = Formula("", "Used, and at the maximum setting", "", used & fuel.firing.maximum, working=True)
        self.rate = step("BR_i", "Burn rate", "kg/hr", fuel.rate, 3)
        self.emissions = step("E_i", "Emission rate", "g/hr", emissions, 3)
        self.finished = Formula("", "Has its emission rate", "", known(emissions), retired=True)
        # Inside total_over_runs(), a run's value is the other run's and a column here is this row's.
        self.below = step(
            "n_below",
            "Runs that are slower or not used",
            "",
            total_over_runs(when(ranked < self.rate, 1, 0)),
            working=True,
        )
        self.rank = Formula(
            "i", "Place by burn rate", "", when(used, 1 + self.below - count(~self.used), 0), cite=_CITE, working=True,
            note="0 for a run that is not used.",
        )  # fmt: skip
        self.equal = step("n_i", "Runs of this burn rate", "", count(self.rank.equals(self.rank)), working=True)
        self.last = Formula(
            "i_last", "Last place that they share", "", when(used, self.rank + self.equal - 1, 0), working=True
        )
        self.row = step("j", "Row of Table 28-1", "", table.row_at_or_below(self.rate), working=True)
        self.share = step("P_i", "Cumulative probability", "", table.interpolated(self.rate, self.row), 4)
        before = when(
            self.rank > 1,
            because("It is that of the next slower run", lookup(self.share, self.last, self.rank - 1)),
            because("No run is slower", 0),
        )
        self.before = step("P_i−1", "That of the next slower run", "", before, 4)
        faster = because("It is that of the next faster run", lookup(self.share, self.rank, self.last + 1))
        after = when(self.last < count(self.used), faster, because("No run is faster", 1))
        self.after = step("P_i+1", "That of the next faster run", "", after, 4)
        self.weight = Formula.of(
            "Weight of a run in the average", equations.run_weight(self.after, self.before, self.equal), decimals=4,
            applies=used, unconfirmed=True,
        )  # fmt: skip
        self.weighted = step("KE_i", "Weighted emission rate", "g/hr", self.weight * self.emissions, 4)

    @property
    def average(self) -> Expr:
        return equations.weighted_average(total(self.weighted, where=self.used), total(self.weight, where=self.used))


class SlowBurning(Table):
    def __init__(self, applies: Term) -> None:
        super().__init__("slow_burning", "Category 1", applies=applies)
        cite = M28.section("8.1.1.3")
        self.unreachable = YesNo(
            "The heater cannot burn as slowly as Category 1", default=False, cite=cite, key="series.unreachable"
        )
        self.slow = Constant(
            "BR_slow", "One of two Category 2 runs then burns at most", "kg/hr", 1.00, applies=self.unreachable,
            cite=cite, unconfirmed=True, key="series.slow",
        )  # fmt: skip
        self.evidence = Text(
            "The attempts that show it", long=True, optional=True, applies=self.unreachable, cite=cite,
            note="Two or more in which the fire went out, or which burned faster at the lowest setting.",
        )  # fmt: skip
        self.shown = Check(
            "Two attempts at Category 1 are reported", entered(self.evidence), evidence=True, added=True,
            applies=self.unreachable, cite=M28.section("8.1.1.3.2"), consequence="Describe them.",
        )  # fmt: skip


def _enough(valid: Field, used: Field) -> Check:
    return Check(
        "At least two thirds of the valid runs are used", 3 * used >= 2 * valid, weight=LIMIT, applies=valid > 0,
        heading="Two thirds used", cite=M28.section("8.16"), measured=used, allowed="two thirds of {valid}",
        says="Of {valid:valid run|valid runs} in this category, {used:is used|are used}; two thirds must be",
        shows={"used": used, "valid": valid},
        consequence="Let the run count, make another, or record the cause that voids it. A high result is no cause.",
    )  # fmt: skip


class Categories(Table):
    def __init__(self, weights: Weights, slow: SlowBurning) -> None:
        rows = FixedRows("Category", _CATEGORIES)
        super().__init__("categories", "Burn rate categories", rows, applies=weights.applies)
        inside, cite = weights.category.equals(row_number()), M28.section("8.1.1")
        self.valid = Formula("n_valid", "Valid runs", "", count(inside), cite=cite)
        self.used = Formula("n_used", "Runs used", "", count(inside & weights.used), cite=cite)
        self.enough = _enough(self.valid, self.used)
        slow_enough = minimum(weights.rate, where=weights.used) <= slow.slow
        stand_ins = when(slow.unreachable & (self.used.row("2") >= 2), slow_enough, False)
        filled = by_row({"1": when(self.used > 0, True, stand_ins), "4": count(weights.maximum) > 0}, self.used > 0)
        needs = by_row(
            {
                "1": when(slow.unreachable, "two runs in Category 2, one of them slow enough", "a run"),
                "4": "a run at the maximum setting",
            },
            "a run",
        )
        self.filled = Check(
            "Each category has its run", filled, weight=WARNING, heading="Filled", cite=cite, measured=self.used,
            allowed="{needs}", says="This category lacks {needs}", shows={"needs": needs},
            consequence="There is no certification figure until then.",
        )  # fmt: skip
        fastest, at_maximum = (maximum(weights.rate, where=flag) for flag in (weights.used, weights.maximum))
        self.fastest = Check(
            "The run at the maximum setting is the fastest", at_maximum >= fastest, weight=WARNING, working=True,
            applies=by_row({"4": count(weights.maximum) > 0}, False), cite=M28.section("8.1.1.1"),
            says="The run at the maximum setting burned {value}, but another burned {fastest}",
            shows={"fastest": fastest}, consequence="Check which run was at the maximum setting.",
        )  # fmt: skip


class OwnRule(Table):
    """For a fuelling method whose text Fluebook lacks. `of_run` goes on a run's sheet."""

    def __init__(self, applies: Term) -> None:
        super().__init__("own_rule", "The laboratory's averaging", applies=applies)
        self.source = Text("Method and clause that give the categories and weights")
        self.cited = Check(
            "The categories and weights have a source", entered(self.source), weight=VOIDS, evidence=True,
            cite="40 CFR 60.534(a)", consequence="Name the method and the clause.",
        )  # fmt: skip
        self.categories = table = Table(
            "own_categories", "The laboratory's categories", OWN_CATEGORIES, applies=applies,
            note="A single burn rate, or one integrated run, is one category of weight 1.",
        )  # fmt: skip
        table.add("name", Text("Name"))
        self.weight = table.add("weight", Input("K_j", "Weight", above=0, plausible=(0.01, 100), default=1))
        self.least = table.add("least", Input("", "Runs required", at_least=1, whole=True, plausible=(1, 6), default=1))
        self.of_run = Table("own_run", "The laboratory's category", per_run=True, applies=applies)
        self.category = self.of_run.add("category", Input("", "Category of the run", at_least=1, row_of=OWN_CATEGORIES))


class OwnAverage(Table):
    """Each category's runs are averaged, and the categories weighted. `runs` goes on the same sheet."""

    def __init__(self, rule: OwnRule, used: Expr, emissions: Field) -> None:
        super().__init__("own_average", "Average by the laboratory's categories", OWN_CATEGORIES, applies=rule.applies)
        cite = "The laboratory's own categories and weights"
        self.runs = runs = Table("own_runs", "Runs by category", RUNS, applies=rule.applies)
        category = runs.add(
            "category", Formula("", "Category, of a run that is used", "", when(used, rule.category, 0))
        )
        rates = runs.add("rate", Formula("E_i", "Emission rate", "g/hr", emissions, decimals=3, applies=used))
        self.placed = runs.add(
            "placed",
            Check(
                "Each run is in one of the categories", category <= row_count(rule.weight), weight=WARNING,
                applies=used,
                cite=cite, says="The run's category is not in the table", consequence="Pick it again.", working=True,
            ),
        )  # fmt: skip
        inside = category.equals(row_number())
        self.number = Formula("n_j", "Runs used", "", count(inside), cite=cite)
        self.filled = Check(
            "Each category has its runs", self.number >= rule.least, weight=WARNING, heading="Filled", cite=cite,
            says="Only {n:run counts|runs count} in this category; {limit} must", shows={"n": self.number},
            consequence="There is no certification figure until then.",
        )  # fmt: skip
        self.rate = Formula("E_j", "Mean emission rate", "g/hr", mean(rates, where=inside), decimals=3, cite=cite)
        self.weighted = Formula("KE_j", "Weighted rate", "g/hr", rule.weight * self.rate, decimals=4, cite=cite)
        self.average = because(
            "The categories and weights are the laboratory's own", total(self.weighted) / total(rule.weight)
        )
