"""Small simulated files in the shapes that loggers and instruments write, and short ways to read and import them."""

import io
from datetime import datetime
from pathlib import Path

import openpyxl

import forms
from core.importing.description import notices_of
from core.importing.grids.destinations import destinations
from core.importing.grids.linking import TableMapping
from core.importing.grids.planning import TableImport
from core.importing.options import ReadOptions
from core.importing.reading import read_data_file
from core.importing.samples.mapping import LabMapping
from core.importing.samples.planning import LabImport
from core.inputs.state import JobState, Run
from core.jobs.address import find_field, find_run
from core.jobs.job import Job

SHAPES_FOLDER = Path(__file__).parent / "shapes"


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


LOG = """\
Time,Scale (kg),Tunnel temp (°C),DGM A (L),Remark
23:58:00,6.25,40.5,100.0,lit
23:59:00,6.10,41.5,104.5,
00:00:00,5.85,43.0,109.0,"door, shut"
00:01:00,5.70,44.5,113.5,
"""

CAMPBELL = """\
"TOA5","Stand2","CR1000","1234","CR1000.Std.32","CPU:stove.cr1","4321","Minute"
"TIMESTAMP","RECORD","Flue_Avg","Scale"
"TS","RN","Deg C","kg"
"","","Avg","Smp"
"2026-03-14 09:30:00",7998,210.5,6.25
"2026-03-14 09:31:00",7999,"NAN",6.1
"2026-03-14 09:32:00",8000,-7999,7999
"2026-03-14 09:33:00",8001,214.25,5.7
"""

LABVIEW = """\
LabVIEW Measurement\t
Writer_Version\t2
Separator\tTab
Decimal_Separator\t,
X_Columns\tNo
***End_of_Header***\t
\t
Channels\t2\t\t
Samples\t3\t3\t
Y_Unit_Label\t°C\tkg\t
X_Dimension\tTime\tTime\t
X0\t1,0000E+1\t1,0000E+1\t
Delta_X\t2,500E+0\t2,500E+0\t
***End_of_Header***\t\t\t
X_Value\tFlue\tBalança\tComment
\t210,500\t6,250
\t211,250\t6,125
\t212,000\t6,000
"""

LEMS = """\
# Timestamp: 20260314092955
#version: 1
#headers:
#A:,nan,0.0692,1.0681,1.0
#B:,nan,-8573.9,0.0,0.0
#units:,s,ppm,degC,degC
time,seconds,CO,FLUEtemp,TC2
20260314 09:30:00,6,-3.18,19.06,nan
20260314 09:30:01,7,12.5,19.5,nan
20260314 09:30:02,8,nan,20.25,nan
"""

VISTA = """\
Solution Label,Type,Element,Flags,Soln Conc,Units,Corr Con,Units,Int,Date,Time,DF,NumReps,Replicates,,
Run 1 FH,Samp,Pb 220.353,,0.25,mg/L,2500,ug/L,410.5,03/04/2026,14:11:28,10,2,409.5,,411.5
Run 1 FH,Samp,Cd 214.439,u,0.002,mg/L,20,ug/L,9.5,03/04/2026,14:11:28,10,2,9.25,,9.75
"""

DELIVERABLE = """\
Certificate of analysis
Project,Boiler 2

Lab ID,Client ID,Analyte,Result,Qual,MDL,RL,Units
L-1,Run 1 FH,Lead,12.5,,0.2,1,µg/L
,,Arsenic,<0.5,,0.5,2,µg/L
,,Cadmium,0.35,J,0.1,1,µg/L
L-2,Run 2 BH,Lead,ND,,0.2,1,µg/L
,,Arsenic,0.1,U,0.5,2,µg/L
,,Cadmium,<RL,,0.1,1,µg/L

U: not detected. J: estimated.
"""

_AT = datetime(2026, 3, 14, 9, 30)
MASSHUNTER = workbook(
    Sheet1=[
        ["Sample", None, None, None, None, "78  Se  [ He ] ", None, "82  Se  [ He ] ", None, "208  Pb  [ He ] ", None,
         "115  In ( ISTD )  [ He ] "],
        ["Rjct", "Acq. Date-Time", "Type", "Sample Name", "Total Dil.", *["Conc. [ ppb ]", "Conc. RSD"] * 3, "CPS"],
        [False, _AT, "Sample", "Run 1 FH", 10, 52.5, 1.5, 61.5, 2.5, 1250, 0.5, 90000],
        [False, _AT, "Sample", "Run 1 BH", 1, "<0.000", "N/A", 0.75, 9.5, 3.125, 1.5, 91000],
        [True, _AT, "Sample", "Run 2 FH", 1, 7.5, 1.5, 7.5, 1.5, 7.5, 1.5, 20000],
        [False, _AT, "CCV", "CCV 50 ppb", 1, 49.5, 1.5, 50.5, 1.5, 51.5, 1.5, 90500],
    ]
)  # fmt: skip

SYNGISTIX = workbook(
    Raw_Intensities=[
        ["Sample Id", "Acquisition Time", "Ag 107\n(cps)", "Pb 208\n(cps)"],
        ["Run 1 FH", "13/03/26 11:47:11 AM", 52000, 81000],
    ],
    Concentrations=[
        ["Sample Id", "Acquisition Time", "Ag 107\n(mg/L)", "Pb 208\n(mg/L)"],
        ["Run 1 FH", "13/03/26 11:47:11 AM", 0.125, 0.5],
        ["Run 2 FH", "13/03/26 11:50:11 AM", 0.25, "S"],
        ["Sample Id", "Acquisition Time", "Cd 111\n(ug/L)", "Ag 107\n(mg/L)"],
        ["Run 3 FH", "13/03/26 01:50:11 PM", 7.5, 0.375],
    ],
)

SHAPES = {
    "log": LOG.encode(),
    "campbell": CAMPBELL.encode(),
    "labview": LABVIEW.encode("latin-1"),
    "lems": LEMS.encode(),
    "vista": VISTA.encode(),
    "deliverable": DELIVERABLE.encode(),
    "masshunter": MASSHUNTER,
    "syngistix": SYNGISTIX,
}


def write(folder, content, name="data.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def read(folder, content, name="data.csv", **options):
    return read_data_file(write(folder, content, name), ReadOptions(**options))


def values(data):
    return {c.name: [c.value(index) for index in range(len(data.table))] for c in data.table.columns}


def warnings(notices):
    return "\n".join(notice.text for notice in notices if notice.warning)


def said(data):
    return "\n".join(notice.text for notice in notices_of(data))


def new_job(key, runs=1):
    return Job(forms.find_form(key), JobState(tuple(Run(f"run{n}", f"Run {n}") for n in range(1, runs + 1))))


def column(job, key, run=1):
    field = find_field(job, key)
    return job.state.column(field, find_run(job, run) if field.per_run else None)


def plan_log(job, data, *joins, **mapping):
    return TableImport(job, data, destinations(job.form)[0], job.runs[0].id, TableMapping(**mapping), joins).plan


def plan_results(job, data, **mapping):
    return LabImport(job, data, data.lab, job.form.lab_results, LabMapping(**mapping)).plan
