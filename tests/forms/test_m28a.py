import pytest

import forms
from core.review.completeness import completeness
from core.review.conclusions import verdict_lines
from tests.jobs import get, outcome, put, put_column


@pytest.fixture
def job():
    return forms.example("m28a")


def ratio(co2, o2, co, hydrocarbons=0.0132):
    """Eq. 28A-4 to 28A-6."""
    weight = 0.44 * co2 + 0.32 * o2 + 0.28 * (100 - co2 - o2)
    return (42.5 / ((co2 + co) / 100 + hydrocarbons) * weight - 510) / 1000


def judged(job):
    (line,) = verdict_lines(job.calculation)
    return line.key, [remark.text for remark in line.remarks]


def fill_bags(job, *bags, run=1):
    for key, column in zip(("co2", "o2", "co"), zip(*bags, strict=True), strict=True):
        put_column(job, f"bags.{key}", column, run)


def use_analysers(job, co2=4.0, o2=16.6, co=0.2):
    put(job, "procedure.analysis", "analysers")
    for key, value in {"co2": co2, "o2": o2, "co": co}.items():
        put_column(job, f"flue.{key}", [value] * 16)


@pytest.mark.parametrize(
    ("kind", "hydrocarbons"), [("catalytic", 0.0088), ("non-catalytic", 0.0132), ("pellet", 0.008)]
)
def test_each_appliance_type_has_its_own_hydrocarbons(job, kind, hydrocarbons):
    put(job, "heater.type", kind)
    assert get(job, "gas.ratio") == pytest.approx(ratio(4.65, 15.85, 0.21, hydrocarbons))


@pytest.mark.parametrize("gas", ["co2", "o2", "co"])
@pytest.mark.parametrize(("apart", "expected"), [(0.49, "pass"), (0.5, "pass"), (0.51, "warning")])
def test_bags_agree_within_half_a_percent(job, gas, apart, expected):
    fill_bags(job, (4.8, 15.6, 0.23), (4.8, 15.6, 0.23))
    put(job, f"bags.{gas}", round(get(job, f"bags.{gas}", row=1) + apart, 2), row=2)
    assert outcome(job, f"agreement.{gas}_agrees") == expected
    assert (get(job, "gas.ratio") is None) == (expected == "warning")
    assert (get(job, "each_bag.ratio", row=2) is None) == (expected == "pass")


def test_bags_that_disagree_give_a_result_each(job):
    fill_bags(job, (2.4, 18.3, 0.1), (1.8, 18.9, 0.1))
    low, high = ratio(2.4, 18.3, 0.1), ratio(1.8, 18.9, 0.1)
    assert low < 35 < high
    assert [get(job, "each_bag.ratio", row=n) for n in (1, 2)] == pytest.approx([low, high])
    assert [get(job, "determination.low"), get(job, "determination.high")] == pytest.approx([low, high])
    assert get(job, "determination.verdict") == "For the Administrator to judge"


def test_a_third_bag_is_averaged_and_compared(job):
    fill_bags(job, (4.8, 15.6, 0.2), (4.5, 16.1, 0.2), (4.5, 16.0, 0.2))
    assert get(job, "gas.ratio") == pytest.approx(ratio(4.6, 15.9, 0.2))
    put(job, "bags.o2", 16.2, row=3)
    assert get(job, "agreement.agree") is False


@pytest.mark.parametrize(
    ("factor", "expected"),
    [(0.999, "warning"), (1.0, "pass"), (1.001, "pass"), (1.119, "pass"), (1.12, "pass"), (1.121, "warning")],
)
def test_fuel_factor_range(job, factor, expected):
    bag = (4.8, round(21.0 - 5 * factor, 3), 0.2)  # adjusted: CO2 5.0, O2 less 0.1
    fill_bags(job, bag, bag)
    assert get(job, "gas.fuel_factor") == pytest.approx(factor)
    assert outcome(job, "gas.plausible") == expected
    assert (get(job, "result.low") == get(job, "result.high")) == (expected == "pass")


def test_a_doubtful_fuel_factor_gives_the_range_at_1_05(job):
    fill_bags(job, (4.8, 14.7, 0.2), (4.8, 14.7, 0.2))
    # Holding CO2(adj) 5.0: O2 = 20.9 − 5.25 + 0.1. Holding O2(adj) 14.6: CO2 = 6.3/1.05 − 0.2.
    assert get(job, "result.high") == pytest.approx(ratio(4.8, 15.75, 0.2))
    assert get(job, "result.low") == pytest.approx(ratio(5.8, 14.7, 0.2))
    assert get(job, "gas.ratio") == pytest.approx(ratio(4.8, 14.7, 0.2))


def test_more_oxygen_than_air_gives_no_range(job):
    fill_bags(job, (4.8, 21.5, 0.2), (4.8, 21.5, 0.2))
    assert get(job, "determination.verdict") is None


@pytest.mark.parametrize(
    ("key", "check", "values", "unmet"),
    [
        ("bags.volume", "bags.ample", (30.1, 30, 29.9), "warning"),
        ("bags.delay", "bags.prompt", (3.9, 4, 4.1), "fail"),
        ("moisture.reading", "firing.seasoned", (15, 14.9, 14.8), "fail"),
        ("moisture.reading", "firing.seasoned", (38.8, 38.9, 39), "fail"),
        ("fuel.charge", "firing.loaded", (15.44, 15.42, 15.41), "fail"),  # 100.8 kg/m³ is 15.417 lb
        ("fuel.charge", "firing.loaded", (18.86, 18.865, 18.87), "fail"),
        ("firing.coals", "firing.bedded", (3.47, 3.46, 3.45), "fail"),
        ("firing.coals", "firing.bedded", (4.32, 4.325, 4.33), "fail"),
    ],
)
def test_limits_on_inputs(job, key, check, values, unmet):
    """The other three moisture readings add up to 61.1, the firebox holds 2.45 ft³ and the charge is 17.3 lb."""
    row = 2 if key.startswith(("bags", "moisture")) else None
    for value, expected in zip(values, ("pass", "pass", unmet), strict=True):
        put(job, key, value, row=row)
        assert outcome(job, check, row=2 if check.startswith("bags") else None) == expected


@pytest.mark.parametrize(
    ("delay", "standing", "expected"),
    [(4, "Valid", "pass"), (5, "Void", "warning"), (None, "Not all checked", "warning")],
)
def test_the_determination_heeds_the_checks(job, delay, standing, expected):
    put(job, "bags.delay", delay, row=1)
    assert (get(job, "runs.validity"), outcome(job, "determination.sound")) == (standing, expected)


def test_an_analysers_co_may_drift_below_zero(job):
    use_analysers(job)
    put(job, "flue.co", -0.04, row=1)
    assert get(job, "average.co") == pytest.approx((15 * 0.2 - 0.04) / 16)


def test_a_pellet_stove_burns_what_leaves_the_scale(job):
    put(job, "heater.type", "pellet")
    put(job, "heater.burned", "scale")
    put_column(job, "moisture.reading", [6] * 4)
    put(job, "log.scale", 10.3, row=16)
    assert outcome(job, "firing.seasoned") is None
    assert get(job, "fuel.rate") == pytest.approx(60 * 7 * 0.45359237 / 1.06 / 143)


@pytest.mark.parametrize(("minute", "expected"), [(10, "pass"), (10.2, "pass"), (10.3, "fail")])
def test_readings_are_at_most_ten_minutes_apart_and_two_percent(job, minute, expected):
    put(job, "log.minute", minute, row=2)
    assert outcome(job, "timing.frequent", row=2) == expected


def test_analysers_average_the_rows_of_the_run(job):
    use_analysers(job)
    put(job, "flue.co2", 0.1, row=1)
    put(job, "flue.co2", 4.3, row=2)
    put(job, "span.first", 2)
    assert get(job, "gas.ratio") == pytest.approx(ratio(4.02, 16.6, 0.2))
    assert get(job, "fuel.rate") == pytest.approx(60 * 17.3 * 0.45359237 / 1.206 / 133)
    put(job, "flue.co2", None, row=3)
    assert get(job, "flue.co2", row=3) == pytest.approx(4.15)
    put(job, "flue.co2", None, row=16)
    assert get(job, "gas.ratio") is None


@pytest.mark.parametrize(("gas", "span"), [("co2", 5), ("o2", 25), ("co", 5)])
@pytest.mark.parametrize(("beyond", "expected"), [(-0.01, "pass"), (0, "pass"), (0.01, "warning")])
def test_readings_stay_within_the_span(job, gas, span, beyond, expected):
    use_analysers(job)
    assert get(job, "analysers.span", row=gas) == span
    put(job, "analysers.span", 20, row=gas)
    put(job, f"flue.{gas}", 20 + beyond, row=3)
    assert outcome(job, f"ranges.{gas}_in_span") == expected


@pytest.mark.parametrize(
    ("key", "check", "limit", "unmet"),
    [
        ("analyser_error.zero_response", "analyser_error.accurate", 2, "fail"),
        ("analyser_error.mid_response", "analyser_error.accurate", 2, "fail"),
        ("analyser_error.high_response", "analyser_error.accurate", 2, "fail"),
        ("analyser_bias.zero_before", "analyser_bias.unbiased", 5, "fail"),
        ("analyser_bias.mid_after", "analyser_bias.unbiased", 5, "fail"),
        ("analyser_bias.zero_after", "analyser_bias.steady", 3, "warning"),
        ("analyser_bias.mid_before", "analyser_bias.steady", 3, "warning"),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_analyser_checks(job, key, check, limit, unmet, sign):
    use_analysers(job)
    true = {"zero": 0, "mid": 12, "high": 21}
    for level, value in true.items():
        put(job, f"analyser_error.{level}_gas", value, row="o2")
        put(job, f"analyser_error.{level}_response", value, row="o2")
    for level in ("zero", "mid"):
        put(job, f"analyser_bias.{level}_before", true[level], row="o2")
        put(job, f"analyser_bias.{level}_after", true[level], row="o2")
    start = get(job, key, row="o2")
    for percent, expected in ((limit - 0.1, "pass"), (limit, "pass"), (limit + 0.1, unmet)):
        put(job, key, start + sign * percent * 25 / 100, row="o2")
        assert outcome(job, check, row="o2") == expected


def test_a_job_with_bags_can_do_without_a_log(job):
    put(job, "procedure.log_kept", False)
    put_column(job, "log.room", [None] * 16)
    assert get(job, "fuel.rate") is None
    put(job, "duration.typed", 143)
    assert get(job, "fuel.rate") == pytest.approx(2.7301075)
    assert not completeness(job.calculation).is_draft
    assert "No data show that the readings were recorded at least every 10 minutes" in " ".join(judged(job)[1])


def test_si_units_give_the_same_burn_rate(job):
    put(job, "fuel.charge", f"{17.3 * 0.45359237} kg")
    assert get(job, "fuel.rate") == pytest.approx(2.7301075)


@pytest.mark.parametrize(
    ("threshold", "result", "verdict"),
    [
        ("thresholds.air_to_fuel", ratio(4.65, 15.85, 0.21), "Exempt by its air-to-fuel ratio"),
        ("thresholds.burn_rate", 60 * 17.3 * 0.45359237 / 1.206 / 143, "Exempt by its burn rate"),
    ],
)
def test_a_result_on_its_threshold_is_exempt(job, threshold, result, verdict):
    assert (get(job, "thresholds.air_to_fuel"), get(job, "thresholds.burn_rate")) == (35, 5)
    lowered = f"{verdict}, with reservations"
    for shift, expected in ((-0.001, lowered), (0, lowered), (0.001, "Not exempt")):
        put(job, threshold, result + shift)
        assert get(job, "determination.verdict") == expected


def test_the_lowest_of_the_runs_that_count_decides(job):
    job.copy_run(job.runs[0].id)
    fill_bags(job, (1.8, 18.9, 0.1), (1.8, 18.9, 0.1), run=2)
    assert get(job, "determination.verdict") == "Not exempt"
    put(job, "run.included", False)
    assert get(job, "determination.low") == pytest.approx(ratio(1.8, 18.9, 0.1))
    put(job, "run.reason", "low")
    assert judged(job)[0] == "incomplete"
    put(job, "run.cause", "equipment")
    key, (remark,) = judged(job)
    assert key == "meets"
    assert "Run 1 is left out" in remark and "Counting it would" in remark


def test_an_exemption_says_what_it_rests_on(job):
    fill_bags(job, (1.8, 18.9, 0.1), (1.8, 18.9, 0.1))
    assert (judged(job), get(job, "determination.verdict")) == (("meets", []), "Exempt by its air-to-fuel ratio")
    put(job, "firing.coals", 2)
    assert get(job, "determination.verdict") == "Exempt by its air-to-fuel ratio, with failed checks"
    put(job, "bags.delay", 5, row=1)
    assert (judged(job)[0], get(job, "determination.verdict")) == ("incomplete", None)


def test_an_exemption_on_a_doubtful_fuel_factor_is_the_administrators_to_accept(job):
    fill_bags(job, (1.0, 19.5, 0.1), (1.0, 19.5, 0.1))  # F_o = 1.45 / 1.1
    key, remarks = judged(job)
    assert (key, len(remarks)) == ("meets", 2)
    assert "fuel factor outside its range" in remarks[0]


@pytest.mark.parametrize(
    ("key", "value", "row"), [("log.room", 95, 4), ("heater.burned", "scale", None), ("method_28.age", 5, None)]
)
def test_an_exemption_heeds_method_28(job, key, value, row):
    fill_bags(job, (1.8, 18.9, 0.1), (1.8, 18.9, 0.1))
    put(job, key, value, row=row)
    assert get(job, "determination.verdict") == "Exempt by its air-to-fuel ratio, with failed checks"


def test_turning_the_analyser_checks_off_does_not_clear_them(job):
    use_analysers(job, co2=1.8, o2=18.9, co=0.1)
    put(job, "analyser_error.zero_response", 2, row="o2")
    assert get(job, "determination.verdict") != "Exempt by its air-to-fuel ratio"
    put(job, "procedure.checks_kept", False)
    assert judged(job) == (
        "incomplete",
        ["No data show that the analysers passed their calibration error and bias checks (Method 28A §8.5.1.2)"],
    )
