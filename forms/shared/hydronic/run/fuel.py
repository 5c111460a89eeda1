"""What the crib and cord wood charges have in common."""

from core.declare import Check, Formula, Input, OpenRows, Table, Text, between
from forms.shared.hydronic.setup.appliance import Firebox
from forms.shared.hydronic.texts import Method
from forms.shared.method28.instruments import FUEL_BALANCE

WRONG_MOISTURE = "This wood is not test fuel."


class Pieces(Table):
    def __init__(self, text: Method, firebox: Firebox) -> None:
        super().__init__("pieces", "Fuel pieces", OpenRows("Piece", per_run=True))
        self.weight = Input("W_i", "Weight", "lb", above=0, decimals=2, tolerance=FUEL_BALANCE)
        self.section = Text("Cross-section")
        self.length = Input("L_i", "Length", "in", above=0)
        self.right_length = Check(
            "The piece is 80 % of the firebox depth long, to the inch",
            between(self.length, firebox.piece_length - 0.5, firebox.piece_length + 0.5),
            warning=True,
            heading="Right length",
            cite=text.section("12.2"),
            consequence="Only a firebox with sloped surfaces allows other lengths.",
        )


class Charge(Table):
    """Each method finds the weight and the moisture in its own way."""

    weight: Formula
    moisture: Formula

    def __init__(self) -> None:
        super().__init__("charge", "Test fuel charge", per_run=True)
