"""Each check just inside its limit, on it, and just outside."""

import pytest

import forms
from core.model.fields import Check
from tests.forms.m29.field.test_field_checks import FIELD_CHECKS
from tests.jobs import get, outcome, put, put_column

PASS, FAIL, WARN, NOT_SHOWN = "pass", "fail", "warning", "not evaluated"
UPPER, UPPER_WARNS = (PASS, PASS, FAIL), (PASS, PASS, WARN)
BELOW_ONLY = (PASS, FAIL, FAIL)
CHANGE = [("changes.minute", 1, 60), ("changes.leak", 1, 0.001), ("changes.advance", 1, 0)]
TESTER = [("options.field_data", None, "tester")]
ANALYSIS = [("basis.source", None, "analysis")] + [
    (f"fuel_analysis.{element}", None, share)
    for element, share in {"hydrogen": 10, "sulfur": 0, "nitrogen": 0, "oxygen": 10}.items()
]
COMBINED = [("options.combined", None, True)]
HG_CONTROL = 17  # the example's control samples are the 16 other metals, then mercury

# check and its row; the input and its row; three values; their outcomes; other inputs
LIMITS = [
    ("equipment.nozzle_round", None, "equipment.nozzle_3", None, (0.2539, 0.254, 0.2541), UPPER, []),
    (
        "equipment.meter_steady",
        None,
        "equipment.meter_after",
        None,
        (0.951, 0.95, 0.949),
        UPPER_WARNS,
        [("equipment.meter_before", None, 1)],
    ),
    ("traverse.filter_hot", 3, "traverse.filter", 3, (272, 273, 274), UPPER, []),
    ("traverse.filter_hot", 3, "traverse.filter", 3, (224, 223, 222), UPPER, []),
    ("traverse.in_order", 2, "traverse.minute", 2, (5.1, 5, 4), BELOW_ONLY, []),
    ("traverse.in_order", 1, "traverse.meter", 1, (205.8, 205.774, 205.7), UPPER, []),
    ("leaks.tight_before", None, "leaks.before", None, (0.019, 0.02, 0.021), UPPER_WARNS, []),
    ("leaks.tight_after", None, "leaks.after", None, (0.019, 0.02, 0.021), UPPER_WARNS, []),
    # 30 ft³ in 120 minutes is 0.25 cfm, and 4 % of that is 0.01.
    (
        "leaks.tight_after",
        None,
        "leaks.after",
        None,
        (0.009, 0.01, 0.011),
        UPPER_WARNS,
        [("field.meter_start", None, 271.273)],
    ),
    ("change_leaks.tight", 1, "changes.leak", 1, (0.019, 0.02, 0.021), UPPER_WARNS, CHANGE),
    ("change_leaks.in_order", 1, "changes.minute", 1, (119, 120, 121), BELOW_ONLY, CHANGE),
    (
        "volume.positive",
        None,
        "field.meter_start",
        None,
        (301.2, 301.273, 302),
        BELOW_ONLY,
        [("leaks.after", None, 0)],
    ),
    # The impingers gain 404.3 g.
    ("moisture.gained", None, "impingers.final", 1, (419.8, 419.7, 419.6), UPPER, []),
    ("flow.possible", None, "field.co2", None, (90.3, 90.4, 90.5), UPPER, []),
    ("gas.is_isokinetic", None, "tester.isokinetic", None, (109.9, 110, 110.1), UPPER, TESTER),
    ("gas.is_isokinetic", None, "tester.isokinetic", None, (90.1, 90, 89.9), UPPER, TESTER),
    ("fuel_analysis.whole", None, "fuel_analysis.carbon", None, (80.4, 80.5, 80.6), UPPER, ANALYSIS),
    ("containers.rinse_volume", "3", "containers.volume", "3", (100.9, 101, 101.1), UPPER_WARNS, []),
    ("acidity.acid_enough", "3", "acidity.acidified", "3", (1.9, 2, 2.1), UPPER, [("acidity.received", "3", 4)]),
    ("weighings.constant", "filter", "weighings.before", "filter", (424.0, 424.1, 424.2), UPPER, []),
    # A catch of 100 mg may differ by 1 %.
    (
        "weighings.constant",
        "filter",
        "weighings.before",
        "filter",
        (516.8, 516.9, 517),
        UPPER,
        [("weighings.final", "filter", 515.9)],
    ),
    ("weighings.tare_constant", "filter", "weighings.tare_before", "filter", (416.3, 416.4, 416.5), UPPER, []),
    (
        "weighings.apart",
        "filter",
        "weighings.final_at",
        "filter",
        ("2026-05-18 14:01", "2026-05-18 14:00", "2026-05-18 13:59"),
        UPPER,
        [],
    ),
    # 0.001 % of 100 ml at 0.8 g/ml is 0.8 mg.
    (
        "particulate.clean",
        None,
        "acetone_weighings.final",
        "blank",
        (98211.1, 98211.2, 98211.3),
        UPPER_WARNS,
        [("acetone.density", None, 0.8)],
    ),
    ("particulate.positive", None, "weighings.final", "filter", (413.1, 413.0, 412.9), UPPER, []),
    ("volumes.aliquot_size", None, "volumes.aliquot_2b", None, (99, 100, 101), UPPER_WARNS, []),
    ("volumes.aliquot_size", None, "volumes.aliquot_2b", None, (76, 75, 74), UPPER_WARNS, []),
    ("volumes.aliquot_fits", None, "volumes.aliquot_2b", None, (662, 662.5, 663), BELOW_ONLY, []),
    (
        "times.in_time",
        None,
        "times.analysed",
        None,
        ("2026-05-21 08:59", "2026-05-21 09:00", "2026-05-21 09:01"),
        UPPER,
        [],
    ),
    ("times.digested", None, "times.digestion", None, (24.1, 24, 23.9), UPPER, []),
    ("front.linear", "Pb", "front.reading", "Pb", (49.9, 50, 50.1), UPPER, []),
    ("back.linear", "Cd", "back.reading", "Cd", (19.9, 20, 20.1), UPPER, []),
    ("combined.linear", "As", "combined.reading", "As", (49.9, 50, 50.1), UPPER, COMBINED),
    ("front.calibrated", "Zn", "front.reading", "Zn", (1.99, 2, 2.01), UPPER_WARNS, []),
    (
        "front_interferents.low",
        None,
        "front_interferents.iron",
        None,
        (49.9, 50, 50.1),
        BELOW_ONLY,
        [("metals.technique", "Pb", "icap")],
    ),
    (
        "back_interferents.low",
        None,
        "back_interferents.aluminium",
        None,
        (49.9, 50, 50.1),
        BELOW_ONLY,
        [("metals.technique", "As", "icap")],
    ),
    # Lead's front-half blank reads 0.0021, and the detection limit is 0.0005.
    ("front_rule.within_sample", "Pb", "front.reading", "Pb", (0.0022, 0.0021, 0.002), UPPER_WARNS, []),
    ("front_rule.above_limit", "Pb", "front.reading", "Pb", (0.0027, 0.0026, 0.0025), UPPER_WARNS, []),
    ("mercury.aliquot_size", "3B", "mercury.aliquot", "3B", (9.9, 10, 10.1), UPPER, []),
    ("mercury.aliquot_size", "3B", "mercury.aliquot", "3B", (1.1, 1, 0.9), UPPER, []),
    ("mercury_blank.aliquot_size", "3B", "mercury_blank.aliquot", "3B", (9.9, 10, 10.1), (FAIL, PASS, FAIL), []),
    ("mercury.in_range", "3B", "mercury.reading", "3B", (0.999, 1, 1.001), BELOW_ONLY, []),
    ("mercury.calibrated", "3B", "mercury.reading", "3B", (0.999, 1, 1.001), UPPER, []),
    ("mercury.largest_aliquot", "3A", "mercury.aliquot", "3A", (10.1, 10, 9.9), UPPER_WARNS, []),
    ("check_standards.check", 1, "check_standards.found", 1, (0.549, 0.55, 0.551), UPPER, []),
    ("check_standards.check", 1, "check_standards.found", 1, (0.451, 0.45, 0.449), UPPER, []),
    ("control_samples.check", 1, "control_samples.found", 1, (0.312, 0.3125, 0.313), UPPER, []),
    *(
        (
            "control_samples.check",
            1,
            "control_samples.found",
            1,
            (0.299, 0.3, 0.301),
            UPPER,
            [("metals.technique", "Sb", technique)],
        )
        for technique in ("aas", "gfaas")
    ),
    ("control_samples.check", HG_CONTROL, "control_samples.found", HG_CONTROL, (0.0574, 0.0575, 0.0576), UPPER, []),
    ("interference.check", 1, "interference.found", 1, (0.076, 0.075, 0.074), UPPER, []),
    ("calibration_blanks.check", 1, "calibration_blanks.found", 1, (0.001, 0.0011, 0.0012), UPPER_WARNS, []),
    ("duplicates.check", 1, "duplicates.second", 1, (1.19, 1.2, 1.21), UPPER, [("duplicates.first", 1, 0.8)]),
    ("spikes.check", 1, "spikes.spiked", 1, (0.0284, 0.02846, 0.0285), UPPER, []),
    ("spikes.check", 1, "spikes.spiked", 1, (0.0185, 0.01846, 0.0184), UPPER, []),
    ("audits.accurate", 1, "audits.measured", 1, (500.4, 500.5, 500.6), UPPER, []),
    ("audits.accurate", 4, "audits.measured", 4, (1.9996, 1.9995, 1.9994), UPPER, []),
    ("audits.suitable", 1, "audits.certified", 1, (501, 500, 499), UPPER, []),
    ("audits.suitable", 1, "audits.certified", 1, (449, 450, 451), UPPER, [("audits.load", 1, 400)]),
    ("audits.suitable", 4, "audits.certified", 4, (4.9, 5, 5.1), UPPER, []),
    ("audits.suitable", 4, "audits.certified", 4, (0.59, 0.6, 0.61), UPPER, [("audits.load", 4, 0.4)]),
    ("audits.in_date", 4, "audits.day", 4, ("2026-08-08", "2026-08-09", "2026-08-10"), UPPER, []),
    ("volumes.whole_of_4", None, "volumes.fraction_2", None, (630, 629.375, 629), UPPER_WARNS, []),
    ("volumes.whole_of_5a", None, "volumes.fraction_3a", None, (114, 114.45, 115), UPPER_WARNS, []),
    (
        "containers.in_order",
        "4",
        "containers.recovered",
        "4",
        ("2026-05-14", "2026-05-15", "2026-05-16"),
        UPPER_WARNS,
        [],
    ),
    (
        "containers.after_run",
        "4",
        "containers.received",
        "4",
        ("2026-05-13", "2026-05-12", "2026-05-11"),
        UPPER_WARNS,
        [],
    ),
    # Lead's detection limit is 0.0005 µg/ml, and the other runs read 0.32 and 0.386.
    ("front.near_zero", "Pb", "front.reading", "Pb", (-0.0049, -0.005, -0.0051), UPPER, []),
    ("front.readable", "Pb", "front.reading", "Pb", (5.1e-6, 5e-6, 4.9e-6), UPPER_WARNS, []),
    ("front_compared.like_others", "Pb", "front.reading", "Pb", (4.2, 4.236, 4.3), UPPER_WARNS, []),
    ("sampled.minutes", None, "permit.least_minutes", None, (119, 120, 121), UPPER, []),
    ("sampled.points", None, "permit.least_points", None, (23, 24, 25), UPPER, []),
    ("sampled.volume", None, "permit.least_volume", None, (92, 92.7347, 92.7348), UPPER, []),
    (
        "mercury_calibration_standards.alike",
        2,
        "mercury_calibration_standards.second",
        2,
        (0.119, 0.12, 0.121),
        UPPER_WARNS,
        [("mercury_calibration_standards.first", 2, 0.08)],
    ),
    ("balance.enough", None, "balance.points", None, (6, 5, 4), UPPER, []),
]


@pytest.mark.parametrize(("check", "row", "key", "key_row", "values", "outcomes", "setting"), LIMITS)
def test_limit(job, check, row, key, key_row, values, outcomes, setting):
    for other, other_row, value in setting:
        put(job, other, value, row=other_row)
    found = []
    for value in values:
        put(job, key, value, row=key_row)
        found.append(outcome(job, check, row=row))
    assert tuple(found) == outcomes


# check and its row; the entries that break it; its outcome then
BREAKS = [
    ("metals.fitting", "Hg", [("metals.technique", "Hg", "icap")], FAIL),
    ("metals.fitting", "Pb", [("metals.technique", "Pb", "cvaas")], FAIL),
    ("containers.sealed", "4", [("containers.at_mark", "4", False)], FAIL),
    ("counted.three", None, [("run.included", None, False)], FAIL),
    ("moisture.unsaturated", None, [("traverse.stack", n, 120) for n in range(1, 25)], WARN),
    ("requirements.standards", "Sb", [("check_standards.metal", 1, "As")], NOT_SHOWN),
    ("requirements.blanks", "Sb", [("calibration_blanks.metal", 1, "As")], NOT_SHOWN),
    ("requirements.interference", "Sb", [("interference.metal", 1, "As")], NOT_SHOWN),
    ("requirements.sample", "Sb", [("control_samples.metal", 1, "As")], NOT_SHOWN),
    ("requirements.duplicated", "Sb", [("duplicates.metal", 1, "As")], NOT_SHOWN),
    ("requirements.duplicated", "Sb", [("metals.technique", "Sb", "gfaas")], NOT_SHOWN),
    ("requirements.duplicated", "Hg", [("duplicates.metal", 17, "As")], NOT_SHOWN),
    ("requirements.documented", "Sb", [("duplicates.metal", 1, "As")], NOT_SHOWN),
    ("requirements.spiked", "Hg", [("spikes.metal", 1, "As")], NOT_SHOWN),
    ("calibration_curves.enough", "Sb", [("metals.technique", "Sb", "gfaas")], FAIL),
    ("calibration_curves.rising", "Sb", [("calibration_standards.first", 1, 1e6)], FAIL),
    ("mercury_calibration_curves.has_blank", "Hg", [("mercury_calibration_standards.amount", 1, 0.01)], FAIL),
    ("mercury_calibration_curves.duplicated", "Hg", [("mercury_calibration_standards.second", 2, None)], FAIL),
    ("mercury_calibration_curves.straight", "Hg", [("mercury_calibration_standards.amount", 2, 0.35)], FAIL),
    ("calibration_counts.made", "Sb", [("calibration_standards.metal", n, "As") for n in (1, 2, 3)], NOT_SHOWN),
    ("audited.field", None, [("audits.day", 1, "2026-05-11")], NOT_SHOWN),
    ("audited.analytical", None, [("audits.day", 4, "2026-05-17")], NOT_SHOWN),
    ("duplicates.distinct", 18, [("duplicates.sample", 18, "Run 1 1B")], WARN),
    ("limits_judged.of_its_size", 4, [("limits.limit", 4, 35000)], WARN),
    ("calibration_back.close", 2, [("calibration_standards.amount", 2, 0.8)], WARN),
]


@pytest.mark.parametrize(("check", "row", "entries", "broken"), BREAKS)
def test_requirement(job, check, row, entries, broken):
    assert outcome(job, check, row=row) == PASS
    for key, key_row, value in entries:
        put(job, key, value, row=key_row)
    assert outcome(job, check, row=row) == broken


def test_atomic_absorption_needs_a_spike_of_each_half_or_a_combined_one(job):
    put(job, "metals.technique", "aas", row="Pb")
    found = []
    for halves in (["front"], ["front", "back"], ["combined", "back"]):
        put_column(job, "spikes.metal", ["Pb"] * len(halves))
        put_column(job, "spikes.half", halves)
        found.append(outcome(job, "requirements.spiked", row="Pb"))
    assert found == [NOT_SHOWN, PASS, PASS]


def test_quality_control_is_asked_for_unless_reported_elsewhere(job):
    assert outcome(job, "quality.exists") == PASS
    empty = type(job)(forms.find_form("m29"))
    assert outcome(empty, "quality.exists") == NOT_SHOWN
    put(empty, "quality.elsewhere", True)
    assert outcome(empty, "quality.exists") is None


def test_the_summary_counts_each_runs_failures(job):
    assert get(job, "runs.failed", run=2) == 0
    put(job, "containers.at_mark", False, run=2, row="4")
    put(job, "times.digestion", 3, run=2)
    assert [get(job, "runs.failed", run=run) for run in (1, 2, 3)] == [0, 2, 0]


def test_every_kind_of_check_is_tried_here_or_beside_its_formula():
    elsewhere = ["run.explained", "quality.exists", "front.limit_known", "additions_results.sound"]
    elsewhere += ["fuel_analysis.burns", "metals.summed", "limits_judged.reported", "limits_judged.calculated"]
    elsewhere += [f"{table}.mended" for table in ("check_standards", "control_samples", "interference", "duplicates")]
    elsewhere += ["spikes.mended", "audits.mended", "duplicates.near_limit", "calibration_blanks.is_read"]
    elsewhere += ["front_interferents.analysed", "run_standing.caused", "verdict.rounding_decides"]
    elsewhere += ["observations.like_others", "derived_limit.bounds_near", "unused_blanks.sound"]
    elsewhere += ["unused_readings.sound"]
    elsewhere += [case[0] for case in FIELD_CHECKS]
    form = forms.find_form("m29")
    tried = {form.fields[key].label for key in [*(case[0] for case in (*LIMITS, *BREAKS)), *elsewhere]}
    assert {field.label for field in form.fields.values() if isinstance(field, Check)} == tried
