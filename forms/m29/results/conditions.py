"""The least sampling that a permit asks of each run."""

from core.declare import VOIDS, Check, Field, Input, Table, entered
from forms.m29.field.stack_gas import gas
from forms.m29.results.limits import terms
from forms.m29.scope import with_field


def _at_least(label: str, measured: Field, least: Input, says: str) -> Check:
    return Check(
        label,
        measured >= least,
        applies=entered(least),
        weight=VOIDS,
        cite="The permit; 40 CFR 60.8(f)",
        says=says + "; the permit requires {least}",
        shows={"measured": measured, "least": least},
        consequence="Repeat the run, or record the agency's approval as a deviation.",
    )


class Sampled(Table):
    minutes = _at_least(
        "The run lasts as long as the permit requires", gas.minutes, terms.least_minutes, "The run lasted {measured}"
    )
    volume = _at_least(
        "The run samples as much gas as the permit requires",
        gas.volume_dscf,
        terms.least_volume,
        "The run sampled {measured}",
    )
    points = _at_least(
        "The run has as many points as the permit requires",
        gas.points,
        terms.least_points,
        "The run has {measured:point|points}",
    )


sampled = Sampled("sampled", "Sampling that the permit requires", per_run=True, applies=with_field)
