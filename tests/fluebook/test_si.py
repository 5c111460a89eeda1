"""SI units in the table of results and in a workbook's charts."""

import re
import zipfile

import pytest

import fluebook


def test_results_by_heat_input_and_in_grains_follow_the_system_but_limits_do_not():
    job = fluebook.example("m29")
    job.set_unit_system("SI")
    table = job.results_table()
    lead = table[(table.analyte == "Pb") & (table.run == "Run 1")]
    assert not lead.unit.str.contains("lb|gr/").any()
    # 453.592 g in 1.055056 GJ
    by_heat = job.get("emissions.lb_mmbtu", run=1, row="Pb") * 429.923
    assert lead[lead.unit == "ng/J"].value.item() == pytest.approx(by_heat, rel=1e-5)
    assert table[(table.analyte == "Pb") & (table.verdict != "")].unit.item() == "lb/MMBtu"


def test_a_workbooks_charts_follow_the_system(tmp_path):
    job = fluebook.example("e2515")
    job.set_unit_system("SI")
    job.export(tmp_path / "stove.xlsx")
    with zipfile.ZipFile(tmp_path / "stove.xlsx") as package:
        charts = [package.read(name).decode() for name in package.namelist() if "charts/chart" in name]
    assert not any("°F" in chart or ", lb" in chart for chart in charts)
    scale = next(chart for chart in charts if "Scale reading, kg" in chart)
    first = float(re.search(r"<c:yVal>.*?<c:v>(.*?)<", scale)[1])
    assert first == pytest.approx(job.get("log.scale", run=1, row=1) * 0.45359237)


def test_a_blank_at_the_end_of_a_log_says_why_it_is_not_filled_in():
    job = fluebook.example("e2515")
    job.set("log.scale", None, run=1, row=1)
    assert any("between two readings" in each.message for each in job.findings() if each.key == "log.scale")
