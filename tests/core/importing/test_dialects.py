"""Tables that are written in random dialects read back as they were, and random damage is met with a message."""

import csv
import faulthandler
import io
import os
import random
import zipfile
from datetime import datetime, timedelta

import pytest

from core.errors import FluebookError
from core.importing.description import document, summary_lines
from tests.core.importing.files import SHAPES, new_job, plan_log, plan_results, read, workbook

ROUNDS = int(os.environ.get("FLUEBOOK_RANDOM_ROUNDS", "1"))
CHANNELS = {"Scale": "kg", "Flue": "°C", "Tunnel dp": "Pa", "Meter A": "m³", "Room": "°F", "Probe 2": "K"}
STAMPS = (
    "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%d/%m/%Y %H:%M:%S", "%d.%m.%Y %H:%M:%S",
    "%d-%b-%Y %H:%M:%S", "%Y%m%d %H:%M:%S", "%H:%M:%S", "%I:%M:%S %p",
)  # fmt: skip


def random_file(chance):
    """Its bytes, the columns' units, their values, and the seconds between rows."""
    pick = chance.choice
    names = chance.sample(list(CHANNELS), chance.randint(2, 5))
    count, step, places = chance.randint(3, 25), pick((1, 10, 60, 600)), pick((1, 2, 4))
    columns = [[round(chance.uniform(-50, 5000), places) for _ in range(count)] for _ in names]
    columns[-1][chance.randrange(count)] = None
    start = datetime(2026, chance.randint(1, 12), chance.randint(13, 27), pick((0, 9, 12, 23)), 59)
    separator, decimal, grouped = pick(",;\t|"), pick(".,"), chance.random() < 0.2
    is_book, stamp, gap = chance.random() < 0.1, pick(STAMPS), pick(("", "NaN", "-9999", "#N/A"))

    def spelt(number):
        if number is None or is_book:
            return gap if number is None else number
        text = f"{number:{',' * grouped}.{places}f}"
        return text if decimal == "." else text.translate(str.maketrans(".,", ",."))

    case, units = pick((str, str.upper, str.lower)), [CHANNELS[name] for name in names]
    heading = pick(
        [[[case("Time"), *(form.format(case(n), CHANNELS[n]) for n in names)]] for form in ("{} ({})", "{} [{}]")]
        + [[[case("Time"), *map(case, names)], ["", *units]], [["", *units], [case("Time"), *map(case, names)]]]
    )
    rows = []
    for index, numbers in enumerate(zip(*columns, strict=True)):
        rows += [[]] * (chance.random() < 0.05)
        rows.append([(start + timedelta(seconds=index * step)).strftime(stamp), *map(spelt, numbers)])
    above = chance.sample([["Stove test 7"], ["# logger 2.1"], ["Operator", "A"], []], chance.randint(0, 4))
    below = pick(([], [[], ["End of data"]], [["Average", *[spelt(1.5)] * len(names)]]))
    rows = [*above, *heading, *rows, *below]
    if is_book:
        return workbook(Log=rows), units, columns, step
    text = io.StringIO()
    quoting = pick((csv.QUOTE_MINIMAL, csv.QUOTE_ALL))
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=pick(("\n", "\r\n", "\r"))).writerows(rows)
    return text.getvalue().encode(pick(("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"))), units, columns, step


def test_random_dialects_read_back(tmp_path):
    for seed in range(200 * ROUNDS):
        content, units, columns, step = random_file(random.Random(seed))
        found = document(read(tmp_path, content))
        assert [each["values"] for each in found["columns"][1:]] == columns, seed
        assert [each["unit"] for each in found["columns"][1:]] == units, seed
        assert found["elapsed_seconds"] == [index * step for index in range(len(columns[0]))], seed


def damaged(content, chance):
    for _ in range(chance.randint(1, 4)):
        at, size = chance.randrange(len(content) + 1), chance.choice((1, 1, 3, 12, 80))
        debris = chance.choice(
            (b"", b"", chance.randbytes(size), content[at : at + size] * 2, b'"', b"\n", b",", b"\t", b"\0", b"0",
             b"1e999", b"<", b"-", b":", b"9" * 30)
        )  # fmt: skip
        content = content[:at] + debris + content[at + size * chance.randint(0, 1) :]
    return content[: chance.randrange(len(content) + 1)] if chance.random() < 0.15 else content


def damaged_inside(content, chance):
    """A sound package whose sheets are not: damage to the package itself seldom gets past its checksums."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(stream, "w") as new:
        hit = chance.choice([name for name in old.namelist() if "sheet" in name or "Strings" in name])
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), chance) if name == hit else old.read(name))
    return stream.getvalue()


@pytest.mark.parametrize("shape", SHAPES)
def test_random_damage_gives_a_table_or_a_message(tmp_path, shape):
    heater, metals, whole = new_job("e2515"), new_job("m29", 3), SHAPES[shape]
    is_book, readable = whole.startswith(b"PK"), 0
    # A hang ends the run and shows where it was.
    faulthandler.dump_traceback_later(300 * ROUNDS, exit=True, file=2)
    try:
        for seed in range(100 * ROUNDS):
            chance = random.Random(seed)
            try:
                data = read(tmp_path, (damaged_inside if is_book and seed % 4 else damaged)(whole, chance))
            except FluebookError as error:
                assert "data.csv: " in str(error), seed
                continue
            readable += 1
            assert document(data)["sha256"] in "\n".join(summary_lines(data))
            job = (metals if data.lab else heater).copy()
            plan = plan_results(job, data) if data.lab else plan_log(job, data, every=chance.choice((None, 120)))
            if plan.is_ready:
                plan.apply(job)
    finally:
        faulthandler.cancel_dump_traceback_later()
    assert readable
