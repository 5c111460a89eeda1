from core.declare import Form, Grid, Interpretation, KeyResult, Plot, Sheet, Table, Text, Workflow
from forms.m29_plan import INFO
from forms.m29_plan.detection import choices, fractions, mercury, planned, techniques
from forms.m29_plan.permit import basis, governing, limits, needed, requirement, requirement_metal
from forms.m29_plan.sampling import improvement, nozzle, sample, schedule, stack, standard
from forms.m29_plan.site import duct, points, ports, scope, traverse
from forms.shared.details import Laboratory


class Site(Table):
    name = Text("Source to be tested", optional=True)


INTERPRETATIONS = [
    Interpretation("§12.5", "Its “Table 29-4” is Table 29-1. Eq. 29-1 takes µg/ml, while §13.2 lists ng/ml."),
    Interpretation(
        "Table 29-1",
        "Every limit is calculated from Eq. 29-1 and §13.2. The printed totals add rounded halves. Some printed "
        "entries do not follow: back-half silver, barium and zinc; mercury; and by GFAAS front-half arsenic, "
        "back-half beryllium and selenium, and manganese and silver, for which §13.2 lists no limit.",
    ),
    Interpretation("§13.2.1", "The ICP-MS limit is a tenth of the ICAP limit, and a third for beryllium."),
    Interpretation(
        "§13.2.3",
        "Mercury's limit holds in the 100 ml digest, so a fraction's limit is that times 100 ml over the aliquot. "
        "The default is the less sensitive end of the method's range, and the total adds all five fractions.",
    ),
    Interpretation(
        "§13.3.2",
        "The tenfold margin is applied to the permit limit, at the stack's own O₂, against the total train's "
        "detection limit.",
    ),
]

laboratory = Laboratory()
CONSTANTS = Grid(standard.title, *(field for field in standard.fields if not field.retired))
POINTS = Grid(traverse.title, *(field for field in traverse.fields if field is not traverse.nozzle))
NOZZLE = Grid(nozzle.title, nozzle.flux, nozzle.ideal, traverse.nozzle, nozzle.rate)

FORM = Form(
    INFO,
    [
        Sheet("job", "Job", laboratory, Site("site", "Source"), scope, CONSTANTS, role="details"),
        Sheet("traverse", "Traverse points", duct, POINTS, points, ports),
        Sheet("sample", "Sample and nozzle", sample, improvement, stack, NOZZLE),
        Sheet("detection", "Detection limits", Grid(planned.title, choices, planned), mercury, fractions),
        Sheet(
            "permit",
            "Permit limits",
            basis,
            Grid(needed.title, limits.limit, needed),
            Plot("Gas needed for each limit", "dscm", bars=[needed.gas], levels=[sample.gas]),
            Grid(governing.title, limits.limited, governing, workings=True),
        ),
        Sheet("summary", "Summary", requirement, schedule, role="summary"),
        Sheet(
            "techniques",
            "Limits by technique",
            *techniques.values(),
            role="reference",
            note="At the planned volumes. With 1.25 dscm, 300 ml and 150 ml, this is Table 29-1.",
        ),
    ],
    headline=[requirement.gas, requirement.minutes, nozzle.ideal],
    results=[
        KeyResult(None, field)
        for field in (
            sample.gas,
            schedule.minutes,
            requirement.gas,
            requirement.minutes,
            requirement_metal,
            traverse.points,
            nozzle.ideal,
            traverse.nozzle,
        )
    ],
    interpretations=INTERPRETATIONS,
    workflow=Workflow(
        pages={
            "Job": ["job"],
            "Traverse and nozzle": ["traverse", "sample"],
            "Detection and permit limits": ["detection", "permit"],
            "Results": ["summary"],
        },
        questions=[choices.wanted, scope.with_site],
        setup=[laboratory.name, laboratory.address, choices, mercury, sample],
    ),
    former_defaults={"mercury_fractions.expected": {"2B": 300, "3A": 100, "3B": 400, "3C": 500}},
)
