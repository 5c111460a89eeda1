import pytest

from core.importing.lab.elements import is_internal_standard, split_analyte


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("208  Pb  [ He ] Conc.", ("Pb", "208 He", "Conc")), ("206 [Pb] [ No Gas ]", ("Pb", "206 No Gas", "")),
        ("[He] Pb-208", ("Pb", "208 He", "")), ("208Pb (KED,1)", ("Pb", "208 KED 1", "")),
        ("75 -> 91 As [O2]", ("As", "75 -> 91 O2", "")), ("Cd (214.439 nm)", ("Cd", "214.439", "")),
        ("Axial 228,802 Cd", ("Cd", "228.802 Axial", "")), ("Cd 228.802 A1 Axial", ("Cd", "228.802 A1 Axial", "")),
        ("K_7664", ("K", "7664", "")), ("Lead (Pb), total", ("Pb", "", "")), ("TOTAL ARSENIC", ("As", "", "")),
        ("Duplicate Pb", ("Pb", "", "Duplicate")), ("Cd 111 RSD", ("Cd", "111", "RSD")),
        ("Chromium (VI)", ("Cr", "", "VI")), ("Cr6+", None), ("CO2", None), ("P1", None), ("Train B", None),
    ],
)  # fmt: skip
def test_one_grammar_for_every_vendor(text, found):
    assert split_analyte(text) == found


def test_internal_standards():
    names = ("115 In ( ISTD )", "Y 371.029 (IS)", "Sc 45 Int. Std", "Pb 208", "As 75")
    assert [is_internal_standard(name) for name in names] == [True, True, True, False, False]
