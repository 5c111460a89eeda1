"""What both forms' reports hold besides the results: their text, their constants and their interpretations."""

from collections.abc import Sequence

from core.declare import Place, Sheet
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.interpretations import shared_interpretations
from forms.shared.hydronic.rating.label import Label
from forms.shared.hydronic.rating.series import Series
from forms.shared.hydronic.run.record import RunRecord
from forms.shared.report_items import Certification, HydronicReport, StoragePlaces


class Paperwork:
    """`fuel` is where a charge is described. `storage` is for the method with partial thermal storage."""

    def __init__(
        self,
        bench: Bench,
        run: RunRecord,
        series: Series,
        label: Label,
        *,
        fuel: Sequence[Place],
        storage: StoragePlaces | None = None,
    ) -> None:
        report = HydronicReport(bench.text, partial_storage=storage is not None)
        certification = Certification(hydronic=True)
        self.sheets = [
            certification.sheet,
            report.sheet,
            Sheet("constants", "Categories and constants", bench.categories, bench.constants, role="reference"),
            run.stack_loss.reference_sheet,
        ]
        self.interpretations = [
            *shared_interpretations(bench.text),
            *run.particulate.interpretations,
            *run.stack_loss.interpretations,
        ]
        tables: dict[str, Place] = {key.upper(): table for key, table in series.tables.items() if key != "more"}
        self.items = [
            *report.items(
                bench.lab,
                bench.status,
                firebox=[bench.firebox],
                fuel=fuel,
                duration=[run.heat.hours],
                results=[tables["1B"], series.averages],
                tables={**tables, label.number: label, "2": series.weighting},
                storage=storage,
            ),
            *certification.items(
                bench.status,
                categories=[tables["1A"]],
                summary=[tables["1A"], tables["1B"], series.averages],
                carbon_monoxide=[run.co, run.stack_loss.co],
                first_hour=[run.particulate.first_hour_rate],
            ),
        ]
