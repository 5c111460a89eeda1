"""A run's results, which the series takes up, and the sheets and plots that both methods give them."""

from collections.abc import Sequence

from core.declare import Check, Field, Formula, Plot, Sheet, Table, convert
from forms.shared.dilution.particulate import Particulate, Phase
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.run.burning import Combustion, Ending
from forms.shared.hydronic.run.fuel import Charge
from forms.shared.hydronic.run.heat import HeatInput, HeatOutput, Temperatures
from forms.shared.hydronic.run.load import Load, Steadiness
from forms.shared.hydronic.run.results import CarbonMonoxide, CoRates, Efficiency, Emissions
from forms.shared.hydronic.setup.calibration import InDate
from forms.shared.stack_loss import OAK_HYDRONIC, StackLoss


class RunRecord:
    """`burned_out` are any further checks that the run did not end too soon.

    `heat_input` is the one that the efficiency takes. `later` goes to `Emissions`, and `phases` to `Particulate`.
    """

    def __init__(
        self,
        bench: Bench,
        charge: Charge,
        fuel: HeatInput,
        heat: HeatOutput,
        load: Load,
        temperatures: Temperatures,
        combustion: Combustion,
        ending: Ending,
        *,
        heat_input: Formula,
        burned_out: Sequence[Check] = (),
        later: Sequence[Field] = (),
        phases: Sequence[Phase] = (),
    ) -> None:
        text, log, remaining = bench.text, bench.log, ending.remaining
        self._bench, self._remaining = bench, remaining
        self.charge, self.heat_input, self.heat, self.load = charge, heat_input, heat, load
        self.temperatures, self.combustion = temperatures, combustion
        self.burned_out = [ending.consumed, *burned_out]
        self.dates = [bench.status.date, log.started, ending.clock]
        self.steadiness = Steadiness(bench, load)
        self.particulate = Particulate(log, bench.status, convert(fuel.dry, "lb", "kg"), phases=phases, elsewhere=True)
        self.stack_loss = StackLoss(
            log, remaining, charge.moisture, fuel=OAK_HYDRONIC, cite=text.on("stack loss"), elsewhere=True
        )
        self.emissions = Emissions(text, self.particulate, charge, heat, *later)
        self.efficiency = Efficiency(text, fuel, heat_input, heat, self.stack_loss)
        self.co_rates = CoRates(bench, self.particulate.flow)
        self.co = CarbonMonoxide(bench, self.co_rates, self.stack_loss)
        analysed = self.stack_loss.logged | bench.conditions.tunnel_co
        self.in_date = InDate(text, bench.instruments, bench.status.date, bench.water.mean_flow, analysed)

    def setup_sheet(self, *tables: Table) -> Sheet:
        return Sheet("setup", "Set-up", self._bench.status, self._bench.conditions, *tables, self.in_date)

    def log_sheet(self, *tables: Table) -> Sheet:
        bench = self._bench
        return bench.log.sheet(*self.particulate.log_columns, *self.stack_loss.log_columns, bench.water, *tables)

    def results_sheet(self, *tables: Table) -> Sheet:
        return Sheet("results", "Results", self.emissions, self.efficiency, self.co, *tables)

    def plots(self, boiler: Sequence[Field] = (), marks: Sequence[Field] = ()) -> list[Plot]:
        bench, steadiness = self._bench, self.steadiness
        water, time = bench.water, bench.log.elapsed
        band = [steadiness.band_high, bench.conditions.target, steadiness.band_low]
        return [
            Plot(
                "Heat output against its target band", "Load (Btu/hr)", x=time, lines=[bench.load_averages.rate],
                levels=band, cite=bench.text.section("12.5.1.4"),
            ),
            Plot(
                "Water temperatures", "Temperature (°F)", x=time, levels=[self.temperatures.least_return],
                lines=[*boiler, water.t1, water.t2, water.t3, water.t4], cite=bench.text.section("12.5"),
            ),
            Plot("Fuel weight", "Fuel remaining (lb)", x=time, lines=[self._remaining], marks=marks),
        ]  # fmt: skip
