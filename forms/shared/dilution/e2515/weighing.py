"""ASTM E2515's weighings: each filter pair, gasket pair and probe, to constant weight before and after a run."""

from collections.abc import Mapping
from math import sqrt

from core.declare import (
    Date,
    Expr,
    Field,
    FixedRows,
    Formula,
    Grid,
    Input,
    Sheet,
    Table,
    Term,
    Text,
    Tolerance,
    between,
    by_row,
    convert,
    entered,
    first_of,
    greater,
    quantity,
)
from forms.shared.dilution.texts import E2515
from forms.shared.validity import requirement

COMPONENTS = ("filters", "gaskets", "probe")
_HOURS = quantity(24, "hr/day")
_USUAL_WEIGHTS = {"filters": (20, 60_000), "gaskets": (50, 60_000), "probe": (2000, 500_000)}  # mg
_ORDINALS = ("First", "Second", "Third", "Fourth")

# The appendix gives 0.27 mg for a catch of six weighings, which includes what may be lost in recovery.
_WEIGHING = Tolerance(round(0.27 / sqrt(6), 3), cite=E2515.section("X1.3.3.3"), independent=True)


class _Weighings(Table):
    def __init__(self, key: str, title: str, rows: FixedRows, applies: Term, cite: str) -> None:
        note = "The last weighing that is entered counts. Weigh a third and a fourth time only if need be."
        super().__init__(key, title, rows, per_run=True, applies=applies, note=note)
        since = self.add("since", Date("Into the desiccator", time=True))
        usual = {row: _USUAL_WEIGHTS[row.rpartition("_")[2]] for row in rows.keys}
        weights: list[Field] = []
        times: list[Field] = []
        for number, ordinal in enumerate(_ORDINALS, 1):
            spare = number > 2
            weight = Input(
                f"w_{number}", f"{ordinal} weighing", "mg", heading=ordinal, at_least=0, decimals=1,
                plausible=usual, tolerance=_WEIGHING, optional=spare,
            )  # fmt: skip
            weights.append(self.add(f"weight_{number}", weight))
            time = Date(f"Time of the {ordinal.lower()} weighing", time=True, heading="Weighed at", optional=spare)
            times.append(self.add(f"time_{number}", time))

        def last_step(columns: list[Field]) -> Expr:
            later = [(entered(weights[n]), columns[n] - columns[n - 1]) for n in (3, 2)]
            return first_of(*later, otherwise=columns[1] - columns[0])

        self.result = result = Table(f"{key}_result", "Constant weight", rows, per_run=True, applies=applies)
        last = first_of(*((entered(weight), weight) for weight in weights[:0:-1]), otherwise=weights[0])
        self.weight = result.add(
            "weight", Formula(f"w_{key}", f"{key.title()} weight", "mg", last, decimals=1, cite=cite)
        )
        dried = result.add(
            "dried",
            Formula("", "Desiccated for", "hr", _HOURS * (times[0] - since), decimals=1, cite=cite, working=True),
        )
        result.add("dry", requirement("Desiccated for at least 24 hours", dried >= 24, cite, heading="At least 24 hr"))
        pause = result.add(
            "pause",
            Formula(
                "", "Time between the last two weighings", "hr", _HOURS * last_step(times), decimals=1,
                heading="Apart", cite=cite, working=True,
            ),
        )  # fmt: skip
        result.add(
            "rested",
            requirement("The last two weighings are at least 6 hours apart", pause >= 6, cite, heading="At least 6 hr"),
        )
        self.change = result.add(
            "change",
            Formula(
                "Δw", "Change between the last two weighings", "mg", abs(last_step(weights)), decimals=1,
                heading="Change", cite=cite, working=True,
            ),
        )  # fmt: skip


class _Desiccator(Table):
    def __init__(self, key: str, applies: Term, cite: str) -> None:
        super().__init__(f"{key}_room", "Desiccator and weighing room", per_run=True, applies=applies)
        self.temperature = Input(
            "", "Temperature in the desiccator", "°F", plausible=(40, 110), note="The reading farthest from 68 °F."
        )
        self.tempered = requirement(
            "The desiccator was at 68 ± 10 °F",
            between(self.temperature, convert(14.4, "°C", "°F"), convert(25.6, "°C", "°F")),
            cite,
            allowed="58 to 78 °F (14.4 to 25.6 °C)",
        )
        self.exposure = Input("", "Longest time in the open during a weighing", "min", at_least=0, plausible=(0, 15))
        self.humidity = Input(
            "", "Relative humidity of the room", "%", at_least=0, at_most=100, plausible=(2, 100), optional=True
        )


class Weighing:
    """`sets` gives each filter set's name and where it is used; its rows are "<set>_filters" and so on."""

    def __init__(self, sets: Mapping[str, tuple[str, Term]], applies: Term) -> None:
        labels, used = {}, {}
        for key, (name, where) in sets.items():
            for component in COMPONENTS:
                labels[f"{key}_{component}"] = f"{name}: {component.removesuffix('s' * (key == 'room'))}"
                used[f"{key}_{component}"] = where
        rows, in_use = FixedRows("Component", labels), by_row(used)

        cite = E2515.section("9.4.4")
        names = Table("tare_names", "Identification", rows, per_run=True, applies=in_use)
        names.add("name", Text("Marked", optional=True))
        self.tare = tare = _Weighings("tare", "Tare weighings", rows, in_use, cite)
        tare.result.add(
            "constant",
            requirement("The tare weight is constant to 0.2 mg", tare.change <= 0.2, cite, heading="Constant"),
        )
        before = _Desiccator("tare", applies, cite)
        before.add("brief", requirement("Each part was in the open for less than 2 minutes", before.exposure < 2, cite))
        self.tare_sheet = Sheet(
            "tare", "Tare weights", Grid(tare.title, names, tare, tare.result, note=tare.note), before
        )

        cite = E2515.section("10.2")
        self.final = final = _Weighings("final", "Final weighings", rows, in_use, cite)
        self.catch = final.result.add(
            "catch", Formula("m", "Catch", "mg", final.weight - tare.weight, decimals=1, cite=cite)
        )
        final.result.add(
            "constant",
            requirement(
                "The final weight is constant to 0.2 mg or 1 % of the catch",
                final.change <= greater(0.2, 0.01 * self.catch),
                cite,
                heading="Constant",
            ),
        )
        after = _Desiccator("final", applies, cite)
        after.add("brief", requirement("Each part was in the open for at most 2 minutes", after.exposure <= 2, cite))
        self.final_sheet = Sheet(
            "final", "Final weights", Grid(final.title, final, final.result, note=final.note), after
        )

    def of(self, key: str, component: str) -> Expr:
        return self.catch.row(f"{key}_{component}")
