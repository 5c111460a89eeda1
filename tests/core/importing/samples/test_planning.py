"""From an instrument's or a laboratory's results to the cells of Method 29."""

import pytest

import forms
from core.importing.options import Question
from core.importing.samples.mapping import LabMapping
from core.importing.samples.matching import Target
from core.importing.samples.planning import LabImport
from core.jobs.address import find_cell
from core.review.findings import findings
from tests.core.importing.files import (
    DELIVERABLE,
    MASSHUNTER,
    SYNGISTIX,
    VISTA,
    column,
    new_job,
    plan_results,
    read,
    warnings,
)
from tests.jobs import get, put

LONG = "Sample,Analyte,Result,Units,Qualifier,Dilution,Type\n"


@pytest.fixture
def job():
    return new_job("m29", 3)


def imported(job, data, **mapping):
    plan = plan_results(job, data, **mapping)
    plan.apply(job)
    return warnings(plan.notices)


def entry(job, key, metal, run=1):
    return job.entry(find_cell(job, key, run, metal))


def asked(job, data, **mapping):
    return [(each.option, each.subject) for each in plan_results(job, data, **mapping).questions]


def test_masshunter(tmp_path, job):
    data = read(tmp_path, MASSHUNTER)
    assert {result.analyte for result in data.lab.results} == {"Se", "Pb"}
    assert asked(job, data) == [("line", "Se")]
    assert asked(job, data, lines={"Se": "78"}) == [("limit", "Se")]
    said = imported(job, data, lines={"Se": "78"}, limits={"Se": "0.4"})
    # "Conc." includes the dilution, which the form applies again.
    assert (entry(job, "front.reading", "Pb"), entry(job, "front.dilution", "Pb")) == (0.125, 10)
    assert (entry(job, "front.reading", "Se"), entry(job, "back.reading", "Se")) == (0.00525, "<0.0004")
    assert entry(job, "front.reading", "Pb", 2) is None and "marked as rejected" in said
    assert column(job, "check_standards.found").as_list() == [0.0495, 0.0515]
    assert column(job, "check_standards.true").as_list() == [0.05, 0.05]


def test_a_limit_that_the_job_holds_is_used_aloud(tmp_path, job):
    put(job, "metals.limit", 0.002, row="Se")
    assert "the one that the job holds: Se in row 4" in imported(job, read(tmp_path, MASSHUNTER), lines={"Se": "78"})
    assert entry(job, "back.reading", "Se") == "<0.002"


def test_syngistix(tmp_path, job):
    data = read(tmp_path, SYNGISTIX)
    said = imported(job, data)
    assert (data.format, data.sheet) == ("Syngistix results", "Concentrations")
    assert [entry(job, "front.reading", "Ag", run) for run in (1, 2, 3)] == [0.125, 0.25, 0.375]
    assert [entry(job, "front.reading", "Pb", run) for run in (1, 2, 3)] == [0.5, None, None]
    assert entry(job, "front.reading", "Cd", 3) == 0.0075
    assert "“S” is over the range, so this is left out: Pb in row 3" in said


def test_vista(tmp_path, job):
    data = read(tmp_path, VISTA)
    said = imported(job, data)
    assert (entry(job, "front.reading", "Pb"), entry(job, "front.dilution", "Pb")) == (0.25, 10)
    assert data.lab.results[0].reported == pytest.approx(2.5)
    assert entry(job, "front.reading", "Cd") == "0.002 [u]" and "Cd in row 3 (u)" in said


def test_a_deliverable_with_qualifiers(tmp_path, job):
    imported(job, read(tmp_path, DELIVERABLE))
    assert [entry(job, "front.reading", metal) for metal in ("Pb", "As", "Cd")] == [0.0125, "<0.0005", "0.00035 J"]
    assert [entry(job, "back.reading", metal, 2) for metal in ("Pb", "As", "Cd")] == ["<0.0002", "<0.0005", "<0.001"]
    assert entry(job, "front.limit", "Pb") == 0.0002
    readings, cadmium = column(job, "front.reading"), find_cell(job, "front.reading", 1, "Cd").row
    assert (readings.notes, readings.origin(cadmium)[1]) == ({}, 7)


@pytest.mark.parametrize(
    "text",
    [
        "Sample,Pb (ug/L),Cd (ug/L)\nRun 1 FH,12.5,ND\nRun 2 FH,3,4\nMDL,0.2,0.1\n",
        "Sample;Lead (ppb);Q;MDL;Cadmium (ppb);Q;MDL\nRun 1 FH;12,5;;0,2;0,1;U;0,1\nRun 2 FH;3;;0,2;4;;0,1\n",
        "Element,Units,MDL,Run 1 FH,Run 2 FH\nPb,mg/L,0.0002,0.0125,0.003\nCd,ug/L,0.1,<MDL,4\n",
        "Sample,Pb (ug/L),Cd (ug/L)\nRun 1 FH,12.5,<RL\nRun 2 FH,3,4\nMDL,0.02,0.01\nRL,0.2,0.1\n",
    ],
    ids=["a row of limits", "columns of limits", "a column for each sample", "reporting limits"],
)
def test_wide_layouts(tmp_path, job, text):
    imported(job, read(tmp_path, text))
    found = [entry(job, "front.reading", metal, run) for run in (1, 2) for metal in ("Pb", "Cd")]
    assert found == [0.0125, "<0.0001", 0.003, 0.004]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("-9999,ug/L,", "marks a bad value"),
        ("3,ug/L,JR", "rejected"),
        ("3,ug/L,>", "over the range"),
        (">500,ug/L,", "over the range"),
        ("n/a,ug/L,", "not a number"),
        ("<RL,ug/L,", "needs a reporting limit"),
        (",ug/L,", "having no result"),
    ],
)
def test_what_is_no_result_is_left_out_and_named(tmp_path, job, cells, cause):
    said = imported(job, read(tmp_path, f"{LONG}Run 1 FH,As,1.5,ug/L,,1,\nRun 1 FH,Pb,{cells},1,\n"))
    assert entry(job, "front.reading", "Pb") is None
    assert cause in said and "row 3" in said


def test_analytes_and_limits_that_are_not_understood_are_named(tmp_path, job):
    rows = ("Lead.,3,0.2", "Ｃｄ,4,about 0.1", "Chromium VI,5,0.2")
    text = "Sample,Analyte,Result (ug/L),RL\n" + "".join(f"Run 1 FH,{row}\n" for row in rows)
    said = imported(job, read(tmp_path, text))
    assert [entry(job, "front.reading", metal) for metal in ("Pb", "Cd", "Cr")] == [0.003, 0.004, None]
    assert "“Chromium VI”" in said and "(“about 0.1”): row 3" in said and "no detection limits, so “RL”" in said


def test_an_assumed_thousands_mark_is_pointed_out(tmp_path, job):
    text = f'{LONG}Run 1 FH,As,1.5,ug/L,,1,\nRun 1 FH,Pb,"1,234",ug/L,,1,\n'
    assert "1,234 is read as 1234" in imported(job, read(tmp_path, text))


def test_a_name_is_carried_down_from_a_row_that_is_left_out(tmp_path, job):
    text = "Sample,Analyte,Result,Units\nRun 1 FH,Pb,3,ug/L\nRun 2 FH,In (ISTD),98,%\n,Cd,5,ug/L\n"
    imported(job, read(tmp_path, text))
    assert [entry(job, "front.reading", "Cd", run) for run in (1, 2)] == [None, 0.005]


def test_the_labs_own_sample_does_not_take_the_name_above_it(tmp_path, job):
    text = "Lab ID,Client ID,Analyte,Result,Units\nL-1,Run 1 FH,Pb,3,ug/L\nMB-1,,As,5,ug/L\n"
    assert "“MB-1”" in imported(job, read(tmp_path, text))
    assert entry(job, "front.reading", "As") is None


def test_sample_ids(tmp_path, job):
    wanted = {
        "Run 1 FH": Target("1A", "run1"),
        "R2-BH": Target("2A", "run2"),
        "M29-3-FH": Target("1A", "run3"),
        "2-1A": Target("1A", "run2"),
        "run_3 back half x10": Target("2A", "run3"),
        "Reagent Blank FH": Target("1A-blank"),
        "Run 1 FH Dup": Target("duplicates"),
        "Run 1 BH MS": Target("spike-back"),
        "CCV2": Target("check_standards"),
    } | dict.fromkeys(("Run 4 FH", "Run 1 FH/BH", "Field Blank FH", "FB-2 FH", "MB 1 FH", "Run 1 FH PDS", "7"))
    text = LONG + "".join(f"{name},Pb,3,ug/L,,1,\n" for name in wanted) + "Run 2 FH,Pb,3,ug/L,,1,MBLK\n"
    data = read(tmp_path, text)
    planned = LabImport(job, data, data.lab, job.form.lab_results, LabMapping())
    assert {sample.name: target for sample, target in planned.targets.items()} == wanted | {"Run 2 FH": None}
    assert "not understood" not in warnings(planned.plan.notices)


def test_an_id_that_says_more_is_pointed_out_and_can_be_placed(tmp_path, job):
    data = read(tmp_path, f"{LONG}Stack 2 FH,Pb,3,ug/L,,1,\n")
    assert "not understood: “Stack 2 FH”" in warnings(plan_results(job, data).notices)
    assert imported(job, data, samples={"Stack 2 FH": Target("2A", "run1")}) == ""
    assert entry(job, "back.reading", "Pb") == 0.003


@pytest.mark.parametrize(("answer", "reading"), [("included", 0.05), ("excluded", 0.5)])
def test_whether_a_result_includes_its_dilution_is_asked(tmp_path, job, answer, reading):
    data = read(tmp_path, f"{LONG}Run 1 FH,Pb,500,ug/L,,10,\n")
    assert asked(job, data) == [("dilution", "")]
    imported(job, data, dilution=answer)
    assert (entry(job, "front.reading", "Pb"), entry(job, "front.dilution", "Pb")) == (reading, 10)


@pytest.mark.parametrize(("answer", "expected"), [("least-diluted", (0.48, 1)), ("most-diluted", (0.05, 10))])
def test_which_of_two_results_counts_is_asked(tmp_path, job, answer, expected):
    data = read(tmp_path, f"{LONG}Run 1 FH,Pb,480,ug/L,,1,\nRun 1 FH 10x,Pb,50,ug/L,,1,\n")
    assert asked(job, data) == [("repeats", "")]
    imported(job, data, repeats=answer, dilution="excluded")
    assert (entry(job, "front.reading", "Pb"), entry(job, "front.dilution", "Pb")) == expected


def test_a_missing_unit_is_asked_and_a_solids_is_refused(tmp_path, job):
    assert asked(job, read(tmp_path, f"{LONG}Run 1 FH,Pb,3,,,1,\n")) == [("result_unit", "")]
    assert "“mg/kg” is neither" in plan_results(job, read(tmp_path, f"{LONG}Run 1 FH,Pb,3,mg/kg,,1,\n")).problems[0]


def test_masses_switch_the_job_to_reported_masses(tmp_path, job):
    said = imported(job, read(tmp_path, f"{LONG}Run 1 FH,Pb,0.0125,mg,,,\n"))
    assert job.value(find_cell(job, "front.mass", 1, "Pb")) == pytest.approx(12.5)
    assert "for the whole job" in said


def masses(job):
    cells = [(half, run, metal) for half in ("front", "back") for run in (1, 2, 3) for metal in ("Pb", "Cd", "As")]
    cells += [("mercury", run, fraction) for run in (1, 2, 3) for fraction in ("1B", "3B")]
    return {cell: get(job, f"{cell[0]}.mass", *cell[1:]) for cell in cells}


def test_one_mass_changes_only_its_own_result(tmp_path):
    job = forms.example("m29")
    before = masses(job)
    plan = plan_results(job, read(tmp_path, f"{LONG}Run 3 FH,Pb,120.6,ug,,,\n"))
    plan.apply(job)
    assert None not in before.values() and masses(job) == before | {("front", 3, "Pb"): 120.6}
    assert len(plan.replaced) == 1 and "Run 3" in plan.replaced[0] and "no longer used" in plan.replaced[0]
    # A reading takes its place again.
    imported(job, read(tmp_path, f"{LONG}Run 3 FH,Pb,0.5,mg/L,,1,\n"))
    assert masses(job) == before | {("front", 3, "Pb"): pytest.approx(0.5 * 300)}


def test_mercury_of_two_runs_in_two_ways(tmp_path, job):
    imported(job, read(tmp_path, f"{LONG}Run 1 3B,Hg,4.5,ug/sample,,,\n"))
    imported(job, read(tmp_path, f"{LONG}Run 2 3B,Hg,8,ug/L,,,\n"))
    put(job, "volumes.fraction_3b", 500, run=2)
    assert [get(job, "mercury.mass", run, "3B") for run in (1, 2)] == pytest.approx([4.5, 0.008 * 500])


def test_an_option_that_would_set_other_results_aside_is_asked_about(tmp_path, job):
    imported(job, read(tmp_path, f"{LONG}Run 1 FH,Pb,3,ug/L,,1,\n"))
    data = read(tmp_path, f"{LONG}Run 2 combined,Pb,3,ug/L,,1,\n")
    (question,) = plan_results(job, data).questions
    assert question.option == "switch" and "1 other result" in str(question) and "Run 1" in str(question)
    assert plan_results(job, data, switch="yes").is_ready


WINLAB = "Sample ID,Aliquot Vol.,Diluted To Vol.,Dilution,Analyte Name,Conc (Calib),Conc (Samp),Units\n"


@pytest.mark.parametrize(
    ("cells", "factor"),
    [("1,20,,Pb,0.377,", 20), (",,,Pb,0.377,7.54", 20), (",,,Pb,0.33,4.2", 13), ("2,25,12.5,Pb,0.33,4.2", 12.5)],
)
def test_the_dilution_is_worked_out(tmp_path, job, cells, factor):
    imported(job, read(tmp_path, f"{WINLAB}Run 1 FH,{cells},mg/L\n"))
    assert (entry(job, "front.reading", "Pb"), entry(job, "front.dilution", "Pb")) == (
        float(cells.split(",")[4]),
        factor,
    )


@pytest.mark.parametrize(
    ("row", "choices"),
    [("Run 1 FH,1,10,,Pb,0.377,7.54", {"10", "20"}), ("Run 1 FH,1,20,1,Pb,0.377,", {"1", "20"}),
     ("Run 1 FH x5,1,20,,Pb,0.377,7.54", {"20", "5"})],
)  # fmt: skip
def test_dilutions_that_disagree_are_asked(tmp_path, job, row, choices):
    data = read(tmp_path, f"{WINLAB}{row},mg/L\n")
    (question,) = plan_results(job, data).questions
    assert (question.option, set(question.choices)) == ("factor", choices)
    imported(job, data, dilutions=LabMapping().answered(question, "20").dilutions)
    assert (entry(job, "front.reading", "Pb"), entry(job, "front.dilution", "Pb")) == (0.377, 20)


def test_a_result_over_the_range_is_a_finding(tmp_path, job):
    assert "over the range" in imported(job, read(tmp_path, "Solution Label,Pb 220.353 ppm\nRun 1 FH,52.5 o\n"))
    cell = find_cell(job, "front.reading", 1, "Pb")
    assert job.value(cell) == 52.5
    assert any(each.cell == cell and "range" in each.fault for each in findings(job.calculation))


def test_a_deliverable_in_micrograms_by_fraction(tmp_path, job):
    text = (
        "Sample,Analyte,Front half (µg),Q,Back half (µg),Q,MDL (µg)\n"
        "Run 1,Lead,112.5,,0.4,J,0.2\nRun 1,Cadmium,ND,,1.5,,0.1\nField blank,Lead,0.6,,0.2,U,0.2\n"
    )
    imported(job, read(tmp_path, text))
    found = [entry(job, f"{half}.reported", metal) for metal in ("Pb", "Cd") for half in ("front", "back")]
    assert found == [112.5, "0.4 J", "<0.1", 1.5]
    assert [entry(job, f"field_blank.{half}", "Pb") for half in ("front", "back")] == [0.6, "<0.2"]


def test_a_laboratorys_own_duplicates_and_spikes(tmp_path, job):
    text = (
        "sys_sample_code,sample_type_code,parent_sample_code,chemical_name,result_value,result_unit,qc_spike_added\n"
        "Run 1 BH,N,,Lead,100,ug/l,\nQ-17,LR,Run 1 BH,Lead,104,ug/l,\nQ-18,MS,Run 1 BH,Lead,290,ug/l,200\n"
    )
    imported(job, read(tmp_path, text))
    keys = ("duplicates.first", "duplicates.second", "spikes.unspiked", "spikes.spiked", "spikes.added", "spikes.half")
    assert [column(job, key).get(0) for key in keys] == [0.1, 0.104, 0.1, 0.29, 0.2, "back"]


def test_standard_additions_give_the_reading(tmp_path, job):
    rows = (("0", 1500), ("100 ppb", 2500), ("200 ppb", 3500))
    text = "Sample,Pb 220.353 (cps)\n" + "".join(f"Run 2 FH MSA {added},{counts}\n" for added, counts in rows)
    imported(job, read(tmp_path, text))
    # 1,000 counts for each 0.1 µg/ml, and 1,500 with nothing added.
    assert get(job, "front.derived", 2, "Pb") == pytest.approx(0.15)


QUALITY = """\
Sample,Type,Analyte,Result,Units,True value,CPS
Blank,CalBlk,Pb,0,ug/L,,40
Std 500 ppb,CalStd,Pb,500,ug/L,,18000
ICV,,Pb,255,ug/L,250,9000
ICSAB,,Pb,104,ug/L,100,4000
Run 1 FH,,Pb,100,ug/L,,3600
Run 1 FH DUP,,Pb,104,ug/L,,3700
Run 1 FH MS,,Pb,290,ug/L,200,10400
CCV 1,,Pb,400,ug/L,500,14400
CCB 1,,Pb,<0.5,ug/L,,45
"""


def test_quality_control_rows_land_in_their_sheets_once(tmp_path, job):
    data = read(tmp_path, QUALITY)
    imported(job, data)
    assert "from this same file are replaced" in imported(job, data)
    expected = {
        "calibration_standards": {"amount": [0, 0.5], "first": [40, 18000]},
        "control_samples": {"found": [0.255], "true": [0.25]},
        "interference": {"found": [0.104], "true": [0.1]},
        "duplicates": {"first": [0.1], "second": [0.104]},
        "spikes": {"unspiked": [0.1], "spiked": [0.29], "added": [0.2], "half": ["front"]},
        "check_standards": {"metal": ["Pb"], "sample": ["CCV 1"], "found": [0.4], "true": [0.5]},
        "calibration_blanks": {"found": ["<0.0005"]},
    }
    found = {grid: {name: column(job, f"{grid}.{name}").as_list() for name in own} for grid, own in expected.items()}
    assert found == expected
    assert job.value(find_cell(job, "spikes.recovery", None, 1)) == pytest.approx(100 * (290 - 100) / 200)


def test_mercury_in_an_aliquot(tmp_path, job):
    text = "Sample,Hg (ng),Aliquot (ml),MDL\nRun 2 3B,34.5,5,2.4\nBlank 3B,ND,10,2.4\n"
    data = read(tmp_path, text)
    assert asked(job, data) == [("mass", "")]
    imported(job, data, mass="aliquot")
    assert [entry(job, f"mercury.{key}", "3B", 2) for key in ("reading", "aliquot", "limit")] == [0.0345, 5, 0.0024]
    assert entry(job, "mercury_blank.reading", "3B") == "<0.0024"


def test_a_doubtful_number_among_non_detects_is_asked(tmp_path):
    rows = "".join(f"Run 1 FH\t{metal}\tNot detected\tug/L\n" for metal in ("Sb", "As", "Ba", "Be", "Cd"))
    with pytest.raises(Question, match=r"“1,234” could be 1234 or 1\.234"):
        read(tmp_path, f"Sample\tAnalyte\tResult\tUnits\n{rows}Run 1 FH\tPb\t1,234\tug/L\n")


def test_a_limit_that_is_divided_by_the_dilution_is_pointed_out(tmp_path, job):
    said = imported(job, read(tmp_path, f"{LONG}Run 1 FH,Pb,<5,ug/L,,10,\n"), dilution="included")
    assert entry(job, "front.reading", "Pb") == "<0.0005"  # 5 µg/L / 10, in µg/ml
    assert "include the dilution, as their results do: Pb in row 2" in said


def test_duplicates_and_spikes_in_micrograms(tmp_path, job):
    text = (
        "Sample,Analyte,Result,Units,Spike added,Dilution\n"
        "Run 1 BH,Lead,90,ug,,5\nRun 1 BH DUP,Lead,110,ug,,2\nRun 1 BH MS,Lead,280,ug,200,10\n"
    )
    imported(job, read(tmp_path, text))
    assert [column(job, f"duplicates.{key}_mass").get(0) for key in ("first", "second")] == [90, 110]
    assert get(job, "duplicates.deviation", None, 1) == pytest.approx(10)  # of their average, 100
    assert get(job, "spikes.recovery", None, 1) == pytest.approx(95)  # (280 − 90) / 200
    faults = [each for each in findings(job.calculation) if each.cell.field.key.startswith(("duplicates.", "spikes."))]
    assert not faults
