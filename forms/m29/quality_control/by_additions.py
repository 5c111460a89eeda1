"""Whether a metal was analysed by standard additions throughout, which answers a failed spike or interference check."""

from core.declare import Formula, Table, by_row, count, total_over_runs, when
from forms.m29.field.sampling import status
from forms.m29.laboratory.mercury import mercury
from forms.m29.laboratory.metal_fractions import back, combined, front
from forms.m29.rows import METALS
from forms.m29.scope import metals, options

_mercury = mercury.way.usual.is_("quantity") & count(mercury.source.is_("additions")).equals(5)
_others = when(options.combined, combined.sample.by_additions, front.sample.by_additions & back.sample.by_additions)

in_run = Table("additions_used", "By standard additions", METALS, per_run=True, applies=metals.analysed)
by_additions = in_run.add(
    "all",
    Formula(
        "",
        "Every fraction is by standard additions",
        "",
        by_row({"Hg": _mercury}, _others),
        applies=options.derived,
        heading="By additions",
        key="marks.by_additions",
        working=True,
    ),
)
in_job = Table("additions_throughout", "By standard additions", METALS, applies=options.derived)
all_by_additions = in_job.add(
    "all",
    Formula(
        "",
        "Every run that counts is by standard additions",
        "",
        when(metals.analysed, total_over_runs(when(by_additions, 0, 1), status.included).equals(0), False),
        heading="By additions",
        working=True,
    ),
)
