"""The wood heater under test, and the way in which it is fuelled."""

from functools import reduce

from core.declare import Choice, Expr, Input, Operand, Table, Term, Text, entered, mentions, when

_TYPES = {"non-catalytic": "Non-catalytic", "catalytic": "Catalytic", "pellet": "Pellet-fired"}
_FUELLING = {
    "m28": "Method 28",
    "cord": "Cord wood, with the laboratory's categories",
    "pellet": "Pellets, with the laboratory's categories",
    "single": "Crib wood at a single burn rate",
    "other": "Another method: no weighted average",
}


class Heater(Table):
    """With `other_fuelling`, the job can follow another method than Method 28. With `typed`, the type is required."""

    def __init__(self, *, other_fuelling: bool = False, typed: bool = False) -> None:
        super().__init__("heater", "Wood heater")
        self.manufacturer = Text("Manufacturer", optional=True)
        self.model = Text("Model")
        self.serial = Text("Serial number", optional=True)
        self._described = None if typed else self.add("kind", Text("Description", optional=True))
        self.type = Choice("Type", _TYPES, optional=not typed)
        self.by_method_28: Term = True  # its categories and weights
        self.fired_by_method_28: Term = True
        self.by_own_categories: Term = False
        self.cord_wood: Term = False
        pellets: Term = False
        if other_fuelling:
            fuelling = self.add("fuelling", Choice("Fuelling and weighting", _FUELLING, default="m28", option=True))
            self.by_method_28, self.fired_by_method_28 = fuelling.is_("m28"), fuelling.is_("m28", "single")
            self.by_own_categories = fuelling.is_("cord", "pellet", "single")
            self.cord_wood, pellets = fuelling.is_("cord"), fuelling.is_("pellet")
        self.has_average = when(self.by_method_28, True, self.by_own_categories)
        self.burned = Choice(
            "The fuel burned in a run is", {"charge": "The test charge", "scale": "The fall of the scale reading"},
            default="charge", option=True, applies=when(pellets, False, True) if other_fuelling else True,
            note="A pellet stove has no test charge.",
        )  # fmt: skip
        self.by_charge = (
            when(pellets, False, self.burned.is_("charge")) if other_fuelling else self.burned.is_("charge")
        )
        self.questions: list[Choice] = [self.type, *([fuelling] if other_fuelling else []), self.burned]
        self.firebox = Input(
            "V_fb", "Usable firebox volume", "ft³", above=0, plausible=(0.3, 10),
            applies=when(self.fired_by_method_28, self.by_charge, False),
        )  # fmt: skip

    def is_of(self, *types: str) -> Expr:
        """Whether the type that is chosen, or else described, is one of these. It has no value where neither tells."""
        chosen = self.type.is_(*types)
        if self._described is None:
            return chosen
        text = self._described

        def says(*words: str) -> Expr:
            return reduce(Operand.__or__, (mentions(text, word) for word in words))

        pellet = says("pellet", "pellets")
        plain = says("non-catalytic", "noncatalytic", "non catalytic", "non-cat", "non-catalyst")
        described = {"pellet": pellet, "non-catalytic": plain & ~pellet}
        described["catalytic"] = says("catalytic", "catalyst", "hybrid") & ~plain & ~pellet
        fits = reduce(Operand.__or__, (described[key] for key in types))
        # The two must agree where both are given.
        return when(reduce(Operand.__or__, described.values()), when(entered(self.type), chosen & fits, fits), chosen)
