"""ASTM E2515's options, and the first hour that the federal rule adds to it."""

from core.declare import Check, Choice, Expr, Formula, Table, Term, count, when
from forms.shared.dilution.texts import E2515
from forms.shared.run_log import Period, RunLog, provided

FIRST_HOUR = "40 CFR 60.534(d)"


class Options(Table):
    def __init__(self, elsewhere: bool, changing: str) -> None:
        super().__init__("pm_options", "Particulate options")
        on: Term = True
        if elsewhere:
            self.source = Choice(
                "Particulate results", {"sheets": "Calculated on these sheets", "entered": "Entered from elsewhere"},
                default="sheets", option=True,
            )  # fmt: skip
            on = self.source.is_("sheets")
        self.calculated = on
        self.first_hour = Choice(
            "First hour",
            {"train": "A third train, C", "change": f"A filter change in train {changing}", "none": "Not measured"},
            default="train", option=True, cite=FIRST_HOUR,
        )  # fmt: skip
        self.leaks = Choice(
            "A leak above the limit", {"void": "Voids the run (federal)", "printed": "Is corrected by Eq. 7"},
            default="void", option=True, applies=on, cite=E2515.on("leak"),
        )  # fmt: skip
        self.averaging = Choice(
            "Velocity pressure", {"printed": "Root of the mean Δp", "roots": "Mean of the roots of Δp"},
            default="printed", option=True, applies=on, cite=E2515.eq(9),
        )  # fmt: skip
        self.weight = Choice(
            "Molecular weight of the tunnel gas", {"dry": "29, as printed", "wet": "28.78, with its moisture"},
            default="dry", option=True, applies=on, cite=E2515.eq(9),
        )  # fmt: skip

    def also(self, condition: Expr) -> Term:
        """Where the sheets are in use and the condition holds."""
        return provided(self.calculated, condition)


class FirstHour(Table):
    def __init__(self, log: RunLog, options: Options) -> None:
        measured = options.also(~options.first_hour.is_("none"))
        super().__init__("hour", "First hour", per_run=True, applies=measured)
        self.flags = flags = Table("periods", "Periods", log.rows, applies=measured)
        within = flags.add(
            "hour", Formula("", "First hour", "", when(log.in_run, log.elapsed <= 60, False), cite=FIRST_HOUR)
        )
        self.last = Formula("i_60", "Last row of the first hour", "", log.start + count(within) - 1, cite=FIRST_HOUR)
        self.period = Period(log.start, self.last, within)
        self.rest = log.period(flags, "rest", "After it", self.last, log.end, FIRST_HOUR)
        self.minutes = Formula("θ_1", "Its length", "min", log.length(self.period), decimals=1, cite=FIRST_HOUR)
        self.whole = Check(
            "The log has a reading at 60 minutes", self.minutes >= 60, warning=True, cite=FIRST_HOUR,
            consequence="The first hour ends at the last reading before that.",
        )  # fmt: skip
