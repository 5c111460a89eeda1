"""Which checks bear on which pollutant."""

from core.declare import CheckCounts, Standing
from forms.m29.field import particulate, stack_gas
from forms.m29.field import sampling as field_data
from forms.m29.field.equipment import EQUIPMENT_SHEET
from forms.m29.field.sampling import status
from forms.m29.laboratory import containers, volumes
from forms.m29.laboratory.additions import mercury_additions, metal_additions
from forms.m29.laboratory.mercury import mercury_blank
from forms.m29.laboratory.set_aside import unused_blank_readings, unused_blanks, unused_readings
from forms.m29.quality_control import balances
from forms.m29.quality_control.failures import OF_A_RUN, checks_of
from forms.m29.results import corrections
from forms.m29.results.averages import counted
from forms.m29.results.conditions import sampled
from forms.shared.validity import checks_on

of_digests = CheckCounts(
    "digest_counts",
    "Checks of the digests that are not met",
    [
        *checks_of(containers.acidity, volumes.run_volumes, volumes.blank_volumes, unused_blanks),
        *checks_of(unused_readings, unused_blank_readings),
        metal_additions.sound,
    ],
    status.included,
)
of_mercury = CheckCounts(
    "mercury_counts",
    "Checks of mercury that are not met",
    [*checks_of(volumes.run_times, volumes.blank_times, mercury_blank), mercury_additions.sound],
    status.included,
)
of_particulate = CheckCounts(
    "particulate_counts",
    "Checks of the weighings that are not met",
    [
        *checks_on([particulate.PARTICULATE_SHEET]),
        *checks_of(particulate.blank_weighings, particulate.acetone),
        *checks_of(balances.calibration),
        balances.audits.in_date,
        balances.audited.analytical,
    ],
    status.included,
)
standing = Standing(
    [
        *checks_on([EQUIPMENT_SHEET, field_data.FIELD_SHEET, stack_gas.GAS_SHEET, corrections.BASIS_SHEET]),
        *checks_of(containers.samples, containers.blanks, counted, sampled),
        balances.audits.suitable,
        balances.audited.field,
    ],
    status,
    others=(of_digests, of_mercury, of_particulate),
    other_checks=OF_A_RUN,
)
COUNTS = (standing, of_digests, of_mercury, of_particulate)
