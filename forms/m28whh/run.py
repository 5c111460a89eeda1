"""One run of Method 28WHH, from its fuel to its results."""

from core.declare import Grid, Plot, Sheet, convert
from forms.m28whh.fuel import CribCharge, MoistureReadings, PieceMoisture
from forms.shared.dilution.particulate import Particulate
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.run.burning import SHOWS_AS_ZERO, Adjustment, Combustion, Ending, Progress
from forms.shared.hydronic.run.firing import Pretest
from forms.shared.hydronic.run.fuel import Pieces
from forms.shared.hydronic.run.heat import HeatInput, HeatOutput, Load, Steadiness, Temperatures
from forms.shared.hydronic.run.results import CarbonMonoxide, CoRates, Efficiency, Emissions
from forms.shared.hydronic.run.standing import Review, SheetChecks
from forms.shared.hydronic.texts import WHH
from forms.shared.stack_loss import OAK_HYDRONIC, StackLoss

bench = Bench(WHH)
log, water, conditions = bench.log, bench.water, bench.conditions

pieces = Pieces(WHH, bench.firebox)
readings = MoistureReadings(pieces.rows)
piece_moisture = PieceMoisture(pieces, readings)
charge = CribCharge(bench.firebox, pieces, piece_moisture)
fuel = HeatInput(WHH, bench.constants, charge)
pretest = Pretest(WHH, charge.weight)

progress = Progress(WHH, log, bench.clock, charge.weight, log.scale, SHOWS_AS_ZERO, watched=None)
combustion = Combustion(WHH, log, progress, charge.weight)
adjustment = Adjustment(WHH, log, bench.clock, charge.weight, log.scale)
ending = Ending(WHH, log, progress, to_zero=True)

heat = HeatOutput(WHH, bench.constants, bench.appliance, log, bench.drawn, water.t1, water.t2)
heat.sum_up()
load = Load(WHH, bench.appliance, bench.categories, conditions, heat.rate, WHH.eq(12))
steadiness = Steadiness(WHH, bench.appliance, conditions, bench.order, log, bench.load_averages, load)
temperatures = Temperatures(WHH, log, water.t2)

particulate = Particulate(log, bench.status, convert(fuel.dry.as_expr(), "lb", "kg"), elsewhere=True)
stack_loss = StackLoss(log, log.scale, charge.moisture, fuel=OAK_HYDRONIC, cite=WHH.on("stack loss"), elsewhere=True)
emissions = Emissions(WHH, bench.constants, particulate.total, particulate.origin, fuel, heat, heat.hours)
efficiency = Efficiency(WHH, fuel, fuel.hhv, heat, stack_loss)
co_rates = CoRates(WHH, bench.constants, log, conditions, water, particulate.flow)
co = CarbonMonoxide(WHH, log, conditions, co_rates, stack_loss.co)

_judged = [
    bench.setup_sheet(),
    Sheet(
        "fuel",
        "Fuel",
        pieces,
        readings,
        piece_moisture,
        charge,
    ),
    *particulate.before_run,
    Sheet("pretest", "Pretest burn", pretest),
    log.sheet(*particulate.log_columns, *stack_loss.log_columns, water),
    log.timing_sheet(bench.clock, progress),
    Sheet("operation", "Operation", bench.operation, combustion, adjustment, ending, bench.flow_check),
    Sheet(
        "heat_rows",
        "Heat and CO by row",
        Grid("Heat and CO in each interval", bench.drawn, bench.tens, bench.load_averages, co_rates),
    ),
    Sheet("heat", "Heat", fuel, heat, load, steadiness, temperatures),
    *particulate.after_run,
    *stack_loss.sheets,
    Sheet("results", "Results", emissions, efficiency, co),
]
checks = SheetChecks(_judged)
review = Review(
    checks,
    results=[emissions.per_million_btu, emissions.per_hour, efficiency.delivered],
    voiding=[*particulate.voiding, combustion.kept_burning],
    capacity=[steadiness.throughout, steadiness.on_average],
    overheating=bench.operation.no_overheating,
    combustion=combustion.kept_burning,
)
sheets = [
    *_judged,
    Sheet(
        "plots",
        "Plots",
        bench.load_plot(steadiness),
        bench.water_plot([], temperatures),
        bench.fuel_plot(log.scale),
        Plot("CO emission rate", "CO (g/min)", x=log.elapsed, lines=[co_rates.rate], cite=WHH.eq(23)),
    ),
    Sheet("standing", "Standing", review, Grid(checks.title, checks, note=checks.note, workings=True)),
]
