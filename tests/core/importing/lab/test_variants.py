"""Simulated files that spell their dilutions, flags and duplicates in less usual ways."""

import pytest

from tests.core.importing.files import read, warnings


def results(folder, text):
    return read(folder, text).lab.results


@pytest.mark.parametrize(
    ("headings", "cells", "factor"),
    [
        ("Conc (Calib),Aliquot (uL),Final Volume (mL)", "0.206,500,10", 20),
        ("Calibrated Concentration,Sample Concentration", "0.206,2.06", 10),
        ("Conc (Calib),Auto Dil Factor,Manual Dilution", "0.206,1,4", 4),
        ("Conc (Calib),Auto Dil Factor,Manual Dilution,Total Dilution", "0.206,5,2,10", 10),
    ],
)
def test_a_dilution_is_not_lost(tmp_path, headings, cells, factor):
    (found,) = results(tmp_path, f"Sample ID,Analyte,Units,{headings}\nRun 1 FH,Cr 267.716,mg/L,{cells}\n")
    assert (found.value, found.dilution, found.includes_dilution) == (0.206, factor, False)


def test_two_factors_without_a_total_are_in_doubt(tmp_path):
    (found,) = results(tmp_path, "Sample ID,Cr (mg/L),Auto Dil Factor,Manual Dilution\nRun 1 FH,0.206,5,2\n")
    assert found.dilution is None and [factor for _, factor in found.dilutions] == [10, 5, 2]


def test_whole_numbers_that_may_be_a_dilution_are_warned_of(tmp_path):
    data = read(tmp_path, "Sample ID,Cr (mg/L),Sample Vol.,Prep Vol.\nRun 1 FH,0.206,5,50\n")
    assert "“Sample Vol.”, “Prep Vol.”" in warnings(data.lab.notices)


def test_each_analyte_has_the_duplicate_and_the_factor_beside_it(tmp_path):
    text = "Sample,Pb (mg/L),DF,Duplicate (mg/L),Cd (mg/L),DF,Duplicate (mg/L)\nRun 1 FH,0.377,10,0.369,0.04,2,0.041\n"
    found = [(r.analyte, r.value, r.dilution) for r in results(tmp_path, text)]
    assert found == [("Pb", 0.377, 10), ("Pb", 0.369, 10), ("Cd", 0.04, 2), ("Cd", 0.041, 2)]
    found = results(tmp_path, "Sample,Pb (mg/L),Duplicate (mg/L),Cd (mg/L)\nRun 1 FH,0.377,0.369,0.04\n")
    assert [(r.analyte, r.value) for r in found] == [("Pb", 0.377), ("Pb", 0.369), ("Cd", 0.04)]


@pytest.mark.parametrize(
    ("headings", "below", "above"),
    [("Non-Detect", "Y", "N"), ("Sign", "<", ""), ("Data Qualifier,validator_qualifiers", ",U", "J,")],
)
def test_a_non_detect_is_marked_in_a_column_of_its_own(tmp_path, headings, below, above):
    text = f"Sample ID,Analyte,Result,Units,{headings}\nRun 1 FH,Pb,0.1,ug/L,{below}\nRun 1 FH,Cd,3,ug/L,{above}\n"
    assert [(r.below, r.value) for r in results(tmp_path, text)] == [(True, 0.1), (False, 3)]


def test_modes_in_words_and_in_a_column(tmp_path):
    wide = results(tmp_path, "Label,Mn 55 Helium KED (ug/L),Ni 60 Standard (ug/L)\nRun 1 FH,1,2\n")
    assert [r.line for r in wide] == ["55 Helium KED", "60 Standard"]
    text = "Sample ID,Element,Wavelength,View,Conc (mg/L)\nS1,Cr,267.716,Axial,0.2\nS1,Cr,267.716,Radial,0.21\n"
    assert [r.line for r in results(tmp_path, text)] == ["267.716 Axial", "267.716 Radial"]


def test_flags_in_brackets_and_before_a_decimal_comma(tmp_path):
    found = results(tmp_path, "Label;As 188,980 (mg/L)\nRun 1 FH;0,0412\nRun 1 BH;0,02 (J)\nRun 2 FH;J 0,04\n")
    assert [(r.value, r.qualifier) for r in found] == [(0.0412, ""), (0.02, "J"), (0.04, "J")]


@pytest.mark.parametrize(
    "text",
    [
        "Sample ID,Pb (mg/L),Flag,Cd (mg/L)\nRun 1 FH,0.1,U,0.3\nRun 1 BH,0.2,,0.4\n",
        "Sample ID,,Pb (mg/L),,Cd (mg/L)\nRun 1 FH,<,0.1,,0.3\nRun 1 BH,,0.2,,0.4\n",
        "Sample ID,Pb (mg/L),Code,Cd (mg/L)\nRun 1 FH,0.1,ND,0.3\nRun 1 BH,0.2,,0.4\n",
    ],
)
def test_a_flag_among_the_analytes_is_of_one_only(tmp_path, text):
    assert [(r.below, r.value) for r in results(tmp_path, text)] == [
        (True, 0.1),
        (False, 0.3),
        (False, 0.2),
        (False, 0.4),
    ]


def test_a_dilution_in_a_comment_is_warned_of(tmp_path):
    data = read(tmp_path, "Sample ID,Analyte,Result,Units,Comment\nRun 1 FH,Hg,12,ng/L,diluted 20x\n")
    assert data.lab.has_amounts and "of a dilution: “Comment”" in warnings(data.lab.notices)
