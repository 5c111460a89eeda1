"""Whether the train sampled in proportion to the stack's flow, which falls as the tracer's concentration rises."""

from core.declare import Check, Expr, Field, Formula, Plot, Table, between, count, previous, total, when
from forms.m5h.sampling import conditions, log, train
from forms.m5h.setup import M5H, constants, meter, procedure, standard
from forms.shared.method5.equations import absolute_pressure, standard_volume
from forms.shared.validity import VOID

_CITE = M5H.name


def _middle(column: Field) -> Expr:
    return (previous(column) + column) / 2


class Intervals(Table):
    tracer = Formula(
        "S_i", "Tracer in the interval", "ppm", _middle(train.tracer), decimals=1, heading="SO2", cite=_CITE
    )
    metered = Formula("V_mi", "Volume metered", "ft³", train.meter - previous(train.meter), decimals=3, cite=_CITE)
    _standardised = procedure.interval_volume.is_("standard")
    corrected = Formula(
        "V_mi(std)",
        "Standard volume",
        "dscf",
        standard_volume(
            standard.k1,
            metered,
            meter.factor,
            absolute_pressure(conditions.barometer, _middle(train.pressure)),
            _middle(train.degrees) + standard.offset,
        ),
        decimals=3,
        applies=_standardised,
        cite=_CITE,
    )
    product = Formula("SV_i", "Tracer times volume", "", tracer * when(_standardised, corrected, metered), cite=_CITE)


intervals = Intervals("intervals", "Intervals", log.rows, applies=log.closes)


class Sum(Table):
    product = Formula("ΣSV", "Tracer times volume, in all", "", total(intervals.product, where=log.closes), cite=_CITE)


summed = Sum("summed", "Sum over the run", per_run=True)


class Rates(Table):
    percent = Formula(
        "PR",
        "Proportional rate",
        "%",
        100 * log.minutes * intervals.product / (log.interval * summed.product),
        decimals=1,
        applies=log.closes,
        unconfirmed=True,
        cite=_CITE,
    )
    outside = Formula(
        "",
        "Outside the usual band",
        "",
        when(log.closes, ~between(percent, constants.rate_low, constants.rate_high), False),
    )
    bounded = Check(
        "The proportional rate is within its outer limits",
        between(percent, constants.rate_least, constants.rate_most),
        heading="Within limits",
        applies=log.closes,
        cite=_CITE,
        consequence=f"Check the readings. {VOID}",
    )


rates = Rates("rates", "Proportional rate", log.rows)


class Proportionality(Table):
    number = Formula("n", "Intervals", "", count(log.closes))
    outside = Formula("n_out", "Intervals outside the usual band", "", count(rates.outside))
    share = Formula("s", "Their share", "%", when(number > 0, 100 * outside / number), decimals=1, cite=_CITE)
    mostly = Check(
        "Few enough intervals are outside the band", share <= constants.outside, cite=_CITE, consequence=VOID
    )


proportionality = Proportionality("proportionality", "Proportional rate", per_run=True)
plot = Plot(
    "Proportional rate",
    "Proportional rate, %",
    x=log.elapsed,
    lines=[rates.percent],
    levels=[constants.rate_least, constants.rate_low, constants.rate_high, constants.rate_most],
)
