from core.model.info import FormInfo

INFO = FormInfo("m29", "Method 29", "Metals and particulate from a stack, against a permit's limits", 10)
