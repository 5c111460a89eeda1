import subprocess
import sys

import pytest

from core.workbook.auditing.recalculation import Compiled, block, to_library
from core.workbook.canvas import MISSING


def test_a_large_number_is_rounded_to_itself():
    assert Compiled("ROUND(A1,9)")([[1.8e21]], 1) == [1.8e21]


def test_scipy_is_loaded_only_for_a_t_value():
    script = (
        "import sys; from core.workbook.auditing.recalculation import Compiled\n"
        "print(*Compiled('MAX(A1,2)')([[1.0]], 1), 'scipy.stats' in sys.modules)\n"
        "print(*Compiled('TINV(0.05,A1)')([[4.0]], 1))"
    )
    highest, is_loaded, t = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert (highest, is_loaded) == ("2.0", "False")
    assert float(t) == pytest.approx(2.776, abs=5e-4)  # the tabled value for four degrees of freedom


NUMBERS = [float(number) for number in range(1, 21)]
WORDS = ["Pass"] * 17 + ["Fail", "fail", "–"]
MIXED = [*NUMBERS[:17], "5", True, None]
SPOILED = [*NUMBERS[:19], MISSING]


@pytest.mark.parametrize(
    ("formula", "columns", "wanted"),
    [
        ("SUM(A1)", [MIXED], 17 * 18 / 2),
        ("COUNT(A1)", [MIXED], 17),
        ("COUNT(A1)", [SPOILED], 19),
        ("MAX(A1)", [SPOILED], MISSING),
        ('COUNTIF(A1,"Fail")', [WORDS], 2),
        ('COUNTIF(A1,"–")', [NUMBERS], 0),
        ('COUNTIF(A1,">18")', [NUMBERS], 2),
        ("SUMPRODUCT(ISERROR(A1)*1)", [SPOILED], 1),
        ("SUMPRODUCT(ISNUMBER(A1)*1)", [MIXED], 17),
        ('SUM(IF(A1="fail",A2))', [WORDS, NUMBERS], 18 + 19),
        ('AVERAGE(IF(A1="Pass",A2))', [WORDS, SPOILED], 9),
        ('SUM(IF(A1="–",A2))', [WORDS, SPOILED], MISSING),
        ("SMALL(IF(A1>4,A1),1)", [NUMBERS], 5),
    ],
)
def test_long_ranges_follow_the_rules_of_a_spreadsheet(formula, columns, wanted):
    assert Compiled(formula)([[block(to_library(cells), (20, 1), 0)] for cells in columns], 1) == [wanted]
