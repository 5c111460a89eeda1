from core.model.info import FormInfo

INFO = FormInfo("m5g", "Method 5G", "Wood heater particulate in a dilution tunnel, with any of its three trains", 30)
