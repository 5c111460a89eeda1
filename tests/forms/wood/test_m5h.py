from statistics import mean

import pytest

import forms
from tests.forms.wood.stoves import Stove, at_least, at_most, each, within
from tests.jobs import get, outcome, put, put_column

FRACTIONS = ("front", "back", "probe", "impingers", "extract", "water")
BLANKS = 0.2 * (100 + 150) / 50 + 0.3 * 150 / 75 + 0.6 * 300 / 200  # acetone, dichloromethane, water


@pytest.fixture
def job():
    return forms.example("m5h")


def logged(job, key, run=1):
    return [get(job, key, run, row) for row in range(1, int(get(job, "span.end", run)) + 1)]


def residues(job, run=1):
    return sum(get(job, "fractions.final", run, row) - get(job, "fractions.tare", run, row) for row in FRACTIONS)


def standard_volume(job, run=1, k1=17.636, offset=459.67):
    meter = logged(job, "train.meter", run)
    pressure = 29.8 + mean(logged(job, "train.pressure", run)) / 13.6
    return k1 * (meter[-1] - meter[0]) * 0.997 * pressure / (mean(logged(job, "train.degrees", run)) + offset)


@pytest.mark.parametrize(
    ("run", "kind", "hydrocarbons"),
    [(1, "non-catalytic", 0.0132), (2, "non-catalytic", 0.0132), (3, "non-catalytic", 0.0132),
     (4, "non-catalytic", 0.0132), (1, "catalytic", 0.0088), (1, "pellet", 0.008)],
)  # fmt: skip
def test_emission_rate(job, run, kind, hydrocarbons):
    put(job, "heater.type", kind)
    burn_rate = 60 * get(job, "fuel.charge", run) * 0.45359237 / 1.21 / logged(job, "log.minute", run)[-1]
    carbon = (mean(logged(job, "flue.co2", run)) + mean(logged(job, "flue.co", run))) / 100 + hydrocarbons
    flow = 0.02406 * 42.5 / carbon * burn_rate
    rate = (residues(job, run) - BLANKS) / 1000 / (standard_volume(job, run) * 0.3048**3) * flow
    found = [get(job, f"emissions.{key}", run) for key in ("flow", "rate", "factor")]
    assert found == pytest.approx([flow, rate, rate / burn_rate])
    assert get(job, "standing.validity", run) == "Valid"


def test_the_series_weighs_these_rates(job):
    weights = [get(job, "weights.weight", run) for run in range(1, 5)]
    rates = [get(job, "emissions.rate", run) for run in range(1, 5)]
    average = sum(weight * rate for weight, rate in zip(weights, rates, strict=True)) / sum(weights)
    assert get(job, "series.average") == pytest.approx(average)
    assert get(job, "series.verdict") == "Meets the limit"


@pytest.mark.parametrize(
    ("edition", "constants"), [("today", (17.636, 459.67, 0.04716)), ("older", (17.64, 460, 0.04707))]
)
def test_volume_and_moisture(job, edition, constants):
    put(job, "standard.edition", edition)
    put(job, "conditions.impingers", 90)
    put(job, "conditions.silica", 10)
    dry, vapour = standard_volume(job, 1, *constants[:2]), 100 * constants[2]
    assert [get(job, "volume.dry"), get(job, "volume.moisture")] == pytest.approx([dry, vapour / (dry + vapour)])


@pytest.mark.parametrize(
    ("percent", "expected", "used"),
    [
        (4.99, "pass", 1),
        (5, "pass", 1),
        (5.01, "warning", 1),
        (-5, "pass", 1),
        (-5.01, "warning", 0.9499),
        (None, None, 1),
    ],
)
def test_a_meter_that_moved_gives_the_lower_volume(job, percent, expected, used):
    put(job, "meter.after", percent and 0.997 * (1 + percent / 100))
    assert outcome(job, "meter.held") == expected
    assert get(job, "volume.dry") == pytest.approx(standard_volume(job) * used)


@pytest.mark.parametrize(("rate", "allowed"), [(0.1, 0.004), (0.6, 0.020)])
@pytest.mark.parametrize(("excess", "expected"), [(-0.001, "pass"), (0, "pass"), (0.001, "warning")])
def test_a_leak_above_the_rate_allowed_is_taken_off(job, rate, allowed, excess, expected):
    put_column(job, "train.meter", [rate * minute for minute in range(0, 401, 10)])
    put(job, "conditions.leak", allowed + excess)
    assert outcome(job, "volume.tight") == expected
    assert get(job, "volume.net") == pytest.approx(400 * (rate - max(excess, 0)))


def test_leaks_are_taken_off_period_by_period(job):
    put_column(job, "train.meter", [0.1 * minute for minute in range(0, 401, 10)])
    put_column(job, "changes.minutes", [100, 50])
    put_column(job, "changes.leak", [0.009, 0.001])
    put(job, "conditions.leak", 0.006)
    assert get(job, "volume.net") == pytest.approx(40 - 0.005 * 100 - 0.002 * 250)
    for minutes, expected in ((299, "pass"), (300, "pass"), (301, "fail")):
        put(job, "changes.minutes", minutes, row=2)
        assert outcome(job, "metered.fits") == expected
    assert get(job, "emissions.rate") is None


@pytest.mark.parametrize(("which", "limit"), [("front", 248), ("back", 68)])
@pytest.mark.parametrize(("excess", "expected"), [(-1, "pass"), (0, "pass"), (1, "fail")])
def test_filter_temperatures(job, which, limit, excess, expected):
    put(job, f"train.{which}", limit + excess, row=7)
    assert outcome(job, f"filters.{which}_cool") == expected
    assert get(job, "standing.validity") == {"pass": "Valid", "fail": "Deviates"}[expected]


def sample_at(job, percents):
    """Under a steady tracer, each of run 1's 40 intervals gets this proportional rate if they average 100."""
    put_column(job, "train.tracer", [500] * 41)
    put_column(job, "train.meter", [sum(percents[:n]) / 100 for n in range(41)])


@pytest.mark.parametrize("volumes", ["metered", "standard"])
def test_proportional_rate_with_uneven_intervals(job, volumes):
    put(job, "procedure.interval_volume", volumes)
    put(job, "log.minute", 7, row=2)
    minute, tracer, meter, degrees, orifice = (
        logged(job, key) for key in ("log.minute", "train.tracer", "train.meter", "train.degrees", "train.pressure")
    )
    products = []
    for i in range(1, 41):
        density = (29.8 + mean(orifice[i - 1 : i + 1]) / 13.6) / (mean(degrees[i - 1 : i + 1]) + 459.67)
        products.append(
            mean(tracer[i - 1 : i + 1]) * (meter[i] - meter[i - 1]) * (density if volumes == "standard" else 1)
        )
    expected = [100 * 400 * products[i] / ((minute[i + 1] - minute[i]) * sum(products)) for i in range(40)]
    assert logged(job, "rates.percent") == pytest.approx([None, *expected])


@pytest.mark.parametrize(("off", "expected"), [(24.9, "pass"), (25, "pass"), (25.1, "fail")])
def test_no_interval_is_outside_75_to_125(job, off, expected):
    sample_at(job, [100 - off, 100 + off] + [100] * 38)
    assert [outcome(job, "rates.bounded", row=row) for row in (2, 3, 4)] == [expected, expected, "pass"]
    assert get(job, "standing.used") == (expected == "pass")


@pytest.mark.parametrize(
    ("percents", "outside", "expected"),
    [
        ([90, 110] * 4, 0, "pass"),
        ([89.9, 110.1] * 2 + [88, 106, 106], 5, "pass"),
        ([89.9, 110.1] * 3, 6, "pass"),
        ([89.9, 110.1] * 3 + [88, 106, 106], 7, "fail"),
    ],
)
def test_at_most_15_percent_of_the_intervals_are_outside_90_to_110(job, percents, outside, expected):
    sample_at(job, percents + [100] * (40 - len(percents)))
    assert (get(job, "proportionality.outside"), outcome(job, "proportionality.mostly")) == (outside, expected)
    assert get(job, "standing.used") == (expected == "pass")


def set_residue(job, table, row, residue, change=0):
    final = get(job, f"{table}.tare", row=row) + residue
    put(job, f"{table}.final", final, row=row)
    put(job, f"{table}.earlier", final + change, row=row)


@pytest.mark.parametrize(("table", "row"), [("fractions", "extract"), ("blanks", "water")])
def test_constant_weight(job, table, row):
    for residue, limit in ((20, 0.5), (80, 0.8)):
        for change, expected in ((limit - 0.1, "pass"), (limit, "pass"), (-limit, "pass"), (limit + 0.1, "fail")):
            set_residue(job, table, row, residue, change)
            assert outcome(job, f"{table}.constant", row=row) == expected
    for hours, expected in ((6.1, "pass"), (6, "pass"), (5.9, "fail")):
        put(job, f"{table}.pause", hours, row=row)
        assert outcome(job, f"{table}.rested", row=row) == expected


@pytest.mark.parametrize(
    ("blank", "subtracted", "expected"),
    [(0.39, 0.78, "pass"), (0.39225, 0.7845, "pass"), (0.4, 0.7845, "warning"), (-0.2, 0, "pass")],
)
def test_the_acetone_blank_is_capped(job, blank, subtracted, expected):
    set_residue(job, "blanks", "acetone", blank)
    assert outcome(job, "net.clean", row="probe") == expected
    assert get(job, "net.subtracted", row="probe") == pytest.approx(subtracted)


@pytest.mark.parametrize(("capped", "extract", "water"), [("acetone", 8, 6), ("all", 1.995, 3)])
def test_the_other_blanks_are_capped_on_request(job, capped, extract, water):
    put(job, "procedure.capped", capped)
    set_residue(job, "blanks", "dichloromethane", 4)
    set_residue(job, "blanks", "water", 4)
    assert get(job, "catch.mass") == pytest.approx(residues(job) - 1 - extract - water)


@pytest.mark.parametrize(("net", "expected"), [(0.1, "pass"), (0, "pass"), (-0.1, "warning")])
def test_a_negative_fraction_stays_and_warns(job, net, expected):
    set_residue(job, "fractions", "water", 0.9 + net)
    assert outcome(job, "net.gained", row="water") == expected
    assert get(job, "catch.mass") == pytest.approx(residues(job) - BLANKS)


def test_a_failed_analyser_check_voids_the_run(job):
    put(job, "analyser_bias.mid_after", 440, row="so2")
    assert get(job, "standing.validity") == "Void"


def test_there_is_no_flow_without_flue_gas(job):
    put(job, "slm_source.source", "none")
    assert (outcome(job, "emissions.logged"), get(job, "emissions.rate")) == ("fail", None)


def test_a_negative_catch_voids_the_run(job):
    for key in ("fractions.earlier", "fractions.final"):
        put(job, key, get(job, "fractions.tare", row="water") - 500, row="water")
    assert (outcome(job, "catch.positive"), get(job, "standing.used")) == ("fail", False)
    assert get(job, "series.verdict") == "The series is not complete"


def steady_rate(_, cfm):
    return {"train.meter": [cfm * minute for minute in range(0, 401, 10)]}


def blank_of(solvent):
    return lambda stove, mg: {f"blanks.final@{solvent}": stove[f"blanks.tare@{solvent}"] + mg}


@each(
    [
        *at_most("metered.once", lambda _, n: {"changes.minutes": [60] * n, "changes.leak": [0] * n}, 1, step=1),
        *at_most("changes.quick@1", "changes.took@1", 10),
        *at_least("changes.forward@1", "changes.after@1", 20, given={"changes.before@1": 20}),
        *within("metered.usual", steady_rate, 0.1, 0.5),
        *at_most("net.pure@extract", blank_of("dichloromethane"), 75 * 1.33 / 100),
        *at_most("net.pure@water", blank_of("water"), 200 / 100),
        *at_least("conditions.strong", "conditions.leak_vacuum", 5),
        *at_least("conditions.strong", "conditions.leak_vacuum", 9, given={"conditions.vacuum": 9}),
        *at_most("ranges.spanned@co", "flue.co@5", 5),
        *at_most("ranges.spanned@so2", lambda _, ppm: {"train.tracer": [ppm] * 41}, 1000),
        *within("analyser_error.spanned@so2", "analyser_error.high_gas@so2", 800, 1000, unmet="warning"),
        *at_least("method_28.warm", "log.room@5", 64.4),
        *at_most("constants.unchanged", lambda _, t: {"constants.hottest_back": max(t, 68)}, 68),
    ]
)
def test_limit(limit):
    limit.hold("m5h")


def test_what_passes_the_meter_in_a_leak_check_is_not_sample():
    stove = Stove("m5h")
    before, meter = stove["emissions.rate"], stove.column("train.meter").tolist()
    rates = stove.column("rates.percent")[1:].tolist()
    stove.update({"train.meter": meter[:11] + [reading + 2 for reading in meter[11:]]})
    stove.update(
        {"changes.minutes@1": 100, "changes.leak@1": 0, "changes.before@1": meter[10], "changes.after@1": meter[10] + 2}
    )
    assert [stove["emissions.rate"], *stove.column("rates.percent")[1:]] == pytest.approx([before, *rates])


@pytest.mark.parametrize(
    ("entries", "key"), [({"meter.after": None}, "meets"), ({"procedure.checks_kept": False}, "incomplete")]
)
def test_evidence_that_is_withheld_is_not_shown(entries, key):
    verdict = Stove("m5h", entries).verdict
    assert (verdict.key, verdict.is_clean) == (key, False)
