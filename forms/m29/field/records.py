"""The ways in which a field sheet or a report can give its data."""

from core.declare import Choice, Table
from forms.m29.scope import full_field, options, with_field


class Records(Table):
    readings = Choice(
        "Traverse readings",
        {"points": "Point by point", "averages": "As averages only"},
        default="points",
        applies=full_field,
    )
    meter = Choice(
        "Gas meter",
        {"points": "Read at each point", "ends": "Read at the start and end", "net": "As the volume metered"},
        default="points",
        applies=full_field,
        note="With averages only, the meter is read at the start and end, or given as a volume.",
    )
    sensors = Choice(
        "Meter temperature", {"one": "One reading", "two": "At its inlet and outlet"}, default="one", applies=full_field
    )
    pressure = Choice(
        "Stack pressure", {"static": "Static", "absolute": "Absolute"}, default="static", applies=full_field
    )
    gas = Choice(
        "O₂ and CO₂",
        {"mean": "One value for each run", "analyses": "Each analysis"},
        default="mean",
        applies=full_field,
    )
    water = Choice(
        "Water collected",
        {
            "weighed": "Each impinger weighed",
            "measured": "Liquid in ml, silica gel weighed",
            "totals": "As net totals, in ml or g",
        },
        default="weighed",
        applies=full_field,
    )
    weights = Choice(
        "Particulate weights",
        {"repeated": "Each weighing, with its time", "last": "Tare and final weight only", "net": "Net weights only"},
        default="repeated",
        applies=options.particulate,
    )


records = Records("records", "How the data are given", applies=with_field | options.particulate)

by_points = full_field & records.readings.is_("points")
by_averages = full_field & records.readings.is_("averages")
meter_at_points = by_points & records.meter.is_("points")
meter_as_volume = records.meter.is_("net")
two_sensors = records.sensors.is_("two")
