"""The emission limit that a wood heater is held against, and the conditions on which it applies."""

from core.declare import (
    LIMIT,
    Check,
    Choice,
    Constant,
    Formula,
    Input,
    Reservation,
    Rounding,
    Table,
    Term,
    Text,
    cases,
    entered_or,
    quantity,
    when,
)
from forms.shared.method28.heater import Heater

RULE = "40 CFR 60.532"
_EARLIER = "40 CFR 60.532, before 2015"
_BEFORE_2015 = {"noncatalytic": 7.5, "catalytic": 4.1}
_CHOOSE = "Choose the limit that applies."


class Limit(Table):
    """`by_e2515` tells the form of ASTM E2515 from those of Methods 5G and 5H, which went with the earlier limits."""

    def __init__(self, heater: Heater, *, by_e2515: bool = False) -> None:
        super().__init__("limit", "Emission limit", applies=heater.has_average)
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
            default="2020" if by_e2515 else "noncatalytic",
            option=True,
        )
        chosen = self.standard.is_
        self.federal, earlier = chosen("2020", "2020_cord", "2015"), chosen("noncatalytic", "catalytic")

        def remembered(key: str, heater: str) -> Constant:
            label = f"Limit for a {heater} heater"
            return Constant("", label, "g/hr", _BEFORE_2015[key], applies=chosen(key), cite=_EARLIER, unconfirmed=True)

        self.noncatalytic = remembered("noncatalytic", "non-catalytic")
        self.catalytic = remembered("catalytic", "catalytic")
        self.own = Input("", "The other limit", "g/hr", above=0, plausible=(0.3, 20), applies=chosen("own"))
        self.own_source = Text("Where it is laid down", optional=True, applies=chosen("own"))
        values: dict[str, Term] = {
            key: quantity(g_hr, "g/hr") for key, g_hr in (("2020", 2), ("2020_cord", 2.5), ("2015", 4.5))
        }
        values |= {"noncatalytic": self.noncatalytic, "catalytic": self.catalytic, "own": self.own}
        self.value = Formula("E_lim", "Limit", "g/hr", cases(self.standard, values), decimals=1, cite=RULE)
        sources: dict[str, Term] = {"2020": f"{RULE}(b)", "2020_cord": f"{RULE}(c)", "2015": f"{RULE}(a)"}
        sources["own"] = entered_or(self.own_source, "a limit that the laboratory entered")
        self.source = Formula("", "Its source", "", cases(self.standard, sources, _EARLIER), working=True)
        self.raised = Reservation(
            "The limit is laxer than the rule's",
            when(
                chosen("catalytic"),
                self.catalytic > _BEFORE_2015["catalytic"],
                self.noncatalytic > _BEFORE_2015["noncatalytic"],
            ),
            applies=earlier,
            says="The limit was raised from the rule's figure",
            cite=_EARLIER,
        )
        self.rounding = Rounding(heater.has_average)

        self.conditions: list[Check] = []
        if by_e2515:
            self.condition(
                "sampled", "The limit goes with the sampling method", ~earlier, _EARLIER,
                "The limits from before 2015 go with Methods 5G and 5H, not with ASTM E2515",
            )  # fmt: skip
            self.condition(
                "cord_wood", "The limit for cord wood is used with cord wood", heater.cord_wood, "40 CFR 60.534(a)(2)",
                "The limit of 2.5 g/hr is for tests with cord wood, and this is none", chosen("2020_cord"),
            )  # fmt: skip
        else:
            self.condition(
                "sampled", "The limit goes with the sampling method", ~self.federal, "40 CFR 60.534(c)",
                "The limits of 2015 and 2020 require sampling by ASTM E2515",
            )  # fmt: skip
            suits = when(chosen("catalytic"), heater.is_of("catalytic"), heater.is_of("non-catalytic", "pellet"))
            self.condition(
                "suits", "The limit is that for the heater's type", suits, _EARLIER,
                "The limit is for another type of heater than the job describes", earlier, added=heater.type.optional,
            )  # fmt: skip

    def condition(
        self,
        name: str,
        label: str,
        holds: Term,
        cite: str,
        says: str,
        applies: Term = True,
        advice: str = _CHOOSE,
        *,
        added: bool = False,
    ) -> None:
        check = Check(
            label, holds, weight=LIMIT, applies=applies, cite=cite, says=says, consequence=advice, added=added
        )
        self.conditions.append(self.add(name, check))
