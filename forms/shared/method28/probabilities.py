"""Table 28-1: the share of wood heater use at or below each burn rate."""

from core.declare import Constant, Expr, Field, FixedRows, Table, Term, at, because, floor, quantity, when
from forms.shared.method28.equations import M28

_STEP = 0.05
STEP = quantity(_STEP, "kg/hr")
_THOUSANDTHS = (
    0, 2, 7, 12, 16, 21, 28, 33, 41, 54, 65, 86, 100, 121, 150, 185, 220, 254, 300, 328, 380, 407, 460, 490, 550,
    572, 620, 654, 695, 722, 750, 779, 800, 825, 840, 857, 875, 882, 895, 906, 912, 920, 925, 932, 936, 940, 945,
    951, 956, 959, 964, 968, 972, 975, 977, 979, 980, 981, 982, 984, 984, 985, 986, 987, 987, 988, 988, 989, 989,
    989, 990, 991, 991, 992, 992, 992, 993, 994, 994, 994, 994, 995, 995, 995, 995, 995, 996, 996, 996, 996, 996,
    996, 996, 996, 996, 997, 997, 997, 997, 997, 1000,
)  # fmt: skip
_BY_RATE = {f"{row * _STEP:.2f}": share / 1000 for row, share in enumerate(_THOUSANDTHS)}


class Probabilities(Table):
    def __init__(self, applies: Term) -> None:
        super().__init__("table_28_1", "Table 28-1", FixedRows("Burn rate, kg/hr", list(_BY_RATE)), applies=applies)
        self.share = Constant("P", "Cumulative probability", "", _BY_RATE, cite=M28.table("28-1"), unconfirmed=True)
        self.share.decimals = 3

    @staticmethod
    def row_at_or_below(rate: Field) -> Expr:
        return floor(rate / STEP) + 1

    def interpolated(self, rate: Field, row: Field) -> Expr:
        below, above = at(self.share, row), at(self.share, row + 1)
        inside = below + (above - below) * (rate / STEP - (row - 1))
        beyond = because("The burn rate is beyond the end of Table 28-1", at(self.share, len(_BY_RATE)))
        return when(row < len(_BY_RATE), because("It is interpolated between two rows of Table 28-1", inside), beyond)
