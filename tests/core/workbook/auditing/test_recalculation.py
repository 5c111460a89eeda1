import subprocess
import sys

import pytest

from core.workbook.auditing.recalculation import Compiled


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
