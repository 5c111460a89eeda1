from core.model.info import FormInfo

INFO = FormInfo(
    "e2515", "ASTM E2515", "Wood heater particulate in a dilution tunnel, with stack loss and the weighted average", 20
)
