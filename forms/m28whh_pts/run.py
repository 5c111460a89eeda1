"""One run of Method 28WHH-PTS, from its fuel to its results."""

from core.declare import VOIDS, Check, Grid, Plot, Sheet, when
from forms.m28whh_pts.burned import Boiler, BoilerReadings, ColdEnd, FuelBurned
from forms.m28whh_pts.fuel import CordCharge, CordPieces, Drying, Samples, Slices
from forms.m28whh_pts.heat import CharCorrectedInput, DrawDown, DrawDownOption, StorageTemperatures, StoredHeatOutput
from forms.m28whh_pts.method import PTS
from forms.m28whh_pts.phases import PHASES, Boundaries, PhaseRows, Phases
from forms.m28whh_pts.plots import CO_PLOT, RELEASE_PLOT, CoAverages, EnergyRelease
from forms.m28whh_pts.storage import MinimumStorage, Start, Storage, Tank
from forms.shared.dilution.particulate import Phase
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.readings.firing import Pretest
from forms.shared.hydronic.readings.periods import AveragingPeriods
from forms.shared.hydronic.run.burning import Adjustment, Combustion, Ending, Progress
from forms.shared.hydronic.run.load import Load
from forms.shared.hydronic.run.record import RunRecord
from forms.shared.method28.burn_end import SHOWS_AS_ZERO

bench = Bench(PTS, "red or white oak cord wood, not lumber")
log, clock, conditions = bench.log, bench.clock, bench.conditions

minimum_storage = MinimumStorage()
tank = Tank(minimum_storage)
boiler = Boiler(bench.appliance.water)
draw_down_option = DrawDownOption()

start = Start(conditions.category.is_("I", "II"))
storage = Storage(tank, start)
pieces = CordPieces(bench.firebox, start.cold)
slices = Slices()
charge = CordCharge(bench.firebox, pieces, slices, start.cold)

boiler_water = BoilerReadings(log)
burned = FuelBurned(log, boiler, boiler_water, charge.weight)
cold_end = ColdEnd(start)
progress = Progress(
    PTS,
    log,
    clock,
    charge.weight,
    burned.remaining,
    least=when(start.cold, 0.01 * charge.weight, SHOWS_AS_ZERO),
    # §12.5.3 (c): the slow burn that ends such a run is not stopped combustion.
    watched=when(cold_end.slowed, burned.remaining > 0.1 * charge.weight, True),
)
combustion = Combustion(PTS, log, progress, charge.weight)
adjustment = Adjustment(PTS, log, clock, charge.weight, burned.remaining)
ending = Ending(PTS, log, progress, to_zero=~start.cold)
cold_end.judge(log, clock, charge.weight, burned.remaining, ending)
phase_rows = PhaseRows(log, burned, charge.weight)
boundaries = Boundaries(log, clock, phase_rows, burned, charge.weight)

fuel = CharCorrectedInput(bench, charge, start.cold, ending.left)
heat = StoredHeatOutput(bench, boiler_water, tank, start, storage)
load = Load(bench, heat.drawn / heat.hours, PTS.section("4.3.4"))
temperatures = StorageTemperatures(log, bench.water, boiler_water, start, heat.initial)
draw_down = DrawDown(draw_down_option, start, heat, load.actual)
record = RunRecord(
    bench, charge, fuel, heat, load, temperatures, combustion, ending,
    burned_out=[cold_end.burned_out, cold_end.mostly_burned],
    heat_input=fuel.corrected, later=[draw_down.hours],
    phases=[Phase(key, PHASES.labels[key], period) for key, period in boundaries.periods.items()],
)  # fmt: skip
particulate, stack_loss, co_rates = record.particulate, record.stack_loss, record.co_rates
record.efficiency.add(
    "credible",
    Check(
        "Delivered efficiency is at most 2 points above stack-loss efficiency", record.efficiency.excess <= 2,
        weight=VOIDS, shows=record.efficiency.both, cite=PTS.on("efficiency comparison"),
        says="The delivered efficiency, {delivered}, is more than 2 points above the stack-loss efficiency, {stack}",
        consequence="Find the error of measurement, or repeat the run.",
    ),
)  # fmt: skip
phases = Phases(log, boundaries, burned, charge, particulate.phase_mass, co_rates.so_far, conditions.tunnel_co)

ones = AveragingPeriods("ones", log, clock, 1, CO_PLOT, applies=conditions.tunnel_co)
co_averages = CoAverages(log, ones, co_rates, conditions.tunnel_co)
release = EnergyRelease(bench, burned, charge.moisture, stack_loss)
co_plot = Plot(
    "CO emission rate, 1-minute averages",
    "CO (g/min)",
    x=log.elapsed,
    lines=[co_averages.rate],
    marks=boundaries.marks,
    cite=CO_PLOT,
)
release_plot = Plot(
    "Energy release rate, 10-minute averages",
    "Energy release (Btu/hr)",
    x=log.elapsed,
    lines=[release.rate],
    marks=boundaries.marks,
    cite=RELEASE_PLOT,
)

_char = (fuel.char, fuel.char_fits)
sheets = [
    record.setup_sheet(start),
    Sheet("fuel", "Fuel", pieces, charge, Samples(charge.piece), slices, Drying()),
    *particulate.before_run,
    Sheet("pretest", "Pretest burn", Pretest(PTS, charge.weight, applies=~start.cold)),
    Sheet("storage", "Storage tank", storage),
    record.log_sheet(boiler_water),
    log.timing_sheet(clock),
    Sheet("burned", "Fuel burned by row", Grid("Fuel burned and phases", burned, progress, phase_rows)),
    Sheet(
        "operation",
        "Operation",
        bench.operation,
        combustion,
        adjustment,
        ending,
        ending.burn_end,
        cold_end,
        Grid("Char", *_char),
        boundaries,
        bench.flow_check,
    ),
    Sheet("heat_rows", "Heat and CO by row", Grid("Heat and CO in each interval", bench.drawn, co_rates)),
    Sheet(
        "heat",
        "Heat",
        Grid(fuel.title, *(f for f in fuel.fields if f not in _char)),
        heat,
        load,
        draw_down,
        record.steadiness,
        temperatures,
    ),
    *particulate.after_run,
    *stack_loss.sheets,
    record.results_sheet(phases),
    Sheet(
        "averages",
        "Averages by row",
        Grid("10-minute and 1-minute averages", bench.tens, bench.load_averages, release, ones, co_averages),
    ),
    Sheet("plots", "Plots", co_plot, release_plot, *record.plots([boiler_water.t5, boiler_water.t6], boundaries.marks)),
]
