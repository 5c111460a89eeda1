"""The same four results, as different programs lay them out."""

import pytest

from tests.core.importing.files import read

LAYOUTS = {
    "categories above the analytes": (
        ",,Raw.Average,Raw.Average,ExtCal.Average,ExtCal.Average,ExtCal.RSD,ExtCal.RSD\n,,0,0,0,0,0,0\n"
        ",,111Cd (KED),208Pb (KED),111Cd (KED),208Pb (KED),111Cd (KED),208Pb (KED)\n"
        ",,Y (cps),Y (cps),Y (ppm),Y (ppm),Y (%),Y (%)\n"
        "1,Run 1 FH,5120,99000,0.0412,0.377,1.1,2.2\n2,Run 1 BH,812,15000,0.0061,0.052,1.3,2.4\n"
    ),
    "merged headings of three rows": (
        ",Cd 228.802,,,Pb 220.353,,\nSample,Intensity,Conc,RSD,Intensity,Conc,RSD\n,cps,mg/L,%,cps,mg/L,%\n"
        "Run 1 FH,5120,0.0412,1.1,2871,0.377,2.3\nRun 1 BH,1004,0.0061,3.4,1396,0.052,2.9\n"
    ),
    "a row of wavelengths": (
        "Sample,Cd,Pb\nWavelength,228.802,220.353\nUnits,mg/L,mg/L\nRun 1 FH,0.0412,0.377\nRun 1 BH,0.0061,0.052\n"
    ),
    "the corner at the bottom": (
        ",Cd,Pb\n,228.802,220.353\nSample,mg/L,mg/L\nRun 1 FH,0.0412,0.377\nRun 1 BH,0.0061,0.052\n"
    ),
    "samples across": "Client ID,Run 1 FH,Run 1 BH\nUnits,mg/L,mg/L\nCadmium,0.0412,0.0061\nLead,0.377,0.052\n",
    "a block for each sample": "".join(
        f"Sample ID: {name}\nAnalyte\tMean Corrected Intensity\tCalib Conc.\tUnits\n"
        f"Cd 228.802\t5120.4\t{cd}\tmg/L\nPb 220.353\t2871.2\t{pb}\tmg/L\nY 371.029\t90000\t98.2\t%\n\n"
        for name, cd, pb in (("Run 1 FH", 0.0412, 0.377), ("Run 1 BH", 0.0061, 0.052))
    ),
    "full-width brackets": "Sample,Cd（mg/L）,Pb（mg/L）\nRun 1 FH,0.0412,0.377\nRun 1 BH,0.0061,0.052\n",
    "flags": "Solution Label,Cd 214.439 ppm,Pb 220.353 nm ppm\nRun 1 FH,0.0412 u,0.377 !u\nRun 1 BH,F .0061,0.052*\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(tmp_path, layout):
    results = read(tmp_path, LAYOUTS[layout]).lab.results
    assert {(r.sample.name, r.analyte): r.value for r in results} == {
        ("Run 1 FH", "Cd"): 0.0412, ("Run 1 FH", "Pb"): 0.377, ("Run 1 BH", "Cd"): 0.0061, ("Run 1 BH", "Pb"): 0.052,
    }  # fmt: skip
    assert len(results) == 4 and all(r.unit in ("mg/L", "ppm") and not r.below for r in results)


def test_columns_without_headings_are_pointed_at(tmp_path):
    pointers = (("A", "sample"), ("B", "Cd (mg/L)"), ("C", "Pb"))
    data = read(tmp_path, "Run 1 FH,0.0412,0.377\nRun 1 BH,0.0061,0.052\n", columns=pointers)
    assert [(r.analyte, r.value, r.unit) for r in data.lab.results[:2]] == [("Cd", 0.0412, "mg/L"), ("Pb", 0.377, "")]


def test_a_log_is_not_taken_for_results(tmp_path):
    data = read(tmp_path, "Time,CO,CO2,P,Sample,V\n0:00:00,0.1,5.5,29.9,1,3\n0:01:00,0.2,6.5,29.9,2,4\n")
    assert data.lab is None and "name elements such as Pb" in data.no_results
