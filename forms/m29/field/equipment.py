"""The stack, and the sampling train's calibrations."""

from core.declare import (
    VOIDS,
    WARNING,
    Check,
    Choice,
    Date,
    Formula,
    Input,
    Sheet,
    Supply,
    Table,
    Text,
    Tolerance,
    add,
    cases,
    convert,
    entered,
    greater,
    lesser,
    quantity,
    when,
)
from forms.m29.field.records import records
from forms.m29.scope import full_field, standard, with_field
from forms.shared.method5.equations import M2, M5, circle_area_ft2, factor_change, factor_to_use
from forms.shared.method5.ranges import METER_FACTOR, NOZZLE, ORIFICE_COEFFICIENT, PITOT_COEFFICIENT, STACK_SIZE

METER = Tolerance(percent=2, cite=M5.section("6.1.1.9"))
PITOT = Tolerance(percent=3, cite="ASTM D3796 §1.2")


class Equipment(Table):
    shape = Choice("Stack shape", {"round": "Round", "rectangular": "Rectangular"}, default="round")
    diameter = Input("D", "Stack diameter", "in", above=0, plausible=STACK_SIZE, applies=shape.is_("round"))
    length = Input("L_s", "Stack length", "in", above=0, plausible=(8, 600), applies=shape.is_("rectangular"))
    width = Input("W_s", "Stack width", "in", above=0, plausible=(8, 600), applies=shape.is_("rectangular"))
    area = Formula(
        "A_s",
        "Stack area",
        "ft²",
        cases(shape, {"round": circle_area_ft2(diameter), "rectangular": convert(length * width, "in²", "ft²")}),
        cite=M2.section("12.1"),
    )
    pitot = Input("C_p", "Pitot tube coefficient", above=0, at_most=1.1, plausible=PITOT_COEFFICIENT, tolerance=PITOT)
    nozzle_1 = Input("D_n1", "Nozzle diameter", "in", above=0, plausible=NOZZLE)
    nozzle_2 = Input("D_n2", "Nozzle diameter, second measurement", "in", above=0, plausible=NOZZLE, optional=True)
    nozzle_3 = Input(
        "D_n3", "Nozzle diameter, third measurement", "in", above=0, plausible=NOZZLE, applies=entered(nozzle_2)
    )
    nozzle = Formula(
        "D_n",
        "Mean nozzle diameter",
        "in",
        when(entered(nozzle_2), add(nozzle_1, nozzle_2, nozzle_3) / 3, nozzle_1),
        decimals=4,
        cite=M5.section("10.1"),
    )
    nozzle_round = Check(
        "The three nozzle diameters are within 0.004 in",
        greater(nozzle_1, nozzle_2, nozzle_3) - lesser(nozzle_1, nozzle_2, nozzle_3) <= 0.004,
        says="The nozzle's diameters differ by {value}; {limit} is allowed",
        cite=M5.section("10.1"),
        consequence="Reshape, sharpen and recalibrate the nozzle.",
    )
    meter_source = Text("Meter calibration record", optional=True)
    calibrated = Date("Date of the meter's calibration", optional=True)
    orifice = Input(
        "ΔH@", "Orifice coefficient", "inH2O", above=0, decimals=3, plausible=ORIFICE_COEFFICIENT, optional=True
    )
    meter_before = Input("Y_pre", "Meter factor before the test", above=0, plausible=METER_FACTOR, tolerance=METER)
    meter_after = Input(
        "Y_post",
        "Meter factor after the test",
        above=0,
        plausible=METER_FACTOR,
        optional=True,
        tolerance=METER,
        note="Against a reference meter, or the mean Y_qa of the runs if that is within 5 %.",
    )
    meter_checked = Check(
        "The meter was checked after the test",
        entered(meter_after),
        evidence=True,
        weight=VOIDS,
        cite=M5.section("10.3.2"),
        consequence="Enter the meter factor after the test: it decides which factor is used.",
    )
    meter_steady = Check(
        "The meter factor moved by at most 5 %",
        abs(factor_change(meter_before, meter_after)) <= 5,
        applies=entered(meter_after),
        weight=WARNING,
        measured_in="%",
        says="The meter factor moved by {value}, more than 5 %, so the one that gives the lower volume is used",
        cite=M5.section("10.3.3"),
        consequence="Recalibrate the meter in full.",
    )
    meter = Formula(
        "Y",
        "Meter factor used",
        "",
        when(entered(meter_after), factor_to_use(meter_steady, meter_before, meter_after), meter_before),
        decimals=4,
        cite=M5.section("10.3.3"),
    )


equipment = Equipment("equipment", "Stack and sampling train", applies=full_field)


class FilterHeat(Table):
    target = Input(
        "t_f,set",
        "Filter temperature to be held",
        "°F",
        default=248,
        plausible=(240, 350),
        option=True,
        cite=M5.section("8.5"),
        note="Within 25 °F (14 °C). Some rules set another: those for waste combustors, 320 °F (160 °C).",
    )


filter_heat = FilterHeat("filter_heat", "Filter temperature", applies=with_field)

_K_5 = "%·inHg·min/°R/s"
isokinetic_constant = standard.add(
    "k5",
    Formula(
        "K_5",
        "Isokinetic constant",
        _K_5,
        standard.scaled(quantity(0.09450, _K_5), inversely=True),
        applies=full_field,
        cite=M5.eq("5-8"),
        working=True,
    ),
)

EQUIPMENT_SHEET = Sheet("equipment", "Stack and train", records, equipment, filter_heat, standard)
METER_SUPPLIES = (
    Supply(
        "Meter calibration",
        "meter-calibration",
        {
            equipment.meter_before: "certificate.factor",
            equipment.orifice: "certificate.orifice",
            equipment.calibrated: "certificate.date",
        },
        named_in=equipment.meter_source,
    ),
    Supply("Meter's post-test check", "meter-calibration", {equipment.meter_after: "certificate.after"}),
)
