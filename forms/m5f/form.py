from core.declare import Form, Grid, Interpretation, KeyResult, Sheet, Table, Text, Workflow
from forms.m5f import INFO
from forms.m5f.reagents import blank, blank_analysis, blank_source, titrant
from forms.m5f.results import analysis, average, result, runs, sample, status
from forms.shared.details import Laboratory


class Site(Table):
    name = Text("Source tested", optional=True)


INTERPRETATIONS = [
    Interpretation(
        "Eq. 5F-5",
        "The printed brackets are misplaced. The residue is the dried beaker less the beaker, m_e − m_b, and "
        "V_f/V_d scales it to the whole extract.",
    ),
    Interpretation(
        "§16.1.5.1",
        "The printed symbols are mixed up. V_f is the 500 ml extract, V_i the 20 ml put on the column, V_t the "
        "titrant and m_f the tare of the sample filter.",
    ),
    Interpretation(
        "§16.1.3.4",
        "The 1 % for replicate titrations is taken of their mean. Duplicate portions agree if their m_s differ by "
        "at most 5 % of their mean, and that mean goes into Eq. 5F-7.",
    ),
    Interpretation(
        "§16.1.3.5",
        "A blank above 5 mg is flagged and none of it is subtracted. A negative blank corrects nothing.",
    ),
]

NONSULFATE = "Nonsulfate PM"
laboratory = Laboratory()

FORM = Form(
    INFO,
    [
        Sheet("job", "Job", laboratory, Site("site", "Source"), role="details"),
        Sheet("titrant", "Titrant", titrant),
        Sheet("blank", "Water blank", blank_source, *blank_analysis.blocks, blank),
        Sheet("analysis", "Analysis", status, sample, *analysis.blocks, result),
        Sheet("summary", "Summary", Grid("Runs", runs, across=True, workings=True), average, role="summary"),
    ],
    headline=[average.mass, average.concentration],
    results=[
        *map(KeyResult, (analysis.solids.insoluble, analysis.solids.dissolved, analysis.sulfate.mass)),
        KeyResult(None, blank.subtracted),
        KeyResult(result.mass, average.mass, analyte=NONSULFATE),
        KeyResult(result.concentration, average.concentration, analyte=NONSULFATE),
    ],
    interpretations=INTERPRETATIONS,
    workflow=Workflow(
        pages={
            "Job": ["job"],
            "Titrant and blank": ["titrant", "blank"],
            "Analysis": ["analysis"],
            "Results": ["summary"],
        },
        questions=[titrant.source, blank_source.source],
        setup=[laboratory.name, laboratory.address, analysis.volumes, blank_analysis.volumes],
    ),
)
