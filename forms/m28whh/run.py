"""One run of Method 28WHH, from its fuel to its results."""

from core.declare import Grid, Sheet
from forms.m28whh.fuel import CribCharge, MoistureMeter, MoistureReadings, PieceMoisture
from forms.m28whh.method import WHH
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.rating.limits import Limits, fuel_condition
from forms.shared.hydronic.readings.firing import Pretest
from forms.shared.hydronic.run.burning import Adjustment, Combustion, Ending, Progress
from forms.shared.hydronic.run.fuel import Pieces
from forms.shared.hydronic.run.heat import HeatInput, HeatOutput, Temperatures
from forms.shared.hydronic.run.load import Load
from forms.shared.hydronic.run.record import RunRecord
from forms.shared.method28.burn_end import SHOWS_AS_ZERO

bench = Bench(WHH, "red or white oak, not kiln-dried")
log, water = bench.log, bench.water

pieces = Pieces(WHH, bench.firebox)
readings = MoistureReadings(pieces.rows)
piece_moisture = PieceMoisture(pieces, readings)
moisture_meter = MoistureMeter(bench.instruments, bench.status.date)
charge = CribCharge(bench.firebox, pieces, piece_moisture)
fuel = HeatInput(bench, charge)

progress = Progress(WHH, log, bench.clock, charge.weight, log.scale, SHOWS_AS_ZERO, watched=None)
combustion = Combustion(WHH, log, progress, charge.weight)
adjustment = Adjustment(WHH, log, bench.clock, charge.weight, log.scale)
ending = Ending(WHH, log, progress, to_zero=True)

heat = HeatOutput(bench, water.t1, water.t2)
heat.sum_up()
load = Load(bench, heat.rate, heat.rate.cite)
temperatures = Temperatures(WHH, log, water.t2)
record = RunRecord(bench, charge, fuel, heat, load, temperatures, combustion, ending, heat_input=fuel.hhv)
limits = Limits("crib", record.particulate.options)
fuel_of_limit = charge.add(
    "of_limit",
    fuel_condition(
        limits, charge.spacers.equals(0),
        "The 2020 limit is that for “{wood}”, which this charge is not: a crib has spacers, and cord wood has none",
    ),
)  # fmt: skip

sheets = [
    record.setup_sheet(),
    Sheet(
        "fuel",
        "Fuel",
        pieces,
        Grid(readings.title, readings, piece_moisture, note=readings.note),
        moisture_meter,
        charge,
    ),
    *record.particulate.before_run,
    Sheet("pretest", "Pretest burn", Pretest(WHH, charge.weight)),
    record.log_sheet(),
    log.timing_sheet(bench.clock, progress),
    Sheet("operation", "Operation", bench.operation, combustion, adjustment, ending, ending.burn_end, bench.flow_check),
    Sheet(
        "heat_rows",
        "Heat and CO by row",
        Grid("Heat and CO in each interval", bench.drawn, bench.tens, bench.load_averages, record.co_rates),
    ),
    Sheet("heat", "Heat", fuel, heat, load, record.steadiness, temperatures),
    *record.particulate.after_run,
    *record.stack_loss.sheets,
    record.results_sheet(),
    Sheet("plots", "Plots", *record.plots()),
]
