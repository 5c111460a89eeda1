"""The standard temperature, and the constants of Method 5 that follow from it."""

from core.declare import Choice, Expr, Formula, Table, Term, because, cases, quantity, when
from core.model.usage.conditions import StandardTemperature
from forms.shared.method5.equations import M5

# The standard temperatures, in Fahrenheit degrees above Method 5's own.
_ABOVE_68 = {"20": 0, "25": 9, "0": -36}


class StandardConditions(Table):
    """Where `chosen` holds, the job may use another standard temperature than Method 5's.

    The constants are shown where `calculated` holds, and those of Eq. 5-1 and 5-2 only `with_volumes`.
    """

    def __init__(self, *, chosen: Term | None = None, calculated: Term = True, with_volumes: bool = True) -> None:
        super().__init__("standard", "Standard conditions")
        self._choice = None
        if chosen is not None:
            self._choice = self.add("basis", StandardTemperature("Standard temperature", option=True, applies=chosen))
        self.edition = Choice(
            "Method 5 constants",
            {"today": "Today's (527.67 °R)", "older": "Older (528 °R)"},
            default="today",
            option=True,
            applies=calculated,
        )

        def constant(symbol: str, label: str, unit: str, rule: Expr, cite: str, *, used: bool = True) -> Formula:
            return Formula(
                symbol,
                label,
                unit,
                rule,
                digits=4 if unit == "ft³/g" else 5,
                cite=cite,
                shown=calculated,
                working=True,
                retired=not used,
            )

        usual = temperature = self._printed("°R", 527.67, 528)
        if self._choice:
            others = {key: self._printed("°R", 527.67 + up, 528 + up) for key, up in _ABOVE_68.items() if up}
            temperature = cases(self._choice, others, usual)
        self.temperature = constant("T_std", "Standard temperature, absolute", "°R", temperature, M5.section("12.1"))
        self._ratio = self.temperature / usual
        offset = self._printed("°R", 459.67, 460)
        self.offset = constant("T_0", "0 °F in degrees Rankine", "°R", offset, M5.section("12.1"))
        k1 = self.scaled(self._printed("°R/inHg", 17.636, 17.64))
        self.k1 = constant("K_1", "Gas volume constant", "°R/inHg", k1, M5.eq("5-1"), used=with_volumes)
        k2 = self.scaled(self._printed("ft³/g", 0.04716, 0.04707))
        self.k2 = constant("K_2", "Water vapour constant", "ft³/g", k2, M5.eq("5-2"), used=with_volumes)

    def _printed(self, unit: str, today: float, older: float) -> Expr:
        return cases(self.edition, {"today": quantity(round(today, 6), unit), "older": quantity(older, unit)})

    def scaled(self, at_68: Expr, *, inversely: bool = False) -> Expr:
        """A figure that is printed for 68 °F and goes with a standard volume, at the job's standard temperature."""
        if self._choice is None:
            return at_68
        other = at_68 / self._ratio if inversely else at_68 * self._ratio
        return when(
            self._choice.is_("20"),
            at_68,
            because("It is printed for 68 °F, and this test uses another standard temperature", other),
        )
