"""Who tested, and whether a run counts."""

from core.declare import Check, Date, OnEveryPage, RunCounts, Table, Text, WhyLeftOut, entered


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
        self.date = Date("Date of the run", optional=not needs_date)
        self.included = RunCounts(
            "Counts in the results", default=True, note="A run that is left out is still reported."
        )
        self.reason = WhyLeftOut("Why it is left out", long=True, applies=~self.included)
        self.explained = Check(
            "A run that is left out has its reason",
            entered(self.reason),
            applies=~self.included,
            cite=cite,
            consequence="State why the run does not count.",
        )
        self.remarks = Text("Remarks on the run", long=True, optional=True)
