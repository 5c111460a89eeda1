from core.model.info import FormInfo

INFO = FormInfo("m29-plan", "Method 29 test plan", "Detection limits, run time, traverse points and nozzle size", 15)
