from core.model.info import FormInfo

INFO = FormInfo("m5h", "Method 5H", "Particulate from a wood heater, sampled in the stack", 35)
