"""The fuel pieces and the charge, as far as crib and cord wood are alike."""

from core.declare import (
    PERCENT,
    WARNING,
    Check,
    Expr,
    Field,
    Formula,
    Input,
    OpenRows,
    Operand,
    Table,
    Text,
    between,
    row_count,
)
from forms.shared.hydronic.method import Method
from forms.shared.hydronic.setup.appliance import Firebox
from forms.shared.method28.instruments import FUEL_BALANCE

PIECE_WEIGHTS = (0.3, 60)  # lb that are plausible


def dry_weight(wet: Operand, moisture: Operand) -> Expr:
    """`moisture` is in percent, dry basis."""
    return wet / (1 + moisture / PERCENT)


def _moisture_check(text: Method, what: str, low: int, high: int, lowest: Field, highest: Field) -> Check:
    found = "{lowest}" if lowest is highest else "{lowest} to {highest}"
    return Check(
        f"{what} is {low} to {high} %",
        between(lowest, low, high) if lowest is highest else (lowest >= low) & (highest <= high),
        says=f"{what} must be {low} to {high} %, and is {found}",
        shows={"lowest": lowest, "highest": highest},
        allowed=f"{low} to {high} %",
        heading=f"{low}–{high} %",
        consequence="Use other wood.",
        cite=text.section("12.2.1"),
    )


def readings_in_range(text: Method, what: str, lowest: Field, highest: Field | None = None) -> Check:
    return _moisture_check(text, what, 18, 28, lowest, highest or lowest)


def average_in_range(text: Method, what: str, moisture: Field) -> Check:
    return _moisture_check(text, what, 19, 25, moisture, moisture)


class Pieces(Table):
    def __init__(self, text: Method, firebox: Firebox) -> None:
        super().__init__("pieces", "Fuel pieces", OpenRows("Piece", per_run=True))
        self.weight = Input("W_i", "Weight", "lb", above=0, plausible=PIECE_WEIGHTS, decimals=2, tolerance=FUEL_BALANCE)
        self.section = Text("Cross-section")
        self.length = Input("L_i", "Length", "in", above=0, plausible=(6, 80))
        self.right_length = Check(
            "The piece is 80 % of the firebox depth long, to the inch",
            between(self.length, firebox.piece_length - 0.5, firebox.piece_length + 0.5),
            weight=WARNING, heading="Right length", cite=text.section("12.2"),
            consequence="Only a firebox with sloped surfaces allows other lengths.",
        )  # fmt: skip


class Charge(Table):
    """Each method finds the weight and the moisture in its own way, and then calls `measure`."""

    weight: Formula
    moisture: Formula

    def __init__(self, text: Method, firebox: Firebox, pieces: Pieces) -> None:
        super().__init__("charge", "Test fuel charge", per_run=True)
        self._cite, self._firebox, self._pieces = text.section("12.2.3"), firebox, pieces

    def measure(self, load: Field, least_density: float | None = None) -> None:
        """A load may be heavier than the nearest to the target, if a piece fewer would be under `least_density`."""
        cite, volume, target = self._cite, self._firebox.volume, self._firebox.target
        self.density = Formula("D_fuel", "Loading density", "lb/ft³", load / volume, decimals=2, cite=cite)
        self.pieces = Formula("n_pieces", "Pieces", "", row_count(self._pieces.weight), cite=cite, working=True)
        self.piece = Formula("W_piece", "Average piece", "lb", load / self.pieces, decimals=2, cite=cite)
        nearest = between(load, target - self.piece / 2, target + self.piece / 2)
        if least_density is not None:
            nearest = nearest | (load > target) & ((load - self.piece) / volume < least_density)
        self.near_target = Check(
            "The number of pieces is the nearest to the target", nearest, measured=load,
            allowed="{target}, to half a piece of {piece}", shows={"target": target, "piece": self.piece},
            says="The load, {value}, is more than half a piece of {piece} from the target, {target}",
            consequence="Check the weights, and the firebox's volume.", cite=cite,
        )  # fmt: skip
