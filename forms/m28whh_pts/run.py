"""One run of Method 28WHH-PTS, from its fuel to its results."""

from core.declare import Check, Grid, Plot, Sheet, convert, when
from forms.m28whh_pts.burned import Boiler, BoilerReadings, ColdEnd, FuelBurned
from forms.m28whh_pts.fuel import CordCharge, CordPieces, Drying, Samples, Slices
from forms.m28whh_pts.heat import CharCorrectedInput, DrawDown, DrawDownOption, StorageTemperatures, StoredHeatOutput
from forms.m28whh_pts.phases import PHASES, Boundaries, PhaseRows, Phases
from forms.m28whh_pts.plots import CO_PLOT, RELEASE_PLOT, CoAverages, EnergyRelease
from forms.m28whh_pts.storage import MinimumStorage, Start, Storage, Tank
from forms.shared.dilution.particulate import Particulate, Phase
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.run.burning import SHOWS_AS_ZERO, Adjustment, Combustion, Ending, Progress
from forms.shared.hydronic.run.firing import Pretest
from forms.shared.hydronic.run.heat import Load, Steadiness
from forms.shared.hydronic.run.periods import AveragingPeriods
from forms.shared.hydronic.run.results import CarbonMonoxide, CoRates, Efficiency, Emissions
from forms.shared.hydronic.run.standing import Review, SheetChecks
from forms.shared.hydronic.texts import PTS
from forms.shared.stack_loss import OAK_HYDRONIC, StackLoss

bench = Bench(PTS)
log, clock, water, conditions = bench.log, bench.clock, bench.water, bench.conditions

minimum_storage = MinimumStorage()
tank = Tank(minimum_storage)
boiler = Boiler()
draw_down_option = DrawDownOption()

start = Start(conditions.category.is_("I", "II"))
storage = Storage(tank, start)
pieces = CordPieces(bench.firebox, start.cold)
slices = Slices()
charge = CordCharge(bench.firebox, pieces, slices, start.cold)
fuel = CharCorrectedInput(bench.constants, charge, start.cold)
pretest = Pretest(PTS, charge.weight, applies=~start.cold)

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

heat = StoredHeatOutput(bench, boiler_water, tank, start, storage)
load = Load(PTS, bench.appliance, bench.categories, conditions, heat.drawn / heat.hours, PTS.section("4.3.4"))
steadiness = Steadiness(PTS, bench.appliance, conditions, bench.order, log, bench.load_averages, load)
temperatures = StorageTemperatures(log, water, boiler_water, start, heat.initial)
draw_down = DrawDown(draw_down_option, start, heat, load.actual)

particulate = Particulate(
    log,
    bench.status,
    convert(fuel.dry.as_expr(), "lb", "kg"),
    phases=[Phase(key, PHASES.labels[key], period) for key, period in boundaries.periods.items()],
    elsewhere=True,
)
stack_loss = StackLoss(
    log, burned.remaining, charge.moisture, fuel=OAK_HYDRONIC, cite=PTS.on("stack loss"), elsewhere=True
)
emissions = Emissions(
    PTS, bench.constants, particulate.total, particulate.origin, fuel, heat, heat.hours + draw_down.hours
)
efficiency = Efficiency(PTS, fuel, fuel.corrected, heat, stack_loss)
credible = efficiency.add(
    "credible",
    Check(
        "Delivered efficiency is at most 2 points above stack-loss efficiency",
        efficiency.excess <= 2,
        cite=PTS.section("13.6.5.1"),
        consequence="The delivered efficiency is invalid.",
    ),
)
co_rates = CoRates(PTS, bench.constants, log, conditions, water, particulate.flow)
co = CarbonMonoxide(PTS, log, conditions, co_rates, stack_loss.co)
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

_judged = [
    bench.setup_sheet(start),
    Sheet("fuel", "Fuel", pieces, charge, Samples(charge.piece), slices, Drying()),
    *particulate.before_run,
    Sheet("pretest", "Pretest burn", pretest),
    Sheet("storage", "Storage tank", storage),
    log.sheet(*particulate.log_columns, *stack_loss.log_columns, water, boiler_water),
    log.timing_sheet(clock),
    Sheet("burned", "Fuel burned by row", Grid("Fuel burned and phases", burned, progress, phase_rows)),
    Sheet(
        "operation",
        "Operation",
        bench.operation,
        combustion,
        adjustment,
        ending,
        cold_end,
        boundaries,
        bench.flow_check,
    ),
    Sheet("heat_rows", "Heat and CO by row", Grid("Heat and CO in each interval", bench.drawn, co_rates)),
    Sheet("heat", "Heat", fuel, heat, load, draw_down, steadiness, temperatures),
    *particulate.after_run,
    *stack_loss.sheets,
    Sheet("results", "Results", emissions, efficiency, co, phases),
]
checks = SheetChecks(_judged)
review = Review(
    checks,
    results=[emissions.per_million_btu, emissions.per_hour, efficiency.delivered],
    voiding=[*particulate.voiding, combustion.kept_burning, credible],
    capacity=[steadiness.throughout, steadiness.on_average],
    overheating=bench.operation.no_overheating,
    combustion=combustion.kept_burning,
)
sheets = [
    *_judged,
    Sheet(
        "averages",
        "Averages by row",
        Grid("10-minute and 1-minute averages", bench.tens, bench.load_averages, release, ones, co_averages),
    ),
    Sheet(
        "plots",
        "Plots",
        co_plot,
        release_plot,
        bench.load_plot(steadiness),
        bench.water_plot([boiler_water.t5, boiler_water.t6], temperatures),
        bench.fuel_plot(burned.remaining, boundaries.marks),
    ),
    Sheet("standing", "Standing", review, Grid(checks.title, checks, note=checks.note, workings=True)),
]
