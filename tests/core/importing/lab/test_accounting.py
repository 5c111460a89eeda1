"""No number of a generated file is both unused and unmentioned."""

import csv
import io
import random
from itertools import count

from core.importing.description import document, summary_lines
from core.importing.notation.spellings import letters
from core.importing.samples.mapping import LabMapping
from core.importing.samples.planning import LabImport
from tests.core.importing.files import new_job, read

ANALYTES = ("208 Pb [He]", "206 [Pb] [He]", "111Cd (KED)", "As 188.979 Axial", "Zinc", "115 In (ISTD)", "Chromium VI")
SAMPLES = ("Run 1 FH", "Run 1 BH", "Run 2 FH", "Run 1 FH", "Rinse", "CCV 1", "Run 7 BH", "MDL", "RL", "Average")
BESIDE = ("Result", "Conc", "MDL", "RL", "Duplicate", "RSD", "Rep 1", "Recovery", "CPS", "True value", "Result 2", "")


def generated(chance):
    """Rows in which every number is another, and has five decimals."""
    numbers = (f"{n * 0.37 + 0.00011:.5f}" for n in count(1))
    analytes = ["Ni 231.604", *chance.sample(ANALYTES, chance.randint(1, 4))]
    samples = ["Run 3 BH", *chance.sample(SAMPLES, chance.randint(1, 5))]
    beside = chance.sample(BESIDE, chance.randint(0, 4))

    def filled(names, width):
        return [*names, *(next(numbers) + chance.choice(("", "", "", " J", " !")) for _ in range(width))]

    layout = chance.choice(("long", "wide", "stacked", "turned"))
    if layout == "long":
        rows = [["Sample", "Analyte", "Units", "Result", *beside]]
        rows += [filled([sample, analyte, "ug/L"], 1 + len(beside)) for sample in samples for analyte in analytes]
    elif layout == "turned":
        rows = [["Element", "Units", *samples]] + [filled([analyte, "ppb"], len(samples)) for analyte in analytes]
    else:
        pairs = [(analyte, what) for analyte in analytes for what in ("Conc", *beside)]
        rows = [["Sample", *(f"{analyte} {what} (ug/L)" for analyte, what in pairs)]]
        if layout == "stacked":
            rows = [["", *(analyte for analyte, _ in pairs)], ["Sample", *(f"{what} [ppb]" for _, what in pairs)]]
        rows += [filled([sample], len(pairs)) for sample in samples]
    return (
        [["Batch", next(numbers)], []] * chance.randint(0, 1)
        + rows
        + [[], ["Slope", next(numbers)]] * chance.randint(0, 1)
    )


def test_every_number_is_used_or_mentioned(tmp_path):
    job, with_results = new_job("m29", 3), 0
    for seed in range(100):
        rows, text = generated(random.Random(seed)), io.StringIO()
        csv.writer(text).writerows(rows)
        data = read(tmp_path, text.getvalue())
        found, printed = document(data), "\n".join(summary_lines(data))
        with_results += "results" in found
        taken = {value for each in found.get("results", ()) for value in each.values() if isinstance(value, float)}
        taken |= {value for each in found.get("columns", ()) for value in each["values"]}
        unused = {use["column"] for use in found["column_uses"] if not use["used"] and use["name"][:60] in printed}
        left_out = {row for notice in found["notices"] for row in notice["rows"]}
        for row, cells in enumerate(rows, 1):
            for position, cell in enumerate(cells):
                if "." in cell and len(digits := cell.split()[0]) > 6 and digits[0].isdigit():
                    assert float(digits) in taken or row in left_out or letters(position) in unused, (seed, cell)
        if data.lab:
            mapping = LabMapping(lines={"Pb": "208"}, repeats="first")
            planned = LabImport(job, data, data.lab, job.form.lab_results, mapping)
            assert all(result in planned.outcomes or result in planned.reasons for result in data.lab.results), seed
    assert with_results > 90
