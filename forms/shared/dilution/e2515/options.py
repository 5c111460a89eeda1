"""ASTM E2515's options, and the first hour that the federal rule adds to it."""

from core.declare import WARNING, Check, Choice, Expr, Formula, Table, Term, count, lesser, when
from forms.shared.dilution.texts import E2515, Subpart
from forms.shared.run_log import CLOCK_ALLOWANCE, RunLog, provided

_NEAR = round(60 * (CLOCK_ALLOWANCE - 1), 1)  # min


class Options(Table):
    def __init__(self, elsewhere: bool, changing: str, subpart: Subpart) -> None:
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
            default="train", option=True, cite=subpart.first_hour,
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
    """It ends at the reading nearest to 60 minutes, if there is one within the allowance for the clock."""

    def __init__(self, log: RunLog, options: Options, cite: str) -> None:
        measured = options.also(~options.first_hour.is_("none"))
        super().__init__("hour", "First hour", per_run=True, applies=measured)
        self.flags = flags = Table("periods", "Periods", log.rows, applies=measured)
        in_time = when(log.in_run, log.elapsed - lesser(log.interval / 2, _NEAR) < 60, False)
        within = flags.add("hour", Formula("", "First hour", "", in_time, cite=cite, working=True))
        self.last = Formula(
            "i_60", "Last row of the first hour", "", log.start + count(within) - 1, cite=cite, working=True
        )
        self.period = log.period_of(flags, within, log.start, self.last, cite)
        self.rest = log.period(
            flags, "rest", "After the first hour", self.last, log.end, cite, shown=options.first_hour.is_("change")
        )
        self.minutes = Formula(
            "θ_1hr", "Length of the first hour", "min", log.length(self.period), decimals=1, cite=cite
        )
        self.whole = Check(
            "The log has a reading at 60 minutes", self.minutes >= 60 - _NEAR, weight=WARNING, cite=cite,
            allowed="about 60 min", says="The log has no reading at 60 minutes, so the first hour ends at {value}",
            consequence="Add a row for 60 minutes.",
        )  # fmt: skip
