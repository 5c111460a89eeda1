"""Whether the train sampled in proportion to the stack's flow, which falls as the tracer's concentration rises."""

from core.declare import PERCENT, VOIDS, Check, Expr, Field, Formula, Plot, Table, between, count, previous, total, when
from forms.m5h.equations import M5H, proportional_rate
from forms.m5h.sampling import conditions, log, sampled, train
from forms.m5h.setup import constants, meter, procedure, standard
from forms.shared.method5.equations import dry_gas_volume
from forms.shared.proportional import TenMinuteRates, TenMinutes
from forms.shared.validity import VOID

_CITE, _LIMITS = M5H.section("12"), M5H.section("12.14")


def _middle(column: Field) -> Expr:
    return (previous(column) + column) / 2


class Intervals(Table):
    tracer = Formula(
        "S_i", "Tracer in the interval", "ppm", _middle(train.tracer), decimals=1, heading="SO2", cite=_CITE
    )
    metered = Formula(
        "V_mi", "Volume metered", "ft³", sampled(lambda column: column - previous(column)), decimals=3, cite=_CITE
    )
    _standardised = procedure.interval_volume.is_("standard")
    corrected = Formula(
        "V_mi(std)",
        "Standard volume",
        "dscf",
        dry_gas_volume(
            standard.k1,
            metered,
            meter.factor,
            conditions.barometer,
            _middle(train.pressure),
            _middle(train.degrees) + standard.offset,
        ),
        decimals=3,
        applies=_standardised,
        cite=_CITE,
    )
    product = Formula(
        "SV_i", "Tracer times volume", "ppm·ft³", tracer * when(_standardised, corrected, metered), cite=_CITE
    )


intervals = Intervals("intervals", "Intervals", log.rows, applies=log.closes)


class Sum(Table):
    product = Formula(
        "ΣSV_i",
        "Tracer times volume, in all",
        "ppm·ft³",
        total(intervals.product, where=log.closes),
        cite=_CITE,
        working=True,
    )


summed = Sum("summed", "Sum over the run", per_run=True)


class Rates(Table):
    percent = Formula.of(
        "Proportional rate", proportional_rate(log.minutes, intervals.product, log.interval, summed.product),
        decimals=1, applies=log.closes, unconfirmed=True,
    )  # fmt: skip
    outside = Formula(
        "", "Outside the usual band", "",
        when(log.closes, ~between(percent, constants.rate_low, constants.rate_high), False), retired=True,
    )  # fmt: skip


rates = Rates("rates", "Proportional rate", log.rows)
_BANDS = (constants.rate_least, constants.rate_low, constants.rate_high, constants.rate_most)
tens = TenMinutes(log, _LIMITS)
in_tens = TenMinuteRates("rates", "Train", tens, rates.percent, log.closes, log.whole, _BANDS)


class Proportionality(Table):
    intervals = Formula("n_10", "10-minute intervals", "", count(tens.ends), cite=_LIMITS)
    beyond = Formula("n_out", "Those outside 90 to 110 %", "", intervals - count(in_tens.close), cite=_LIMITS)
    beyond_share = Formula(
        "s", "Share of the intervals outside 90 to 110 %", "%", when(intervals > 0, PERCENT * beyond / intervals),
        decimals=1, cite=_LIMITS,
    )  # fmt: skip
    mostly = Check(
        "Few enough intervals are outside 90 to 110 %", beyond_share <= constants.outside, weight=VOIDS, cite=_LIMITS,
        consequence=VOID,
    )  # fmt: skip
    number = Formula("", "Rows", "", count(log.closes), retired=True)
    outside = Formula("", "Rows outside the usual band", "", count(rates.outside), retired=True)
    share = Formula("", "Their share", "%", when(number > 0, PERCENT * outside / number), decimals=1, retired=True)


proportionality = Proportionality("proportionality", "Proportional rate", per_run=True)
plot = Plot("Proportional rate", "Proportional rate, %", x=log.elapsed, points=[in_tens.percent], levels=_BANDS)
