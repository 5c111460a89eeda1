"""Method 5G's three trains and its analysis sheet. Expected values are worked out here from the example's inputs."""

from math import sqrt

import pytest
from pytest import approx

from tests.forms.wood.stoves import Stove

# Run 1 of the example, from its validation case.
VOLUME, CATCH, RATE, VELOCITY, PITOT_FACTOR = 199.98879, 46.186792, 1.9981156, 13.505499, 0.93567519


def weights(table, **pairs):
    entries = {}
    for row, (tare, final) in pairs.items():
        row = row.removeprefix("no")
        entries |= {f"{table}.tare@{row}": tare, f"{table}.final@{row}": final}
    return entries


ANALYSIS = weights("containers", no1=(700, 730), no1A=(690, 692), no2=(67000, 67005)) | {
    "analysis.blank_volume": 50,
    "analysis.wash_volume": 100,
    "analysis.residue": 0.2,
    "analysis.density": 0.8,
}


def test_the_analysis_sheet_works_by_itself():
    stove = Stove("m5g", ANALYSIS, empty=True)
    names = ("analysis.concentration", "analysis.wash_blank", "catch.total", "catch.net")
    assert [stove[name] for name in names] == approx([0.2 / 40_000, 0.4, 37, 36.6])


@pytest.mark.parametrize(("residue", "subtracted"), [(1.0, 0.8), (-0.2, 0)])
def test_the_acetone_blank_is_capped_and_never_adds(residue, subtracted):
    assert Stove("m5g", ANALYSIS | {"analysis.residue": residue}, empty=True)["catch.net"] == approx(37 - subtracted)


def test_a_missing_container_is_not_zero_unless_the_filters_share_one():
    stove = Stove("m5g", ANALYSIS | weights("containers", no1A=(None, None)), empty=True)
    assert stove["catch.net"] is None
    assert stove.update({"analysis.together": True})["catch.net"] == approx(34.6)


@pytest.mark.parametrize(
    ("impinger", "silica", "total"),
    [
        ((200, 310), (250, 262.5), 122.5),
        ((None, None), (250, 262.5), 12.5),
        ((200, 310), (None, None), 110),
        ((200, None), (250, 262.5), None),
        ((None, None), (None, None), None),
    ],
)
def test_the_water_collected(impinger, silica, total):
    stove = Stove("m5g", empty=True)
    for column, (initial, final) in (("impinger", impinger), ("silica", silica)):
        stove.update({f"water_readings.{column}@Initial": initial, f"water_readings.{column}@Final": final})
    assert stove["water.total"] == total


def test_measured_moisture_is_used_only_when_chosen():
    stove = Stove("m5g", {"water_readings.silica@Initial": 200, "water_readings.silica@Final": 300})
    assert stove["emissions.measured"] == approx(RATE)
    moisture = 4.707 / (4.707 + VOLUME)
    expected = RATE * (1 - moisture) / 0.96 * sqrt(28.56 / (29 - 11 * moisture))
    assert stove.update({"options.moisture": "measured"})["emissions.measured"] == approx(expected)


def test_a_pitot_tube_at_the_point_of_average_velocity_needs_no_factor():
    stove = Stove("m5g", {"options.pitot": "average", "centre.dp": [], "centre.temperature": []})
    assert stove["flow.velocity@run"] == approx(VELOCITY / PITOT_FACTOR)


def test_the_adjustment_agrees_with_its_printed_constant_for_pounds():
    assert Stove("m5g")["emissions.pounds"] == approx(0.643 * (RATE / 453.59237) ** 0.83, rel=1e-3)


def test_the_method_5h_train_subtracts_each_solvent_and_is_not_adjusted():
    stove = Stove("m5g", {"options.train": "5h"})
    assert stove["emissions.rate"] is None
    stove.update(weights("containers", extract=(100, 112), water=(100, 107), rinse=(100, 103)))
    for solvent, blank in (("dichloromethane", (75, 0.3, 150)), ("water", (200, 0.4, 250))):
        stove.update(
            {f"solvents.{name}@{solvent}": n for name, n in zip(("volume", "residue", "used"), blank, strict=True)}
        )
    catch = CATCH + 22 - 0.6 - 0.5
    assert stove["emissions.rate"] == approx(RATE * catch / CATCH)
    assert stove["trains.adjusted@A"] is None


def test_two_trains_are_adjusted_before_they_are_averaged():
    stove = Stove("m5g", {"options.train": "dual", "meters.factor@B": 1.0083, "volumes.leak@B": 0})
    stove.update(
        {f"train_b.{name}": stove.column(f"train_a.{name}").tolist() for name in ("meter", "temperature", "pressure")}
    )
    stove.update(
        weights("containers_b", no1=(100, 160), no1A=(100, 102), no2=(100, 104)) | {"analysis_b.wash_volume": 106}
    )
    other = RATE * (66 - 0.4) / CATCH
    assert stove["emissions.rate"] == approx(1.82 * (RATE**0.83 + other**0.83) / 2)
    assert stove["agreement.plain_percent"] == approx(100 * (other - RATE) / (other + RATE))
    assert stove["standing.used"]  # 0.55 g/hr from the mean: within 7.5 % of 7.5 g/hr, but not of 4.1
    assert stove.update({"limit.standard": "catalytic"})["standing.validity"] == "Void"


def test_probes_that_are_weighed_whole_take_no_blank():
    stove = Stove("m5g", {"options.train": "dual", "analysis.whole": True, "analysis.residue": None})
    assert stove["catch.net"] == approx(46.5)


def test_a_leak_is_corrected():
    metered = 337.012 - 131.663
    stove = Stove("m5g", {"volumes.leak@A": 0.03})
    assert stove["volumes.standard@A"] == approx(VOLUME * (metered - 0.01 * 410) / metered)
    assert stove["standing.used"]


@pytest.mark.parametrize(("after", "used"), [(0.97, 1.0083), (0.95, 0.95), (1.07, 1.0083), (None, 1.0083)])
def test_a_meter_that_moved_more_than_5_percent_takes_the_lower_factor(after, used):
    assert Stove("m5g", {"meters.after@A": after})["volumes.standard@A"] == approx(VOLUME * used / 1.0083)


def test_a_negative_catch_gives_no_adjusted_rate():
    stove = Stove("m5g", weights("containers", no1=(725.3, 687.1)))
    assert (stove["emissions.rate"], stove["series.verdict"]) == (None, "The series is not complete")
