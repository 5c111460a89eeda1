"""Who tested, and whether a run counts."""

from core.declare import PAPERWORK, Check, Choice, Date, OnEveryPage, RunCounts, Table, Text, WhyLeftOut, entered, known

_CAUSES = {
    "aborted": "The run was not finished",
    "sample": "A sample was lost or spoiled",
    "equipment": "The test equipment failed",
    "conditions": "The test conditions were lost, for a cause outside the source",
    "other": "Another cause beyond the tester's and the operator's control",
}


class Laboratory(Table):
    def __init__(self) -> None:
        super().__init__("lab", "Laboratory")
        self.name = OnEveryPage("Laboratory")
        self.address = Text("Laboratory's address", optional=True)
        self.project = OnEveryPage("Project or report number", optional=True)
        self.client = Text("Client", optional=True)
        self.analyst = Text("Analyst", optional=True)
        self.remarks = Text("Remarks", long=True, optional=True)


class RunStatus(Table):
    """`cite` is the clause under which a run that is left out must still be reported."""

    def __init__(self, cite: str, *, needs_date: bool = False) -> None:
        super().__init__("run", "Run", per_run=True)
        self.cite = cite
        self.date = Date("Date of the run", optional=not needs_date)
        self.included = RunCounts(
            "Counts in the results", default=True, note="A run that is left out is still reported."
        )
        self.reason = WhyLeftOut("Why it is left out", long=True, applies=~self.included)
        self.cause = Choice(
            "Cause",
            _CAUSES,
            optional=True,
            applies=~self.included,
            note="For a run that is void although no check says so. Describe it under “Why it is left out”.",
        )
        self.has_reason = entered(self.reason)
        self.has_cause = self.has_reason & known(self.cause)
        self.explained = Check(
            "A run that is left out has its reason",
            self.has_reason,
            weight=PAPERWORK,
            says="The run is left out, and no reason is given",
            applies=~self.included,
            cite=cite,
            consequence="State why the run does not count.",
        )
        self.remarks = Text("Remarks on the run", long=True, optional=True)
