"""The emission limit that a wood heater is held against."""

from core.declare import Choice, Constant, Formula, Input, Table, Term, cases

_RULE = "40 CFR 60.532"
_EARLIER = "40 CFR 60.532, before 2015"


class Limit(Table):
    def __init__(self, default: str, applies: Term = True) -> None:
        super().__init__("limit", "Emission limit", applies=applies)
        self.standard = Choice(
            "Limit that applies",
            {
                "2020": "2020, crib wood",
                "2020_cord": "2020, cord wood",
                "2015": "2015",
                "noncatalytic": "Before 2015, non-catalytic",
                "catalytic": "Before 2015, catalytic",
                "own": "Another limit",
            },
            default=default,
            option=True,
        )
        chosen = self.standard.is_
        self.noncatalytic = Constant(
            "", "Limit for a non-catalytic heater", "g/hr", 7.5, applies=chosen("noncatalytic"), cite=_EARLIER,
            unconfirmed=True,
        )  # fmt: skip
        self.catalytic = Constant(
            "",
            "Limit for a catalytic heater",
            "g/hr",
            4.1,
            applies=chosen("catalytic"),
            cite=_EARLIER,
            unconfirmed=True,
        )
        self.own = Input("", "The other limit", "g/hr", above=0, applies=chosen("own"))
        values: dict[str, Term] = {"2020": 2.0, "2020_cord": 2.5, "2015": 4.5}
        values |= {"noncatalytic": self.noncatalytic, "catalytic": self.catalytic, "own": self.own}
        self.value = Formula("E_lim", "Limit", "g/hr", cases(self.standard, values), decimals=1, cite=_RULE)
